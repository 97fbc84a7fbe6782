// Runs a function over many items, as the children of one group.
//
// It behaves as p-map does, but is not built on it. On trivial items, p-map with a tracker for each takes 2.7 times
// as long as p-map alone, before anything is drawn. To leave trackers out, the loop must look at each item one
// microtask after its start.

import { invalidOption } from '../text/errors.ts';
import { isThenable } from '../text/kinds.ts';
import { explain, toldElsewhere } from '../text/reason.ts';
import { withoutPassword } from '../text/without-login.ts';
import {
  addCounted,
  adopt,
  end,
  finishCounted,
  keepOnlyCount,
  setCounted,
  setHasOwnValue,
  setTotal,
} from './changes.ts';
import { failedOf } from './group-ending.ts';
import { toText } from './inputs.ts';
import type { TrackerNode } from './node.ts';
import { asOneChange } from './notices.ts';
import type { MapOptions } from './options.ts';
import { checkRun, runAs } from './run.ts';
import { noteUnknownSize } from './shown-progress.ts';
import { isEnded } from './snapshot.ts';
import { checkIterable, sizeOf } from './wrappers.ts';

/** An item that is a promise is awaited first, and takes up its place among the running ones meanwhile. */
export type Items<Item> = Iterable<Item | PromiseLike<Item>> | AsyncIterable<Item>;

/** The work, and how to make the trackers that it is given. */
export interface Job<Item, Task> {
  work(item: Item, task: Task, index: number): unknown;
  /** Without a parent. */
  makeTask(name: string): [Task, TrackerNode];
  LazyTask: new (get: () => Task) => Task;
}

// After this many items in a row that were too quick to be seen, the next get a row only if they turn out to need one.
const QUICK_ITEMS = 5;
const QUICK_MS = 20;
const NEXT_MICROTASK = Promise.resolve();

export function checkMap<Item>(items: unknown, work: unknown, options: MapOptions<Item>): void {
  checkIterable(items, 'map');
  checkRun(work, options);
  const { concurrency = Infinity, label = defaultLabel, signal } = options;
  if (!((Number.isInteger(concurrency) && concurrency > 0) || concurrency === Infinity)) {
    throw invalidOption('concurrency', concurrency, 'a whole number above 0');
  }
  if (typeof label !== 'function') throw invalidOption('label', label, 'a function');
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw invalidOption('signal', signal, 'an AbortSignal');
  }
}

/** The group ends with the work. Inside `run`, that is left to the function. */
export function mapAs<Item, Task>(
  group: TrackerNode,
  items: Items<Item>,
  job: Job<Item, Task>,
  options: MapOptions<Item>,
): Promise<unknown[]> {
  const endsGroup = !group.call;
  const mapAll = (): Promise<unknown[]> => new Mapping(group, items, job, options).run(endsGroup);
  return endsGroup ? (runAs(group, mapAll) as Promise<unknown[]>) : mapAll();
}

class Mapping<Item, Task> {
  readonly #group: TrackerNode;
  readonly #items: Items<Item>;
  readonly #job: Job<Item, Task>;
  readonly #options: MapOptions<Item>;
  readonly #results: unknown[] = [];
  readonly #errors: { index: number; error: unknown }[] = [];
  readonly #running = new Set<TrackerNode>();
  #waiting = 0;
  #quickItems = 0;
  #isStopped = false;
  #reject: ((error: unknown) => void) | undefined;
  #onItemEnd: (() => void) | undefined;

