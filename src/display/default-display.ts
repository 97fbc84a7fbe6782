// The top-level functions, which show on standard error unless `configure` says otherwise.
import type { OutputStream } from '../terminal/capabilities.ts';
import { checkOptionNames } from '../text/option-names.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { createDisplay, type Display, type DisplayOptions } from './display.ts';

/** The compiler keeps this list whole. */
const OPTION_NAMES = Object.keys({
  ...{ stream: 0, clock: 0, fps: 0, hideCursor: 0, mode: 0, theme: 0, colorLevel: 0, unicode: 0 },
  ...{ clear: 0, maxRows: 0, columns: 0, template: 0, showRoot: 0, collapse: 0 },
} satisfies Record<keyof DisplayOptions, 0>);

/** The options of each `configure` that is in force, the oldest first. A change replaces the list. */
const configured = sharedBetweenCopies('configured.v1', () => ({ calls: [] as readonly DisplayOptions[] }));

let current: { calls: readonly DisplayOptions[]; stream: OutputStream; display: Display } | undefined;

function defaultDisplay(): Display {
  const { calls } = configured;
  const stream = calls.findLast((options) => options.stream)?.stream ?? process.stderr;
  if (current?.calls !== calls || current.stream !== stream) {
    current = { calls, stream, display: createDisplay(Object.assign({}, ...calls)) };
  }
  return current.display;
}

/**
 * Sets options for what `progress`, `track`, `map` and `suspend` start from now on, over those of earlier calls.
 * Returns a function that takes back this call's options, and no others.
 */
export function configure(options: DisplayOptions): () => void {
  checkOptionNames('configure', options, OPTION_NAMES);
  const own: DisplayOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  // For its checks alone: a display that shows nothing holds nothing.
  createDisplay(own);
  // An earlier template would win over these columns.
  if (own.columns) own.template ??= undefined;
  configured.calls = [...configured.calls, own];
  return () => {
    if (configured.calls.includes(own)) configured.calls = configured.calls.filter((other) => other !== own);
  };
}

/** Starts a root tracker and shows it on standard error. */
export const progress: Display['progress'] = (name, options) => defaultDisplay().progress(name, options);

/** Shows the progress of a loop. The total comes from the collection's `length` or `size`. */
export const track: Display['track'] = (items: unknown, name?: string, options?: object): never =>
  defaultDisplay().track(items as Iterable<unknown>, name, options) as never;

/** Runs `work` on each item, and shows the items that are running or have failed. Gives the results in order. */
export const map: Display['map'] = (items, name, work, options) => defaultDisplay().map(items, name, work, options);

/** Lends the terminal to a prompt or a child process until `work` has returned, thrown or settled. */
export const suspend: Display['suspend'] = (work) => defaultDisplay().suspend(work);
