import { codedError, invalidOption, reasonOf } from '../text/errors.ts';
import { type Change, formatSteps, parseSteps, Queue, type Step } from './queue.ts';

/** Where a queue is kept. `localStorage` and `sessionStorage` are such objects. Both methods are synchronous. */
export interface RememberStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, value: string): void;
}

/** Storages that can store one change to a queue without rewriting the whole of it. */
export const nativeQueues: WeakMap<RememberStorage, (key: string) => Queue> = new WeakMap();

export function openQueue(storage: RememberStorage | undefined, key: string): Queue {
  if (storage === undefined) return new Queue();
  if (typeof storage?.getItem !== 'function' || typeof storage.setItem !== 'function') {
    throw invalidOption('storage', storage, 'an object with getItem and setItem');
  }
  const queue = nativeQueues.get(storage)?.(key) ?? new ItemQueue(storage, key);
  queue.refresh();
  return queue;
}

/** A queue kept as one item of text. */
class ItemQueue extends Queue {
  readonly #storage: RememberStorage;
  readonly #key: string;
  #text = '[]';

  constructor(storage: RememberStorage, key: string) {
    super();
    this.#storage = storage;
    this.#key = key;
  }

  override refresh(): void {
    const text = this.#storage.getItem(this.#key) || '[]';
    if (text === this.#text) return;
    if (typeof text !== 'string') throw invalidOption('storage.getItem()', text, 'a string or null, given at once');
    // A step that is still there stays the same object, so that one in flight is not started again.
    const known = new Map<string, Step[]>();
    for (const step of this.steps) known.set(step.json, [...(known.get(step.json) ?? []), step]);
    const steps = parseSteps(text, this.#key).map((step) => known.get(step.json)?.shift() ?? step);
    this.reset(steps, this.done);
    this.#text = text;
  }

  protected override store(change: Change): void {
    const text = formatSteps(this.#stepsAfter(change));
    try {
      this.#storage.setItem(this.#key, text);
    } catch (cause) {
      const message = `Cannot store the queue ${JSON.stringify(this.#key)}: ${reasonOf(cause)}`;
      throw codedError('ERR_RESUME_STORAGE', message, { cause });
    }
    this.#text = text;
  }

  #stepsAfter(change: Change): Step[] {
    if (change.op === 'clear') return [];
    if (change.op === 'add') return [...this.steps, ...change.steps];
    return [...this.steps].filter((step) => step !== change.step);
  }
}