  constructor(group: TrackerNode, items: Items<Item>, job: Job<Item, Task>, options: MapOptions<Item>) {
    this.#group = group;
    this.#items = items;
    this.#job = job;
    this.#options = options;
    asOneChange(() => this.#expect(sizeOf(items)));
    // A promise may reject before its turn, or never get one.
    if (Array.isArray(items) || items instanceof Set) {
      for (const item of items) if (item instanceof Promise) item.catch(ignore);
    }
  }

  run(endsGroup: boolean): Promise<unknown[]> {
    const signals = [this.#group.signal, this.#options.signal].filter((signal) => signal !== undefined);
    const onAbort = (): void => this.#stop(signals.findLast((signal) => signal.aborted)?.reason, endsGroup);
    for (const signal of signals) signal.addEventListener('abort', onAbort);
    return new Promise<unknown[]>((resolve, reject) => {
      this.#reject = reject;
      if (signals.some((signal) => signal.aborted)) onAbort();
      else this.#runAll().then(resolve, (error) => this.#stop(error));
    }).finally(() => {
      for (const signal of signals) signal.removeEventListener('abort', onAbort);
    });
  }

  /** Rejects at once. The items that are running are told through their signals. */
  #stop(error: unknown, cancelsGroup = false): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#reject?.(error);
    this.#onItemEnd?.();
    try {
      asOneChange(() => {
        for (const item of this.#running) end(item, 'cancelled');
        addCounted(this.#group, 'cancelled', this.#takeWaiting(Infinity));
        if (cancelsGroup) end(this.#group, 'cancelled');
      });
    } catch {
      // A listener has thrown, and the caller has an error already.
    }
  }

  #expect(size: number | undefined): void {
    const group = this.#group;
    // The items are the count, so work that was done before becomes items.
    const hadOwnValue = !group.sumsChildren;
    setHasOwnValue(group, false);
    if (hadOwnValue) setCounted(group, { succeeded: Math.floor(group.ownValue) });
    const known = group.group?.tally.weight ?? 0;
    if (size !== undefined) setTotal(group, Math.max(group.ownTotal ?? 0, known + size));
    else if (group.ownTotal === undefined) noteUnknownSize(group);
    this.#waiting = size ?? Math.max(0, Math.floor((group.ownTotal ?? 0) - known));
    addCounted(group, 'pending', this.#waiting);
  }

  async #runAll(): Promise<unknown[]> {
    const group = this.#group;
    const items = this.#items;
    // `for await` over a synchronous source would cost as much as all the rest of a trivial item.
    if (Symbol.asyncIterator in Object(items)) {
      for await (const item of items) if (!(await this.#startEach([item]))) break;
    } else await this.#startEach(items as Iterable<Item>);

    this.#takeWaiting(Infinity);
    if (group.ownTotal === undefined && !this.#isStopped) setTotal(group, group.group?.tally.weight);
    while (this.#running.size > 0 && !this.#isStopped) await this.#itemEnd();
    if (this.#errors.length === 0) return this.#results;
    const errors = this.#errors.sort((a, b) => a.index - b.index).map(({ error }) => error);
    const all = new AggregateError(errors, failedOf(errors.length, this.#results.length));
    toldElsewhere.add(all);
    throw all;
  }

  /** Resolves once there is room for another item: with `false` if there is to be none. */
  async #startEach(items: Iterable<Item | PromiseLike<Item>>): Promise<boolean> {
    const { concurrency = Infinity } = this.#options;
    for (const item of items) {
      if (this.#isStopped) return false;
      const index = this.#results.push(undefined) - 1;
      let giveRow: (() => void) | undefined;
      if (this.#quickItems < QUICK_ITEMS || isThenable(item)) this.#runWithRow(item, index);
      else giveRow = this.#runWithoutRow(item as Item, index);
      // Quick items end here, so that few are held at once whatever the concurrency.
      await NEXT_MICROTASK;
      giveRow?.();
      while (this.#running.size >= concurrency && !this.#isStopped) await this.#itemEnd();
      if (this.#isStopped) return false;
    }
    return true;
  }

  /** `begun` is a first attempt that is already under way. */
  #runWithRow(item: Item | PromiseLike<Item>, index: number, begun?: Promise<unknown>): Task {
    const isPromised = !begun && isThenable(item);
    const [task, node] = this.#job.makeTask(isPromised ? placeOf(index) : this.#labelOf(item as Item, index));
    this.#running.add(node);
    asOneChange(() => {
      this.#takeWaiting(1);
      if (this.#isStopped) end(node, 'cancelled');
      else if (!isEnded(this.#group.state)) adopt(this.#group, node);
    });

    const work = (value: Item): unknown => this.#job.work(value, task, index);
    const attempt = (): unknown => {
      const result =
        begun ?? (isPromised ? this.#workWhenKept(item as PromiseLike<Item>, index, node, work) : work(item as Item));
      begun = undefined;
      return result;
    };
    const keep = (result: unknown): void => {
      this.#results[index] = result;
      this.#leave(node);
    };
    const fail = (error: unknown): void => {
      this.#leave(node);
      if (this.#options.stopOnError === false) this.#errors.push({ index, error });
      else this.#stop(error);
    };
    try {
      const result = runAs(node, attempt, this.#options);
      if (isThenable(result)) result.then(keep, fail);
      else keep(result);
    } catch (error) {
      fail(error);
    }
    return task;
  }

  #workWhenKept(promise: PromiseLike<Item>, index: number, node: TrackerNode, work: (item: Item) => unknown): unknown {
    return Promise.resolve(promise).then(
      (item) => {
        if (this.#isStopped) return undefined;
        node.name = this.#labelOf(item, index);
        node.notify('label');
        return work(item);
      },
      (error) => {
        // Ended here, because no retry could mend a broken promise.
        asOneChange(() => end(node, 'failed', explain(error)));
        throw error;
      },
    );
  }

  /** The item gets its row when the work uses its task, or has not succeeded when the returned function is called. */
  #runWithoutRow(item: Item, index: number): () => void {
    let task: Task | undefined;
    let isCounted = false;
    let handOver: ((result: unknown) => void) | undefined;
    const getTask = (): Task => {
      if (task) return task;
      this.#quickItems = 0;
      if (isCounted) task = this.#endedTask(item, index);
      else task = this.#runWithRow(item, index, new Promise((resolve) => (handOver = resolve)));
      return task;
    };

    const { work, LazyTask } = this.#job;
    let result: Promise<unknown>;
    try {
      result = Promise.resolve(work(item, new LazyTask(getTask), index));
    } catch (error) {
      result = Promise.reject(error);
    }
    result.then((value) => {
      if (task || this.#isStopped) return;
      isCounted = true;
      this.#results[index] = value;
      this.#countDone();
    }, ignore);
    return () => {
      if (isCounted) return;
      getTask();
      handOver?.(result);
    };
  }

  #countDone(): void {
    const group = this.#group;
    const { polledAt } = group.loop;
    if (this.#waiting > 0) {
      this.#waiting--;
      finishCounted(group);
    } else addCounted(group, 'succeeded', 1);
    group.pulse();
    if (group.loop.polledAt - polledAt >= QUICK_MS) this.#quickItems = 0;
  }

  #labelOf(item: Item, index: number): string {
    const { label = defaultLabel } = this.#options;
    return toText(label(item, index));
  }

  #endedTask(item: Item, index: number): Task {
    const [task, node] = this.#job.makeTask(this.#labelOf(item, index));
    asOneChange(() => end(node, 'succeeded'));
    return task;
  }

  #leave(node: TrackerNode): void {
    this.#quickItems = node.elapsedMs < QUICK_MS ? this.#quickItems + 1 : 0;
    this.#running.delete(node);
    this.#onItemEnd?.();
    this.#onItemEnd = undefined;
    try {
      if (!hasMoreToTell(node)) asOneChange(() => keepOnlyCount(node));
    } catch (error) {
      this.#stop(error);
    }
  }

  #itemEnd(): Promise<void> {
    return new Promise((resolve) => {
      this.#onItemEnd = resolve;
    });
  }

  /** Gives how many there were to take. */
  #takeWaiting(most: number): number {
    const taken = Math.min(most, this.#waiting);
    this.#waiting -= taken;
    if (taken > 0) addCounted(this.#group, 'pending', -taken);
    return taken;
  }
}

/** A warning or kept output, at any depth, must last until the summary. */
function hasMoreToTell(node: TrackerNode): boolean {
  return node.state === 'warned' || node.tail !== undefined || node.firstChildren(Infinity).some(hasMoreToTell);
}

function ignore(): void {}

function defaultLabel(item: unknown, index: number): string {
  const isText = typeof item === 'string' || typeof item === 'number' || item instanceof URL;
  return isText ? withoutPassword(String(item)) : placeOf(index);
}

function placeOf(index: number): string {
  return `#${index + 1}`;
}
