import type { Queue, Step } from './queue.ts';

/** What a mode needs from its `Remember`. */
export interface Host {
  queue(): Queue;
  /** False once `set` has chosen the other mode. */
  isCurrent(runner: Runner): boolean;
  /** Calls the step's action. */
  start(step: Step, signal: () => void): unknown;
  /** Steps whose work is over. One is still in the queue only while its end could not be stored. */
  readonly finished: WeakSet<Step>;
  /** Stores the end of a step. */
  record(step: Step): void;
  /** Stores a step that had been taken for finished. */
  restore(step: Step): void;
  /** Nothing runs any more. */
  stopped(): void;
  /** A sequence has run to its end. */
  completed(count: number): void;
}

/** One of the two modes. Each promise says whether the work is all done. */
export interface Runner {
  readonly busy: boolean;
  added(steps: readonly Step[]): Promise<boolean>;
  consume(): Promise<boolean>;
  /** Steps have left the queue without running. */
  queueChanged(): void;
}
