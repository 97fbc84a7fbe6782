import { regionOf } from '../../terminal/region.ts';
import { safeWriterOf } from '../../terminal/safe-write.ts';
import { withResolvers } from '../../text/with-resolvers.ts';
import { sharedBetweenCopies } from '../../tracker/shared.ts';
import type { Settings } from './listen.ts';
import { takeMeta } from './meta.ts';
import { ask } from './prompt.ts';

/** Takes an app off the terminal until the promise of `during` resolves. */
export type Suspend = (during: () => Promise<void>) => unknown;

/** Lends the terminal out for `input` events. */
export class InputLender {
  readonly #settings: Settings;
  /** Told when the terminal is first lent out, and when it is back. */
  readonly #onLent: (isLent: boolean) => void;
  /** How to end each loan. */
  readonly #loans = new Set<() => unknown>();
  /** Those that wait for an `end` event. */
  readonly #started: (() => unknown)[] = [];
  #suspension: Suspension | undefined;

  constructor(settings: Settings, onLent: (isLent: boolean) => void) {
    this.#settings = settings;
    this.#onLent = onLent;
  }

  readonly onEvent = (level: unknown, ...args: unknown[]): void => {
    // After a prompt that echoes nothing, the cursor is still on its line.
    const isSilent = takeMeta(args).silent === true;
    if (level === 'start') this.#started.push(this.#lend());
    else if (level === 'read') this.#read(args, isSilent);
    else if (level === 'end' && this.#started.length > 0) {
      if (isSilent) safeWriterOf(this.#settings.stream)('\n');
      this.#started.pop()?.();
    }
  };

  stop(): void {
    for (const end of this.#loans) end();
    this.#onLent(false);
  }

  #read([resolve, reject, question]: unknown[], isSilent: boolean): void {
    if (typeof resolve !== 'function' || typeof reject !== 'function') return;
    // However many listen, the question is put once.
    const answers = sharedBetweenCopies('answers.v1', () => new WeakMap<object, Promise<unknown>>());
    const needsTerminal = typeof question === 'function' || !this.#settings.onQuestion;
    const end = needsTerminal ? this.#lend() : undefined;
    const put = async (): Promise<unknown> => {
      if (needsTerminal && this.#suspension) await this.#suspension.begun;
      if (typeof question !== 'function') return ask(question, this.#settings);
      try {
        return await question();
      } finally {
        if (isSilent) safeWriterOf(this.#settings.stream)('\n');
      }
    };
    const answer = answers.get(resolve) ?? put();
    answers.set(resolve, answer);
    answer.finally(end).then(resolve as () => void, reject as () => void);
  }

  #lend(): () => unknown {
    const { stream, stdout, suspend } = this.#settings;
    const resumers = [stream, stdout].map((each) => regionOf(each).suspend());
    const end = (): unknown => {
      if (!this.#loans.delete(end)) return;
      for (const resume of resumers) resume();
      if (this.#loans.size > 0) return;
      const suspension = this.#suspension;
      if (!suspension) return this.#onLent(false);
      suspension.release();
      return suspension.over.finally(() => {
        if (this.#suspension !== suspension) return;
        this.#suspension = undefined;
        this.#onLent(false);
      });
    };
    this.#loans.add(end);
    this.#onLent(true);
    if (suspend && this.#loans.size === 1) this.#suspension = suspendApp(suspend, this.#suspension);
    return end;
  }
}

/** One call of the app's `suspend`. */
interface Suspension {
  /** The app is off the terminal. */
  begun: Promise<unknown>;
  /** The app is back. */
  over: Promise<unknown>;
  release(): void;
}

/** Waits for the app to be back from `previous` first. */
function suspendApp(suspend: Suspend, previous: Suspension | undefined): Suspension {
  const called = withResolvers();
  const released = withResolvers();
  const run = async (): Promise<unknown> =>
    suspend(() => {
      called.resolve();
      return released.promise;
    });
  const over = previous ? previous.over.then(run, run) : run();
  const begun = Promise.race([called.promise, over]);
  // A failure is reported through `over`, when the loan ends.
  begun.catch(() => {});
  return { begun, over, release: released.resolve };
}
