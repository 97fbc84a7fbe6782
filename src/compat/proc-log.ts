// The real package, so that META is the symbol that other users of that copy know. Only `start` is our own.

import original from 'proc-log';
import { isThenable } from '../text/kinds.ts';
import { withCleanup } from '../tracker/wrappers.ts';

/** Emits an event on `process`, and returns whether anything listened. */
type Emit = (...args: unknown[]) => boolean;

interface Names<Name extends string> {
  LEVELS: Name[];
  KEYS: { [Key in Name]: Key };
}

type LogName = 'notice' | 'error' | 'warn' | 'info' | 'verbose' | 'http' | 'silly' | 'timing';
type OutputName = 'standard' | 'error' | 'buffer' | 'flush';

interface Log extends Record<LogName, Emit>, Names<LogName | 'pause' | 'resume'> {
  pause(): boolean;
  resume(): boolean;
}

interface Output extends Record<OutputName, Emit>, Names<OutputName> {}

interface Time extends Names<'start' | 'end'> {
  /** Times `work` until it has returned, thrown or settled. */
  start<Result>(name: string, work: () => Result): Result;
  start<Value>(name: string, work: PromiseLike<Value>): Promise<Value>;
  /** Returns a function that ends the timer. */
  start(name: string): () => boolean;
  end(name: string): boolean;
}

interface Input extends Names<'start' | 'end' | 'read'> {
  /** Claims the terminal until `work` has returned, thrown or settled. */
  start<Result>(work: () => Result, ...args: unknown[]): Result;
  start<Value>(work: PromiseLike<Value>, ...args: unknown[]): Promise<Value>;
  /** Returns a function that gives the terminal back. */
  start(...args: unknown[]): () => boolean;
  end: Emit;
  /** Has the consumer run `ask`, or put a question. It stays pending if nothing listens. */
  read<Answer>(ask: () => Answer, ...args: unknown[]): Promise<Awaited<Answer>>;
  read<Answer = string>(...args: unknown[]): Promise<Answer>;
}

/** Marks the last argument of an event as its metadata: `{ [META]: true, force: true }`. */
export const META: unique symbol = original.META as never;

/** Emits `log` events: a title, then what `console.log` takes. */
export const log: Log = original.log;

/** Emits `output` events: the results of a program, as against its logs. */
export const output: Output = original.output;

/** Emits `time` events. */
export const time: Time = {
  ...original.time,
  start: (name: string, work?: unknown) => during(work, original.time.start(name)),
};

/** Emits `input` events. */
export const input: Input = {
  ...original.input,
  start(...args: unknown[]) {
    const work = typeof args[0] === 'function' || isThenable(args[0]) ? args.shift() : undefined;
    return during(work, original.input.start(...args));
  },
};

/** All five, as `require('proc-log')` gives them. */
export const procLog: { META: typeof META; output: Output; log: Log; time: Time; input: Input } = {
  META,
  output,
  log,
  time,
  input,
};

/** The original never ends after a throw or a bare promise, which would leave a display suspended; or ends twice. */
function during(work: unknown, emitEnd: () => boolean): unknown {
  let hasEnded = false;
  const end = (): boolean => {
    if (hasEnded) return false;
    hasEnded = true;
    return emitEnd();
  };
  if (typeof work !== 'function' && !isThenable(work)) return end;
  return withCleanup(() => (typeof work === 'function' ? work() : work), end);
}
