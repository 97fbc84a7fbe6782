import { eventLine, logEvent } from '../events/events.ts';
import type { Look } from '../plumbing/look.ts';
import { checkRowOptions } from '../plumbing/row-options.ts';
import {
  capabilitiesOf,
  type Mode,
  type OutputStream,
  type OutputWishes,
  outlivesProcess,
} from '../terminal/capabilities.ts';
import { descriptorWriterOf } from '../terminal/descriptor-writer.ts';
import { regionOf } from '../terminal/region.ts';
import { invalidOption } from '../text/errors.ts';
import { sanitizeLines } from '../text/sanitize.ts';
import type { Clock } from '../tracker/clock.ts';
import { FRAME_MS, frameLoopOf } from '../tracker/frame-loop.ts';
import { toText, withOptionalName } from '../tracker/inputs.ts';
import { checkMap, type Items } from '../tracker/map.ts';
import { start } from '../tracker/operations.ts';
import type { MapOptions, TaskOptions } from '../tracker/options.ts';
import { type ItemWork, nodeOf, Tracker, type TrackerSource } from '../tracker/tracker.ts';
import { checkIterable, sizeOf, totalOf, withCleanup } from '../tracker/wrappers.ts';
import { noteLoop } from './inner-loops.ts';
import { jsonReporter } from './json-reporter.ts';
import { liveReporter } from './live-reporter.ts';
import { plainReporter } from './plain-reporter.ts';
import type { Reporter, ShowOptions } from './reporter.ts';
import { cancelRoots, type Output, show } from './root-owner.ts';
import type { LiveSettings } from './root-table.ts';

/** Its `ShowOptions` are the defaults for every root. */
export interface DisplayOptions extends OutputWishes, ShowOptions {
  /** Default `process.stderr`. */
  stream?: OutputStream;
  /** Frames a second. Default 12.5. */
  fps?: number;
  /** Hides the cursor while rows are live. A process that is killed can leave it hidden. */
  hideCursor?: boolean;
  clock?: Clock;
}

export interface ProgressOptions extends TaskOptions, ShowOptions {}

/** A place where progress is shown. It holds no timer, listener or patch while none of its trackers is unfinished. */
export interface Display {
  /** The mode in force. */
  readonly mode: Mode;
  /** Starts and shows a root tracker. */
  progress(name?: string, options?: ProgressOptions): Tracker;
  /** Shows the progress of a loop. The total comes from the collection's `length` or `size`. */
  track<Item>(items: Iterable<Item>, name?: string, options?: ProgressOptions): Generator<Item, void>;
  track<Item>(items: AsyncIterable<Item>, name?: string, options?: ProgressOptions): AsyncGenerator<Item, void>;
  /** Runs `work` on each item, and shows the items that are running or have failed. Gives the results in order. */
  map<Item, Result>(
    items: Items<Item>,
    name: string,
    work: ItemWork<Item, Result>,
    options?: MapOptions<Item> & ShowOptions,
  ): Promise<Awaited<Result>[]>;
  /** Shows a tracker that was made elsewhere. Returns a function that takes it away again without a trace. */
  attach(tracker: TrackerSource, options?: ShowOptions): () => void;
  /** Prints a line above the rows. */
  log(text: string): void;
  /** Clears the rows and holds our logs until `work` has returned, thrown or settled. */
  suspend<Result>(work: () => Result): Result;
  /** Cancels the trackers that are unfinished, which leaves their summaries and gives the terminal back. */
  stop(): void;
}

