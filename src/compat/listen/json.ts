// npm's way of making one JSON document out of buffered output.

import { isError } from '../../style/highlight.ts';
import { isRecord } from '../../text/kinds.ts';
import { HIDDEN, redact, SECRET_KEY } from './redact.ts';

/** A copy that `JSON.stringify` can always print. Secrets are hidden here, where that cannot break the syntax. */
export function toJsonValue(given: unknown, hidesSecrets: boolean, ancestors: readonly object[] = []): unknown {
  const toJSON = (given as { toJSON?: unknown } | null | undefined)?.toJSON;
  const value: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given;
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'string') return hidesSecrets ? redact(value) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (ancestors.includes(value)) return '[Circular]';

  const path = [...ancestors, value];
  if (Array.isArray(value)) return value.map((item) => toJsonValue(item, hidesSecrets, path));
  const fields = isError(value)
    ? Object.assign({ name: value.name, message: value.message, cause: value.cause }, value)
    : value;
  return Object.fromEntries(
    Object.entries(fields).map(([key, field]) => {
      if (!hidesSecrets) return [key, toJsonValue(field, false, path)];
      const isSecret =
        (typeof field === 'number' || (typeof field === 'string' && field !== '')) && SECRET_KEY.test(key);
      return [redact(key), isSecret ? HIDDEN : toJsonValue(field, true, path)];
    }),
  );
}

/** Objects merge, and those numbered from 0 make an array. The first value of any other kind stands for them all. */
export function mergeJson(values: readonly unknown[]): unknown {
  if (!values.every(isRecord)) return values.find((value) => !isRecord(value));
  const merged = Object.fromEntries(values.flatMap((value) => Object.entries(value)));
  const isList = values.length > 0 && values.every((value, index) => Object.hasOwn(value, index));
  return isList && Object.keys(merged).every((key) => /^\d+$/.test(key)) ? Object.values(merged) : merged;
}
