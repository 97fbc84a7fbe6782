/** `Promise.withResolvers`, which Node 20 lacks. */
export function withResolvers<Value = void>(): PromiseWithResolvers<Value> {
  const parts = {} as PromiseWithResolvers<Value>;
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
}
