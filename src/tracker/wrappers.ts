// Ties a tracker to an iterable, a stream or a function, so that it ends as they do.

import { Transform, type TransformOptions } from 'node:stream';
import { codedError, describeValue } from '../text/errors.ts';
import { isThenable } from '../text/kinds.ts';

/** What the wrappers need of a tracker. */
export interface Progress {
  advance(amount?: number): void;
  succeed(): void;
  fail(reason?: unknown): void;
  cancel(): void;
}

export function checkIterable(items: unknown): void {
  if (Symbol.iterator in Object(items) || Symbol.asyncIterator in Object(items)) return;
  throw codedError('ERR_NOT_ITERABLE', `track() needs an iterable or async iterable, but got ${describeValue(items)}.`);
}

/** How many items a collection says it has. */
export function sizeOf(items: unknown): number | undefined {
  const { length, size } = items as { length?: unknown; size?: unknown };
  const count = length ?? size;
  return typeof count === 'number' ? count : undefined;
}

export function countItems<Item>(
  progress: Progress,
  items: Iterable<Item> | AsyncIterable<Item>,
): Generator<Item, void> | AsyncGenerator<Item, void> {
  return Symbol.iterator in Object(items)
    ? countSync(progress, items as Iterable<Item>)
    : countAsync(progress, items as AsyncIterable<Item>);
}

export function countChunks(progress: Progress, options: TransformOptions = {}): Transform {
  const countsObjects = options.objectMode || options.writableObjectMode;
  return new Transform({
    ...options,
    transform(chunk: Buffer | string, _encoding, done) {
      progress.advance(countsObjects ? 1 : Buffer.byteLength(chunk));
      done(null, chunk);
    },
    destroy(error, done) {
      if (error) progress.fail(error);
      else progress.cancel();
      done(error);
    },
  }).once('end', () => progress.succeed());
}

export function endWithFunction<Result>(progress: Pick<Progress, 'succeed' | 'fail'>, work: () => Result): Result {
  const succeed = <Value>(value: Value): Value => {
    progress.succeed();
    return value;
  };
  const fail = (error: unknown): never => {
    progress.fail(error);
    throw error;
  };

  let result: Result;
  try {
    result = work();
  } catch (error) {
    return fail(error);
  }
  return isThenable(result) ? (Promise.resolve(result).then(succeed, fail) as Result) : succeed(result);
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

// An item counts once the loop comes back for the next. A loop that is left early, by `break` or by a throw in its
// body, looks the same from here, and cancels.
function* countSync<Item>(progress: Progress, items: Iterable<Item>): Generator<Item, void> {
  try {
    for (const item of items) {
      yield item;
      progress.advance();
    }
    progress.succeed();
  } catch (error) {
    progress.fail(error);
    throw error;
  } finally {
    progress.cancel();
  }
}

async function* countAsync<Item>(progress: Progress, items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  try {
    for await (const item of items) {
      yield item;
      progress.advance();
    }
    progress.succeed();
  } catch (error) {
    progress.fail(error);
    throw error;
  } finally {
    progress.cancel();
  }
}
