import type { Transform, TransformOptions, Writable } from 'node:stream';
import { refuseElement } from '../text/elements.ts';
import { codedError, describeValue, invalidOption } from '../text/errors.ts';
import { explain } from '../text/reason.ts';
import { snapshotOf } from './branch.ts';
import {
  adopt,
  begin,
  doubtSuccess,
  end,
  move,
  pause,
  remove,
  restart,
  resume,
  setHasOwnValue,
  setTotal,
} from './changes.ts';
import { countChunks, countWebChunks } from './count-stream.ts';
import { mergeFields } from './fields.ts';
import { type Child, followAs } from './follow.ts';
import { frameLoopOf, mayBlock } from './frame-loop.ts';
import { type Amount, toFinite, toSize, toText, toUnit, withOptionalName } from './inputs.ts';
import { lazyClassOf } from './lazy.ts';
import { checkMap, type Items, mapAs } from './map.ts';
import { TrackerNode } from './node.ts';
import { asOneChange, beginChange, endChange } from './notices.ts';
import type { MapOptions, RetryOptions, RunOptions, TaskOptions, TrackerOptions, TrackerUpdate } from './options.ts';
import { type OutputOptions, outputOf } from './output-tail.ts';
import type { Change, ReadonlyNode } from './readonly-node.ts';
import { RELEASE } from './release.ts';
import { checkRun, runAs } from './run.ts';
import { noteStep } from './shown-progress.ts';
import { type EndState, isEnded, type TrackerSnapshot, type TrackerState } from './snapshot.ts';
import { subscribe } from './subscribers.ts';
import { checkIterable, countItems, isStream, progressOf, totalOf } from './wrappers.ts';

/** A tracker, or an object that has one behind it, as those of `gaugeline/are-we-there-yet` do. */
export type TrackerSource = Tracker | { toTracker(): Tracker };

