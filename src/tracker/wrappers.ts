// Ties a tracker to a loop, so that it ends as the loop does.

import { codedError, describeValue } from '../text/errors.ts';
import type { Unit } from '../text/format.ts';
import { isThenable } from '../text/kinds.ts';
import type { TrackerNode } from './node.ts';
import { isEnded } from './snapshot.ts';

/** What the wrappers need of a tracker. */
export interface Progress {
  advance(amount?: number): void;
  succeed(): void;
  fail(reason?: unknown): void;
  cancel(): void;
}

/**
 * A tracker as a loop or stream sees it, until it restarts. Inside `run`, its success or retry is the function's.
 * The end of a stream says nothing of what became of its data, so that success gives way to a later failure.
 */
export function progressOf(node: TrackerNode, tracker: Progress, isStream: boolean): Progress {
  const { restarts } = node;
  const isCurrent = (): boolean => node.restarts === restarts;
  return {
    advance: (amount) => isCurrent() && tracker.advance(amount),
    fail: (reason) => isCurrent() && !node.call?.retriers && tracker.fail(reason),
    succeed() {
      if (!isCurrent() || node.call || isEnded(node.state)) return;
      if (isStream) node.extras.isPresumedDone = true;
      tracker.succeed();
    },
    cancel: () => isCurrent() && !node.call && tracker.cancel(),
  };
}

export function isStream(items: object): boolean {
  return 'pipe' in Object(items) || 'pipeTo' in Object(items);
}

export function checkIterable(items: unknown, caller = 'track'): void {
  if (Symbol.iterator in Object(items) || Symbol.asyncIterator in Object(items)) return;
  throw codedError(
    'ERR_NOT_ITERABLE',
    `${caller}() needs an iterable or async iterable, but got ${describeValue(items)}.`,
  );
}

/** How many items a collection says it has. */
export function sizeOf(items: unknown): number | undefined {
  const { length, size } = items as { length?: unknown; size?: unknown };
  const count = length ?? size;
  return typeof count === 'number' ? count : undefined;
}

/** The total for a loop: with a byte unit, the bytes in a collection. */
export function totalOf(items: unknown, unit: Unit | undefined): number | undefined {
  if (!isByteUnit(unit) || ArrayBuffer.isView(items)) return sizeOf(items);
  if (typeof items === 'string') return bytesIn(items);
  // Anything else might be used up by a look at its items.
  if (!Array.isArray(items) && !(items instanceof Set)) return undefined;
  return [...items].reduce((sum: number, item) => sum + bytesIn(item), 0);
}

export function countItems(progress: Progress, items: object, unit: Unit | undefined): Generator | AsyncGenerator {
  return Symbol.iterator in Object(items)
    ? countSync(progress, items as Iterable<unknown>, isByteUnit(unit))
    : countAsync(progress, items as AsyncIterable<unknown>, isByteUnit(unit));
}

/** Calls `work`, and `after` once it has returned, thrown or settled. */
export function withCleanup<Result>(work: () => Result, after: () => unknown): Result {
  let result: Result | undefined;
  try {
    result = work();
    return isThenable(result) ? (Promise.resolve(result).finally(after) as Result) : result;
  } finally {
    if (!isThenable(result)) after();
  }
}

export function isByteUnit(unit: Unit | undefined): boolean {
  return unit === 'bytes' || unit === 'bytes-iec';
}

/** What has no size in bytes, such as a number from a `Buffer`, counts as one. */
export function bytesIn(item: unknown): number {
  if (typeof item === 'string') return Buffer.byteLength(item);
  const { byteLength, size = 1 } = Object(item) as { byteLength?: unknown; size?: unknown };
  const bytes = byteLength ?? size;
  return typeof bytes === 'number' ? bytes : 1;
}

// An item counts once the loop comes back for the next. A loop that is left early, by `break` or by a throw in its
// body, looks the same from here, and cancels.
function* countSync(progress: Progress, items: Iterable<unknown>, countsBytes: boolean): Generator {
  try {
    for (const item of items) {
      // Measured first, because the body may hand its buffer over.
      const amount = countsBytes ? bytesIn(item) : 1;
      yield item;
      progress.advance(amount);
    }
    progress.succeed();
  } catch (error) {
    progress.fail(error);
    throw error;
  } finally {
    progress.cancel();
  }
}

async function* countAsync(progress: Progress, items: AsyncIterable<unknown>, countsBytes: boolean): AsyncGenerator {
  try {
    for await (const item of items) {
      const amount = countsBytes ? bytesIn(item) : 1;
      yield item;
      progress.advance(amount);
    }
    progress.succeed();
  } catch (error) {
    progress.fail(error);
    throw error;
  } finally {
    progress.cancel();
  }
}
