// The top-level functions, which show on standard error.
import type { Items } from '../tracker/map.ts';
import type { MapOptions } from '../tracker/options.ts';
import type { ItemWork, Tracker } from '../tracker/tracker.ts';
import { createDisplay, type Display, type ProgressOptions } from './display.ts';
import type { ShowOptions } from './reporter.ts';

let display: Display | undefined;

function defaultDisplay(): Display {
  display ??= createDisplay();
  return display;
}

/** Starts a root tracker and shows it on standard error. */
export function progress(name?: string, options?: ProgressOptions): Tracker {
  return defaultDisplay().progress(name, options);
}

/** Shows the progress of a loop. The total comes from the collection's `length` or `size`. */
export function track<Item>(items: Iterable<Item>, name?: string, options?: ProgressOptions): Generator<Item, void>;
export function track<Item>(
  items: AsyncIterable<Item>,
  name?: string,
  options?: ProgressOptions,
): AsyncGenerator<Item, void>;
export function track<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  name?: string,
  options?: ProgressOptions,
): unknown {
  return defaultDisplay().track(items as Iterable<Item>, name, options);
}

/** Runs `work` on each item, and shows the items that are running or have failed. Gives the results in order. */
export function map<Item, Result>(
  items: Items<Item>,
  name: string,
  work: ItemWork<Item, Result>,
  options?: MapOptions<Item> & ShowOptions,
): Promise<Awaited<Result>[]> {
  return defaultDisplay().map(items, name, work, options);
}

/** Lends the terminal to a prompt or a child process until `work` has returned, thrown or settled. */
export function suspend<Result>(work: () => Result): Result {
  return defaultDisplay().suspend(work);
}
