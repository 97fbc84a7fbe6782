import type { Unit } from '../text/format.ts';
import type { Clock } from './clock.ts';
import type { FieldChanges } from './fields.ts';
import type { Amount } from './inputs.ts';

export interface TaskOptions {
  /** The work to do; for a group, the weight it expects in all. Unknown if absent or no size. */
  total?: Amount;
  /** Work that was done before, which does not count as speed. */
  value?: Amount;
  unit?: Unit;
  /** How much it counts in its parent. Default 1. */
  weight?: Amount;
  detail?: string;
  /** Values of your own, which are shown on the row. */
  fields?: FieldChanges;
  /** While it runs, a thread keeps the rows moving when the event loop is blocked, as in `execSync`. */
  blocking?: boolean;
}

export interface TrackerOptions extends TaskOptions {
  clock?: Clock;
}

/** What is left out or `undefined` stays as it is. `null` makes the total unknown and clears the detail or fields. */
export interface TrackerUpdate {
  value?: Amount;
  total?: Amount;
  detail?: string | null;
  name?: string;
  unit?: Unit;
  /** Merged into those that it has. */
  fields?: FieldChanges | null;
}

export interface RetryOptions {
  /** How often to try again after a throw. Default 0. */
  retries?: number;
  /** The wait before each retry. Default: none. */
  retryDelayMs?: number;
}

export interface RunOptions extends TaskOptions, RetryOptions {}

/** `retries` and `retryDelayMs` are for each item; the tracker options are for the group. */
export interface MapOptions<Item = unknown> extends RunOptions {
  /** How many items run at once. Default: all. */
  concurrency?: number;
  /** The name of an item's row. Default: the item if it is text, a number or a URL, and otherwise its place. */
  label?: (item: Item, index: number) => string;
  /** Default `true`. With `false` every item runs, and the errors come as one `AggregateError`. */
  stopOnError?: boolean;
  /** Cancels the work. */
  signal?: AbortSignal;
}
