type LazyClass<Instance> = new (get: () => Instance) => Instance;

/**
 * Gives a class whose objects pass for instances of `Real`, and ask for a real one only when a member is used.
 * Making one costs next to nothing.
 */
export function lazyClassOf<Instance extends object>(Real: { prototype: Instance }): LazyClass<Instance> {
  class Lazy {
    readonly #get: () => Instance;

    constructor(get: () => Instance) {
      this.#get = get;
    }

    static {
      Object.setPrototypeOf(Lazy.prototype, Real.prototype);
      for (const key of Reflect.ownKeys(Real.prototype).filter((key) => key !== 'constructor')) {
        const { get, value: method } = Object.getOwnPropertyDescriptor(Real.prototype, key) as PropertyDescriptor;
        function forward(this: Lazy, ...values: unknown[]): unknown {
          return (get ?? method).apply(this.#get(), values);
        }
        Object.defineProperty(Lazy.prototype, key, get ? { get: forward } : { value: forward, writable: true });
      }
    }
  }
  return Lazy as unknown as LazyClass<Instance>;
}