export type ItemWork<Item, Result> = (item: Item, task: Tracker, index: number) => Result;
type Delayed<Options> = Options & { retryDelayMs: number };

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
    const node = new TrackerNode(toText(refuseElement(name, 'name')), frameLoopOf(options.clock));
    node.ownTotal = toSize(options.total);
    node.ownValue = toSize(options.value) ?? 0;
    node.weight = Math.min(toSize(options.weight) ?? 1, MAX_WEIGHT);
    if (options.detail) node.detail = toText(refuseElement(options.detail, 'detail'));
    if (options.fields !== undefined) node.extras.fields = mergeFields(undefined, options.fields);
    if (options.unit !== undefined) node.unit = toUnit(options.unit);
    if (options.blocking) node.extras.isBlocking = true;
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
    if (!isEnded(this.#node.state)) asOneChange(() => adopt(this.#node, child.#node));
    else if (this.#node.state === 'cancelled') {
      child.#node.extras.canceller = new AbortController();
      child.#node.extras.canceller.abort(this.signal.reason);
    }
    return child;
  }

  /**
   * Runs `work` as a new child, or without a name as this tracker, which ends or fails with it. Errors are rethrown.
   * Synchronous work stays synchronous, unless there is a `retryDelayMs`.
   */
  run<Result>(name: string, work: (step: Tracker) => Result, options: Delayed<RunOptions>): Promise<Awaited<Result>>;
  run<Result>(name: string, work: (step: Tracker) => Result, options?: RunOptions): Result;
  run<Result>(work: (step: Tracker) => Result, options: Delayed<RetryOptions>): Promise<Awaited<Result>>;
  run<Result>(work: (step: Tracker) => Result, options?: RetryOptions): Result;
  run(...given: unknown[]): unknown {
    const [name, work, options] = withOptionalName<(step: Tracker) => unknown, RunOptions>(given);
    checkRun(work, options);
    mayBlock();
    const step = this.#step(name, options);
    const run = (): unknown => runAs(step.#node, () => work(step), options);
    return options.retryDelayMs === undefined ? run() : new Promise((resolve) => resolve(run()));
  }

  /** Runs `work` on each item in a new child, or without a name in this tracker. Gives the results in order. */
  map<Item, Result>(
    items: Items<Item>,
    name: string,
    work: ItemWork<Item, Result>,
    options?: MapOptions<Item>,
  ): Promise<Awaited<Result>[]>;
  map<Item, Result>(
    items: Items<Item>,
    work: ItemWork<Item, Result>,
    options?: Omit<MapOptions<Item>, keyof TaskOptions>,
  ): Promise<Awaited<Result>[]>;
  map(items: Items<unknown>, ...given: unknown[]): Promise<unknown[]> {
    const [name, work, options] = withOptionalName<ItemWork<unknown, unknown>, MapOptions>(given);
    checkMap(items, work, options);
    mayBlock();
    const group = this.#step(name, options).#node;
    const makeTask = (label: string): [Tracker, TrackerNode] => {
      const task = new Tracker(label, { clock: group.loop.clock });
      return [task, task.#node];
    };
    return mapAs(group, items, { work, makeTask, LazyTask }, options);
  }

  /** Counts the items of a loop in a new child, or without a name in this tracker, which ends with the loop. */
  track<Item>(items: Iterable<Item>, name?: string, options?: TaskOptions): Generator<Item, void>;
  track<Item>(items: AsyncIterable<Item>, name?: string, options?: TaskOptions): AsyncGenerator<Item, void>;
  track<Item>(items: Iterable<Item> | AsyncIterable<Item>, name?: string, options?: TaskOptions): unknown {
    checkIterable(items);
    mayBlock();
    const step = this.#step(name, options);
    const { unit } = step.#node;
    if (step.total === undefined) step.update({ total: totalOf(items, unit) });
    asOneChange(() => {
      if (!step.#node.group?.counted) setHasOwnValue(step.#node, true);
      begin(step.#node);
    });
    return countItems(progressOf(step.#node, step, isStream(items)), items, unit);
  }

  /** A stream that passes on and counts bytes (or objects). The tracker ends or fails with it. */
  stream(options?: Pick<TransformOptions, 'objectMode' | 'highWaterMark'>): Transform {
    return countChunks(progressOf(this.#node, this, true), this.#node.unit, options);
  }

  /** As `stream`, for web streams: `response.body.pipeThrough(bar.webStream())`. */
  webStream<Chunk = Uint8Array>(): TransformStream<Chunk, Chunk> {
    return countWebChunks(progressOf(this.#node, this, true));
  }

  /** Shows a child process's last `lines` lines (default 5) under the row, and ends with it. Rejects with a `ChildError`. */
  follow<Result>(child: PromiseLike<Result>, options?: OutputOptions): Promise<Result>;
  follow(child: Child, options?: OutputOptions): Promise<{ output: string }>;
  follow(child: Child | PromiseLike<unknown>, options: OutputOptions = {}): Promise<unknown> {
    return followAs(this.#node, child, options);
  }

  advance(amount: Amount = 1): void {
    const node = this.#node;
    if (typeof amount === 'number' && amount >= 0 && node.state === 'running' && !node.sumsChildren) {
      const value = node.ownValue + amount;
      if (value === Infinity) return;
      if (node.isSummed) node.unsum();
      node.ownValue = value;
      if (node.loop.eagerListeners > 0) node.notify('advance');
      node.pulse();
      return;
    }
    const value = node.ownValue + (toFinite(amount) ?? Number.NaN);
    if (isEnded(node.state) || !Number.isFinite(value)) return;
    this.#move(value, false, 'update');
  }

  update(changes: TrackerUpdate = {}): void {
    const node = this.#node;
    if (isEnded(node.state)) return;
    if (changes.fields !== undefined) node.extras.fields = mergeFields(node.fields, changes.fields);
    if (changes.unit !== undefined) node.unit = toUnit(changes.unit);
    const { name, detail } = node;
    if (changes.name !== undefined) node.name = toText(refuseElement(changes.name, 'name'));
    if (changes.detail !== undefined) node.detail = toText(refuseElement(changes.detail, 'detail')) || undefined;
    if (changes.total !== undefined) setTotal(node, toSize(changes.total));
    this.#move(toFinite(changes.value), true, node.name === name && node.detail === detail ? 'update' : 'label');
  }

  /** Stops the clock of this tracker and of those running below it. */
  pause(): void {
    asOneChange(() => pause(this.#node));
  }

  resume(): void {
    asOneChange(() => resume(this.#node));
  }

  succeed(message?: string): void {
    this.#end('succeeded', message);
  }

  warn(message?: unknown): void {
    this.#end('warned', message);
  }

  /** Takes a message, or whatever was thrown. */
  fail(reason?: unknown): void {
    if (this.#node.state === 'succeeded' && this.#node.extras.isPresumedDone)
      asOneChange(() => doubtSuccess(this.#node));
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
    asOneChange(() => restart(this.#node));
  }

  /** Takes the tracker, ended or not, out of its parent or display. It no longer counts there. */
  remove(): void {
    asOneChange(() => remove(this.#node));
  }

  /** A stream whose last `lines` lines (default 5) show under the row while it runs, and stay if it fails. */
  output(options: OutputOptions = {}): Writable {
    return outputOf(this.#node, options);
  }

  snapshot(): TrackerSnapshot {
    return snapshotOf(this.#node);
  }

  /** Calls `listener` with this tracker after every change to it or below it. Returns a function that stops that. */
  subscribe(listener: (tracker: Tracker) => void): () => void {
    if (typeof listener !== 'function') throw invalidOption('listener', listener, 'a function');
    return subscribe(this.#node, () => listener(this));
  }

  /** Cancels the tracker if it is unfinished. */
  [Symbol.dispose](): void {
    this.cancel();
  }

  /** A new child that is about to run; without a name, this tracker. */
  #step(name: string | undefined, options: TaskOptions | undefined): Tracker {
    if (name === undefined) return this;
    const step = this.add(name, options);
    noteStep(step.#node);
    return step;
  }

  #end(state: EndState, reason: unknown): void {
    const message = explain(refuseElement(reason, 'message'));
    asOneChange(() => end(this.#node, state, message));
  }

  #move(value: number | undefined, isJump: boolean, change: Change): void {
    const node = this.#node;
    beginChange();
    try {
      if (value !== undefined) move(node, Math.max(0, value), isJump);
      node.notify(change);
    } finally {
      endChange();
    }
    node.pulse();
  }
}

const LazyTask = lazyClassOf(Tracker);

/** The node behind a tracker, for the parts of this package that draw or relay it. */
export function nodeOf(source: TrackerSource): ReadonlyNode {
  const tracker: object = Object(source);
  const own: object = Object('toTracker' in tracker ? (tracker as { toTracker(): Tracker }).toTracker() : tracker);
  const node: ReadonlyNode | undefined = Reflect.get(own, NODE);
  if (node) return node;
  const isOfOtherRelease = 'advance' in own && 'snapshot' in own;
  const given = isOfOtherRelease
    ? 'one of another release. Install only one, as with `npm dedupe`'
    : describeValue(source);
  throw codedError('ERR_NOT_A_TRACKER', `Expected a Tracker of gaugeline ${RELEASE}, but got ${given}.`);
}
