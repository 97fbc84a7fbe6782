import type { Transform, TransformOptions, Writable } from 'node:stream';
import { codedError, describeValue, invalidOption, reasonOf } from '../text/errors.ts';
import type { Unit } from '../text/format.ts';
import { snapshotOf } from './branch.ts';
import { adopt, end, move, pause, remove, restart, resume, setTotal, start } from './changes.ts';
import type { Clock } from './clock.ts';
import { type FieldChanges, mergeFields } from './fields.ts';
import { frameLoopOf } from './frame-loop.ts';
import { type Amount, toFinite, toSize, toText } from './inputs.ts';
import { TrackerNode } from './node.ts';
import { OutputTail, tailWriter } from './output-tail.ts';
import { RELEASE } from './release.ts';
import { type EndState, isEnded, type TrackerSnapshot, type TrackerState } from './snapshot.ts';
import { checkIterable, countChunks, countItems, endWithFunction, type Progress, sizeOf } from './wrappers.ts';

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
  /** Merged into those that it has. */
  fields?: FieldChanges | null;
}

/** A tracker, or an object that has one behind it, as those of `gaugeline/are-we-there-yet` do. */
export type TrackerSource = Tracker | { toTracker(): Tracker };

// Beyond this, sums of weights could overflow.
const MAX_WEIGHT = 1e290;

const NODE = Symbol.for(`gaugeline.node@${RELEASE}`);

/** A piece of work, or a group of them. It draws nothing by itself. */
export class Tracker {
  readonly #node: TrackerNode;

  static {
    Object.defineProperty(Tracker.prototype, NODE, {
      get(this: object) {
        return #node in this ? this.#node : undefined;
      },
    });
  }

  constructor(name = '', options: TrackerOptions = {}) {
    const node = new TrackerNode(toText(name), frameLoopOf(options.clock));
    node.ownTotal = toSize(options.total);
    node.ownValue = toSize(options.value) ?? 0;
    node.weight = Math.min(toSize(options.weight) ?? 1, MAX_WEIGHT);
    if (options.detail) node.detail = toText(options.detail);
    if (options.fields !== undefined) node.fields = mergeFields(undefined, options.fields);
    if (options.unit !== undefined) {
      if (typeof options.unit !== 'string') throw invalidOption('unit', options.unit, '"bytes", "bytes-iec" or a word');
      node.unit = options.unit;
    }
    this.#node = node;
  }

  get name(): string {
    return this.#node.name;
  }

  /** The work done. For a group, the weight done. */
  get value(): number {
    return this.#node.value;
  }

  get total(): number | undefined {
    return this.#node.total;
  }

  /** 0 to 1, or `undefined` while the total is unknown. */
  get fraction(): number | undefined {
    return this.#node.fraction;
  }

  get state(): TrackerState {
    return this.#node.state;
  }

  /** Fires when the tracker is cancelled. A restart after that brings a new one. */
  get signal(): AbortSignal {
    return this.#node.signal;
  }