export function createDisplay(options: DisplayOptions = {}): Display {
  const { stream = process.stderr, fps = 1000 / FRAME_MS, clock, hideCursor = false } = options;
  if (!(typeof fps === 'number' && fps > 0 && fps <= 1000)) throw invalidOption('fps', fps, 'above 0 and at most 1000');
  const loop = frameLoopOf(clock);
  const { mode, look } = capabilitiesOf(stream, options);
  const defaults = showOptionsOf(options, {}, look);
  const region = regionOf(stream);
  const reporter = reporterFor(mode, { stream, look, clock, intervalMs: 1000 / fps, hideCursor });
  // Events, and lines in a file of their own, are in nobody's way.
  const isOnScreen = mode === 'live' || (mode === 'plain' && (stream === process.stderr || stream === process.stdout));
  const output: Output = {
    screen: isOnScreen ? 'yields' : undefined,
    // With no screen to restore, a signal listener is worth its cost only to the program's own subscriber.
    audience: !outlivesProcess(stream) ? undefined : mode === 'live' || mode === 'json' ? 'reader' : 'subscriber',
    follow(root, shown) {
      const follower = reporter?.follow(root, shown);
      if (!follower) return undefined;
      // Under live rows, the region keeps our lines out of the program's.
      const stopWatching = mode === 'live' ? undefined : descriptorWriterOf(stream)?.watch();
      const finish = (hasEnded: boolean): void => {
        follower.finish(!shown.isRepeat?.() && hasEnded);
        stopWatching?.();
      };
      return { ...follower, finish };
    },
  };
  const attach = (tracker: TrackerSource, own: ShowOptions = {}): (() => void) =>
    show(nodeOf(tracker), output, showOptionsOf(own, defaults, look));

  const started = (name: string, own: TaskOptions): Tracker => {
    const tracker = new Tracker(name, { ...own, clock });
    start(nodeOf(tracker));
    return tracker;
  };

  const progress = (name = '', own: ProgressOptions = {}): Tracker => {
    const tracker = started(name, own);
    attach(tracker, own);
    return tracker;
  };

  /** Shows a root that another loop may start over and over. */
  const startedLoop = (name: string, own: ProgressOptions, caller: (...values: never[]) => unknown): Tracker => {
    const shown = showOptionsOf(own, defaults, look);
    const tracker = started(name, own);
    const tell = (names: string, message: string): void => {
      const rounds = started(names, {});
      rounds.cancel(message);
      reporter?.follow(nodeOf(rounds), shown)?.finish(true);
    };
    const leavesSummary = mode === 'live' || mode === 'plain';
    const isRepeat = leavesSummary ? noteLoop(stream, nodeOf(tracker), caller, tell) : undefined;
    show(nodeOf(tracker), output, { ...shown, isRepeat });
    return tracker;
  };

  const track = (items: Iterable<unknown>, name = '', own: ProgressOptions = {}): unknown => {
    checkIterable(items);
    return startedLoop(name, { ...own, total: own.total ?? totalOf(items, own.unit) }, track).track(items);
  };

  const map = (items: Items<unknown>, ...given: unknown[]): Promise<unknown[]> => {
    const [name = '', work, own] = withOptionalName<ItemWork<unknown, unknown>, MapOptions & ShowOptions>(given);
    checkMap(items, work, own);
    return startedLoop(name, { ...own, total: own.total ?? sizeOf(items) }, map).map(items, work, own);
  };

  return {
    mode,
    progress,
    track: track as Display['track'],
    map: map as Display['map'],
    attach,
    stop: () => cancelRoots(output),
    log(text) {
      const message = toText(text);
      if (mode === 'json') region.print(stream, eventLine(logEvent({ level: 'info', message }, loop.clock.now())));
      else region.print(stream, `${sanitizeLines(message, look.colorLevel > 0).join('\n')}\n`);
    },
    suspend(work) {
      if (typeof work !== 'function') throw invalidOption('work', work, 'a function');
      return withCleanup(work, region.suspend());
    },
  };
}

function reporterFor(mode: Mode, settings: LiveSettings): Reporter | undefined {
  const { stream, clock, intervalMs } = settings;
  if (mode === 'live') return liveReporter(settings);
  const print = (lines: string): void => regionOf(stream).print(stream, lines);
  if (mode === 'json') return jsonReporter(print, stream, clock, intervalMs);
  return mode === 'plain' ? plainReporter(print, stream, clock) : undefined;
}

/** Checked at the call and in every mode, so that a mistake does not wait for a terminal to show. */
function showOptionsOf(own: ShowOptions, defaults: ShowOptions, look: Look): ShowOptions {
  const {
    clear = defaults.clear,
    maxRows = defaults.maxRows,
    showRoot = defaults.showRoot,
    collapse = defaults.collapse,
  } = own;
  const { columns, template } = own.columns || own.template ? own : defaults;
  checkRowOptions(own, look);
  return { clear, columns, template, maxRows, showRoot, collapse };
}
