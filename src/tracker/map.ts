// Runs a function over many items, as the children of one group.
import { invalidOption } from '../text/errors.ts';
import { isThenable } from '../text/kinds.ts';
import { addCounted, end, keepOnlyCount, setCounted, setTotal } from './changes.ts';
import type { TrackerNode } from './node.ts';
import type { MapOptions } from './options.ts';
import { checkRun, runAs } from './run.ts';
import { checkIterable, sizeOf } from './wrappers.ts';

/** As in `for await`, an item that is a promise is awaited first. */
export type Items<Item> = Iterable<Item | PromiseLike<Item>> | AsyncIterable<Item>;

/** Adds the row of an item, and gives its node and the item's work. */
type AddItem<Item> = (name: string, item: Item, index: number) => [TrackerNode, () => unknown];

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
export function mapAs<Item>(
  group: TrackerNode,
  items: Items<Item>,
  addItem: AddItem<Item>,
  options: MapOptions<Item>,
): Promise<unknown[]> {
  const endsGroup = !group.call;
  const work = (): Promise<unknown[]> => {
    const signals = options.signal ? [group.signal, options.signal] : [group.signal];
    const mapping = new Mapping(group, items, addItem, options);
    const onAbort = (): void => {
      mapping.stop(signals.findLast((signal) => signal.aborted)?.reason);
      if (endsGroup) end(group, 'cancelled');
    };
    for (const signal of signals) signal.addEventListener('abort', onAbort);
    if (signals.some((signal) => signal.aborted)) onAbort();
    else mapping.start();
    return mapping.outcome.finally(() => {
      for (const signal of signals) signal.removeEventListener('abort', onAbort);
    });
  };
  return endsGroup ? (runAs(group, work) as Promise<unknown[]>) : work();
}

class Mapping<Item> {
  readonly outcome: Promise<unknown[]>;
  readonly #group: TrackerNode;
  readonly #items: Items<Item>;
  readonly #addItem: AddItem<Item>;
  readonly #options: MapOptions<Item>;
  readonly #results: unknown[] = [];
  readonly #errors: { index: number; error: unknown }[] = [];
  readonly #running = new Set<TrackerNode>();
  #waiting = 0;
  #isStopped = false;
  #resolve: ((results: unknown[]) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;
  #onItemEnd: (() => void) | undefined;

  constructor(group: TrackerNode, items: Items<Item>, addItem: AddItem<Item>, options: MapOptions<Item>) {
    this.#group = group;
    this.#addItem = addItem;
    this.#items = items;
    this.#options = options;
    this.outcome = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#expect(sizeOf(items));
  }

  start(): void {
    this.#runAll().then(this.#resolve, (error) => this.stop(error));
  }

  /** Rejects at once. The items that are running are told through their signals. */
  stop(error: unknown): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#reject?.(error);
    for (const item of this.#running) end(item, 'cancelled');
    addCounted(this.#group, 'cancelled', this.#takeWaiting(Infinity));
    this.#onItemEnd?.();
  }

  #expect(size: number | undefined): void {
    const group = this.#group;
    // A group has no value of its own, so work that was done before becomes items.
    if (!group.group) setCounted(group, { succeeded: Math.floor(group.ownValue) });
    const { tally } = group.group ?? {};
    const known = tally?.weight ?? 0;
    if (size !== undefined) setTotal(group, Math.max(group.ownTotal ?? 0, known + size));
    else if (tally && group.ownTotal === undefined) tally.shown.stepsInTurn = Infinity;
    this.#waiting = size ?? Math.max(0, Math.floor((group.ownTotal ?? 0) - known));
    addCounted(group, 'pending', this.#waiting);
  }

  async #runAll(): Promise<unknown[]> {
    const { concurrency = Infinity } = this.#options;
    const group = this.#group;
    for await (const item of this.#items) {
      if (!this.#isStopped) this.#runItem(item, this.#results.push(undefined) - 1);
      while (this.#running.size >= concurrency && !this.#isStopped) await this.#itemEnd();
      if (this.#isStopped) break;
    }
    this.#takeWaiting(Infinity);
    if (group.ownTotal === undefined && !this.#isStopped) setTotal(group, group.group?.tally.weight);
    while (this.#running.size > 0 && !this.#isStopped) await this.#itemEnd();
    if (this.#errors.length === 0) return this.#results;
    const errors = this.#errors.sort((a, b) => a.index - b.index).map(({ error }) => error);
    throw new AggregateError(errors, `${errors.length} of ${this.#results.length} failed`);
  }

  #runItem(item: Item, index: number): void {
    const { label = defaultLabel } = this.#options;
    const name = label(item, index);
    this.#takeWaiting(1);
    const [node, work] = this.#addItem(name, item, index);
    this.#running.add(node);
    const keep = (result: unknown): void => {
      this.#results[index] = result;
      keepOnlyCount(node);
      this.#leave(node);
    };
    const fail = (error: unknown): void => {
      this.#leave(node);
      if (this.#options.stopOnError === false) this.#errors.push({ index, error });
      else this.stop(error);
    };
    try {
      const result = runAs(node, work, this.#options);
      if (isThenable(result)) result.then(keep, fail);
      else keep(result);
    } catch (error) {
      fail(error);
    }
  }

  #leave(node: TrackerNode): void {
    this.#running.delete(node);
    this.#onItemEnd?.();
    this.#onItemEnd = undefined;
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
    addCounted(this.#group, 'pending', -taken);
    return taken;
  }
}

function defaultLabel(item: unknown, index: number): string {
  return typeof item === 'string' || typeof item === 'number' || item instanceof URL ? String(item) : `#${index + 1}`;
}