  /** Adds a child, which waits until it first moves. An ended tracker gives one that is shown nowhere. */
  add(name: string, options?: TaskOptions): Tracker {
    const child = new Tracker(name, { ...options, clock: this.#node.loop.clock });
    if (!isEnded(this.#node.state)) adopt(this.#node, child.#node);
    else if (this.#node.state === 'cancelled') {
      child.#node.canceller = new AbortController();
      child.#node.canceller.abort(this.signal.reason);
    }
    return child;
  }

  /** Runs `work` as a new child, or without a name as this tracker, which ends or fails with it. Errors are rethrown. */
  run<Result>(name: string, work: (step: Tracker) => Result, options?: TaskOptions): Result;
  run<Result>(work: (step: Tracker) => Result): Result;
  run<Result>(
    first: string | ((step: Tracker) => Result),
    second?: (step: Tracker) => Result,
    options?: TaskOptions,
  ): Result {
    const work = typeof first === 'function' ? first : second;
    if (typeof work !== 'function') throw invalidOption('work', work, 'a function');
    const step = typeof first === 'function' ? this : this.add(first, options);
    step.#begin();
    return endWithFunction(step.#asCalled(), () => work(step));
  }

  /** Counts the items of a loop in a new child, or without a name in this tracker, which ends with the loop. */
  track<Item>(items: Iterable<Item>, name?: string, options?: TaskOptions): Generator<Item, void>;
  track<Item>(items: AsyncIterable<Item>, name?: string, options?: TaskOptions): AsyncGenerator<Item, void>;
  track<Item>(items: Iterable<Item> | AsyncIterable<Item>, name?: string, options?: TaskOptions): unknown {
    checkIterable(items);
    const step = name === undefined ? this : this.add(name, options);
    if (step.total === undefined) step.update({ total: sizeOf(items) });
    step.#begin();
    return countItems(step.#asWrapped(), items);
  }

  /** A stream that passes on and counts bytes (or objects). The tracker ends or fails with it. */
  stream(options?: Pick<TransformOptions, 'objectMode' | 'highWaterMark'>): Transform {
    return countChunks(this.#asWrapped(), options);
  }

  advance(amount: Amount = 1): void {
    const node = this.#node;
    if (typeof amount === 'number' && amount >= 0 && node.state === 'running') {
      const value = node.ownValue + amount;
      if (value === Infinity) return;
      if (node.isCounted) node.uncount();
      node.ownValue = value;
      if (node.loop.eagerListeners > 0) node.notify('advance');
      node.pulse();
      return;
    }
    const value = node.ownValue + (toFinite(amount) ?? Number.NaN);
    if (isEnded(node.state) || !Number.isFinite(value)) return;
    move(node, Math.max(0, value), false);
    node.notify('update');
    node.pulse();
  }

  update(changes: TrackerUpdate = {}): void {
    const node = this.#node;
    if (isEnded(node.state)) return;
    if (changes.fields !== undefined) node.fields = mergeFields(node.fields, changes.fields);
    if (changes.name !== undefined) node.name = toText(changes.name);
    if (changes.detail !== undefined) node.detail = toText(changes.detail) || undefined;
    if (changes.total !== undefined) setTotal(node, toSize(changes.total));
    const value = toFinite(changes.value);
    if (value !== undefined) move(node, Math.max(0, value), true);
    node.notify('update');
    node.pulse();
  }

  /** Stops the clock of this tracker and of those running below it. */
  pause(): void {
    pause(this.#node);
  }

  resume(): void {
    resume(this.#node);
  }

  succeed(message?: string): void {
    this.#end('succeeded', message);
  }

  warn(message?: unknown): void {
    this.#end('warned', message);
  }

  /** Takes a message, or whatever was thrown. */
  fail(reason?: unknown): void {
    this.#end('failed', reason);
  }

  skip(message?: string): void {
    this.#end('skipped', message);
  }

  cancel(message?: string): void {
    this.#end('cancelled', message);
  }

  /** Takes the tracker, ended or not, back to zero and starts it, in its place. Its children go. */
  restart(): void {
    restart(this.#node);
  }

  /** Takes the tracker, ended or not, out of its parent or display. It no longer counts there. */
  remove(): void {
    remove(this.#node);
  }

  /** A stream whose last `lines` lines (default 5) show under the row while it runs, and stay if it fails. */
  output(options: { lines?: number } = {}): Writable {
    const node = this.#node;
    const { lines } = options;
    if (lines !== undefined && !(Number.isInteger(lines) && lines > 0)) {
      throw invalidOption('lines', lines, 'a whole number above 0');
    }
    // Asked for each line, because a restart drops the tail.
    const tail = (): OutputTail | undefined => {
      if (!isEnded(node.state)) node.tail ??= new OutputTail(lines);
      return node.tail;
    };
    const first = tail();
    if (first && lines) first.limit = lines;
    return tailWriter(
      (line, raw) => tail()?.show(line, raw),
      () => {
        if (isEnded(node.state)) return;
        start(node);
        node.notify('output');
        node.pulse();
      },
    );
  }

  snapshot(): TrackerSnapshot {
    return snapshotOf(this.#node);
  }

  /** Calls `listener` with this tracker after every change to it or below it. Returns a function that stops that. */
  subscribe(listener: (tracker: Tracker) => void): () => void {
    if (typeof listener !== 'function') throw invalidOption('listener', listener, 'a function');
    const { loop } = this.#node;
    let stop: (() => void) | undefined = this.#node.observe(() => listener(this));
    loop.countSubscriber(1);
    return () => {
      if (stop) loop.countSubscriber(-1);
      stop?.();
      stop = undefined;
    };
  }

  /** Cancels the tracker if it is unfinished. */
  [Symbol.dispose](): void {
    this.cancel();
  }

  /** The tracker as a loop or stream sees it. Inside `run`, they leave its success to the function. */
  #asWrapped(): Progress {
    const node = this.#node;
    const { restarts } = node;
    const unlessRun = (state: EndState) => () => node.restarts === restarts && !node.call && end(node, state);
    return {
      advance: (amount) => node.restarts === restarts && this.advance(amount),
      fail: (reason) => node.restarts === restarts && this.fail(reason),
      succeed: unlessRun('succeeded'),
      cancel: unlessRun('cancelled'),
    };
  }

  #asCalled(): Pick<Progress, 'succeed' | 'fail'> {
    const node = this.#node;
    if (node.call?.restarts !== node.restarts) node.call = { restarts: node.restarts };
    const { call } = node;
    const settle = (state: EndState) => (reason?: unknown) => {
      if (node.call !== call) return;
      node.call = undefined;
      this.#end(state, reason);
    };
    return { succeed: settle('succeeded'), fail: settle('failed') };
  }

  #begin(): void {
    start(this.#node);
    this.#node.notify('run');
  }

  #end(state: EndState, reason: unknown): void {
    end(this.#node, state, reasonOf(reason ?? '') || undefined);
  }
}

/** The node behind a tracker, for the parts of this package that draw or relay it. */
export function nodeOf(source: TrackerSource): TrackerNode {
  const tracker: object = Object(source);
  const own: object = Object('toTracker' in tracker ? (tracker as { toTracker(): Tracker }).toTracker() : tracker);
  const node: TrackerNode | undefined = Reflect.get(own, NODE);
  if (node) return node;
  const isOfOtherRelease = 'advance' in own && 'snapshot' in own;
  const given = isOfOtherRelease
    ? 'one of another release. Install only one, as with `npm dedupe`'
    : describeValue(source);
  throw codedError('ERR_NOT_A_TRACKER', `Expected a Tracker of gaugeline ${RELEASE}, but got ${given}.`);
}
