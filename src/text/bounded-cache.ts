/** Remembers what `compute` gave for up to `limit` keys, then starts afresh. */
export function boundedCache<Key, Value>(limit: number, compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) {
      if (values.size >= limit) values.clear();
      value = compute(key);
      values.set(key, value);
    }
    return value;
  };
}
