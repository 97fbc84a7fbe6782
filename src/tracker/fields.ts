import { invalidOption } from '../text/errors.ts';
import { isRecord } from '../text/kinds.ts';
import { toText } from './inputs.ts';
import type { Fields } from './snapshot.ts';

/** Values to set, by name. `null` takes one away, and `undefined` leaves it. */
export type FieldChanges = Readonly<Record<string, string | number | bigint | boolean | null | undefined>>;

/** Always a new object, because snapshots hold the old one. */
export function mergeFields(fields: Fields | undefined, changes: FieldChanges | null): Fields | undefined {
  if (changes === null) return undefined;
  if (!isRecord(changes)) throw invalidOption('fields', changes, 'an object, such as { loss: 0.04 }');
  const merged = new Map(Object.entries(fields ?? {}));
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) merged.delete(name);
    else if (value !== undefined) merged.set(name, toField(value));
  }
  return merged.size > 0 ? Object.fromEntries(merged) : undefined;
}

/** What JSON cannot hold, such as a loss of NaN, becomes text. */
function toField(value: unknown): Fields[string] {
  if (typeof value === 'boolean') return value;
  return typeof value === 'number' && Number.isFinite(value) ? value : toText(value);
}
