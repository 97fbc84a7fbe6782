import { codedError, describeValue, invalidOption, unknownName } from '../text/errors.ts';
import { checkOptionNames } from '../text/option-names.ts';
import type { Tracker } from '../tracker/tracker.ts';
import { AtOnce } from './at-once.ts';
import { type Call, isCallList, type Queue, type Step, toStep } from './queue.ts';
import type { Host, Runner } from './runner.ts';
import { Sequence } from './sequence.ts';
import { openQueue, type RememberStorage } from './storage.ts';

export interface RememberOptions {
  /** Runs the steps one at a time, in order. Default: false. */
  inSequence?: boolean;
  /** Where the queue is kept. Default: in memory. */
  storage?: RememberStorage;
  /** The queue's key in the storage. Each `Remember` on one storage needs its own. */
  storageId?: string;
  /** Called with the number of steps that ran, each time a sequence has run to its end. */
  onConsumingComplete?: (count: number) => void;
  /** Shows finished steps out of all steps. It is yours to end. */
  tracker?: Tracker;
}

/**
 * Does the work of a step, and may be async. In a sequence, `signal` is `next`: call it when the step has succeeded.
 * Otherwise it is `remember`: call it to keep the step for another try.
 */
export type Action<Args extends unknown[] = unknown[]> = {
  // Written as a method, so that an untyped Remember accepts actions with typed parameters.
  act(signal: () => void, ...args: Args): unknown;
}['act'];

/** One call of one of `Actions`, as `[name, ...args]`. */
export type ActionCall<Actions extends Record<keyof Actions, unknown[]>> = {
  [Name in keyof Actions & string]: [name: Name, ...args: Actions[Name]];
}[keyof Actions & string];

const DEFAULT_STORAGE_ID = '#REMEMBER_JS_REMEMBER_QUEUE';

/** A stored queue of calls that a later run can carry on with. `Actions` maps each name to its arguments. */
export class Remember<Actions extends Record<keyof Actions, unknown[]> = Record<string, unknown[]>> {
  readonly #actions = new Map<string, Action>();
  #options: RememberOptions;
  #queue: Queue;
  #runner: Runner;
  /** Steps finished here, and those of the same batch that earlier runs finished. */
  #done: number;

