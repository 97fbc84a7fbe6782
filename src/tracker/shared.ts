/**
 * One value for every copy of gaugeline in the process, made by the first that asks. Whatever is shared this way is
 * a protocol between releases: its members may be added to, and never changed.
 */
export function sharedBetweenCopies<Value>(name: string, create: () => Value): Value {
  const key = Symbol.for(`gaugeline.${name}`);
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: create() });
  return Reflect.get(globalThis, key) as Value;
}