  readonly #host: Host = {
    queue: () => this.#queue,
    isCurrent: (runner) => runner === this.#runner,
    finished: new WeakSet(),
    start: ({ call: [name, ...args] }, signal) => {
      const action = this.#actionNamed(name);
      this.#options.tracker?.resume();
      this.#show(name);
      return action(signal, ...args);
    },
    record: (step) => {
      if (this.#queue.finish(step)) this.#done++;
      this.#show();
    },
    restore: (step) => {
      if (!this.#queue.finish(step)) this.#done = Math.max(0, this.#done - 1);
      this.#queue.add([{ ...step }]);
      this.#show();
      if (!this.#runner.busy) this.#host.stopped();
    },
    stopped: () => {
      if (this.size > 0) this.#options.tracker?.pause();
      else if (this.#done > 0) this.#show('');
    },
    completed: (count) => this.#options.onConsumingComplete?.(count),
  };

  /** Reads the stored queue. Nothing runs before `consume()` or `do()`. */
  constructor(options: RememberOptions = {}) {
    this.#options = merged({}, options);
    this.#queue = openQueue(options.storage, storageIdOf(options));
    this.#done = doneEarlier(this.#queue);
    this.#runner = this.#createRunner();
  }

  /** How many steps are unfinished, those in flight included. */
  get size(): number {
    return this.#queue.steps.size;
  }

  /** Gives an action the name under which its calls are stored. */
  registerAction<Name extends keyof Actions & string>(name: Name, action: Action<Actions[Name]>): this {
    if (typeof name !== 'string') throw invalidOption('name', name, 'a string');
    if (typeof action !== 'function') throw invalidOption('action', action, 'a function');
    this.#actions.set(name, action as Action);
    return this;
  }

  /** Stores a call and runs it, now or in its turn. Throws if it cannot be stored. The promise is as for `consume`. */
  do<Name extends keyof Actions & string>(name: Name, ...args: Actions[Name]): Promise<boolean> {
    return this.#add([[name, ...args]]);
  }

  /** Like `do` for many calls, which are stored together or not at all before the first runs. */
  doAll(calls: Iterable<ActionCall<Actions>>): Promise<boolean> {
    const list: unknown = Array.from(calls);
    if (!isCallList(list)) throw invalidOption('calls', list, 'a list of [name, ...arguments]');
    return this.#add(list);
  }

  /** Runs the stored steps. Resolves to true when they have finished, or to false when one is left for another try. */
  consume(): Promise<boolean> {
    try {
      this.#queue.refresh();
      for (const { call } of this.#queue.steps) this.#actionNamed(call[0]);
    } catch (error) {
      return Promise.reject(error);
    }
    return this.#runner.consume();
  }

  /** Removes every stored step. One in flight runs on. */
  clear(): void {
    this.#queue.clear();
    this.#done = 0;
    this.#options.tracker?.update({ value: 0, total: null, detail: null });
    this.#runner.queueChanged();
  }

  /** Changes the given options and keeps the others. No step is lost. */
  set(options: RememberOptions): void {
    const before = this.#options;
    const after = merged(before, options);
    const changesMode = Boolean(after.inSequence) !== Boolean(before.inSequence);
    const inMemory = !before.storage && !after.storage;
    const changesQueue = !inMemory && (after.storage !== before.storage || storageIdOf(after) !== storageIdOf(before));
    if (this.#runner.busy && (changesMode || (changesQueue && before.storage))) {
      throw codedError('ERR_RESUME_BUSY', 'A step is in flight. Wait for it before changing the mode or the storage.');
    }
    if (changesQueue) {
      const queue = openQueue(after.storage, storageIdOf(after));
      const done = doneEarlier(queue);
      if (!before.storage) queue.add([...this.#queue.steps]);
      this.#done = before.storage ? done : this.#done + done;
      this.#queue = queue;
    }
    this.#options = after;
    if (changesMode) this.#runner = this.#createRunner();
    if (this.#runner.busy) this.#show();
  }

  #add(calls: readonly Call[]): Promise<boolean> {
    for (const [name] of calls) this.#actionNamed(name);
    const steps: Step[] = calls.map(toStep);
    this.#queue.add(steps);
    this.#show();
    return this.#runner.added(steps);
  }

  #createRunner(): Runner {
    return this.#options.inSequence ? new Sequence(this.#host) : new AtOnce(this.#host);
  }

  #actionNamed(name: string): Action {
    const action = this.#actions.get(name);
    if (action) return action;
    const code = 'ERR_RESUME_UNKNOWN_ACTION';
    if (this.#actions.size > 0) throw unknownName(code, 'action', name, [...this.#actions.keys()]);
    throw codedError(code, `Unknown action ${JSON.stringify(describeValue(name))}. Call registerAction first.`);
  }

  #show(detail?: string): void {
    this.#options.tracker?.update({ value: this.#done, total: this.#done + this.size, detail });
  }
}

function doneEarlier(queue: Queue): number {
  return queue.steps.size > 0 ? queue.done : 0;
}

function storageIdOf(options: RememberOptions): string {
  return options.storageId ?? DEFAULT_STORAGE_ID;
}

function merged(before: RememberOptions, given: RememberOptions): RememberOptions {
  checkOptionNames('Remember', given, ['inSequence', 'storage', 'storageId', 'onConsumingComplete', 'tracker']);
  const options = { ...before, ...given };
  const { storageId, onConsumingComplete, tracker } = options;
  if (typeof storageIdOf(options) !== 'string') throw invalidOption('storageId', storageId, 'a string');
  if (onConsumingComplete && typeof onConsumingComplete !== 'function') {
    throw invalidOption('onConsumingComplete', onConsumingComplete, 'a function');
  }
  if (tracker && typeof tracker.update !== 'function') throw invalidOption('tracker', tracker, 'a Tracker');
  return options;
}
