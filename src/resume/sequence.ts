import { isThenable } from '../text/kinds.ts';
import { withResolvers } from '../text/with-resolvers.ts';
import type { Step } from './queue.ts';
import type { Host, Runner } from './runner.ts';

interface Attempt {
  step: Step;
  /** `returned` gave no promise and `settled` did. Either may yet call `next`, from a callback. */
  phase: 'running' | 'returned' | 'settled';
}

/** The mode in which steps run one at a time, and each is over when it calls `next`. */
export class Sequence implements Runner {
  readonly #host: Host;
  #attempt: Attempt | undefined;
  /** Shared by all callers, so that one failure is one rejection. */
  #outcome: PromiseWithResolvers<boolean> | undefined;
  #advancing = false;
  #count = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  get busy(): boolean {
    return this.#outcome !== undefined;
  }

  /** A step that gave no promise may be at work or may have failed. Only `consume` says that it has failed. */
  added(): Promise<boolean> {
    if (this.#attempt?.phase === 'settled') this.#attempt = undefined;
    return this.#advance();
  }

  consume(): Promise<boolean> {
    if (this.#attempt?.phase !== 'running') this.#attempt = undefined;
    return this.#advance();
  }

  queueChanged(): void {
    this.#count = 0;
    if (this.busy) this.#advance();
  }

  /** A loop, not recursion, so that any number of synchronous steps fits the stack. */
  #advance(): Promise<boolean> {
    this.#outcome ??= withResolvers<boolean>();
    const { promise } = this.#outcome;
    if (this.#advancing) return promise;
    this.#advancing = true;
    try {
      while (this.#attempt?.phase !== 'running' && this.#takeTurn());
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#advancing = false;
    }
    return promise;
  }

  /** Does the next thing, and says whether there may be more. */
  #takeTurn(): boolean {
    const step = this.#host.queue().first();
    if (!step) return this.#drained();
    if (this.#host.finished.has(step)) this.#record(step);
    else if (this.#attempt?.step !== step) this.#start(step);
    else {
      if (this.#attempt.phase === 'settled') this.#stop()?.resolve(false);
      return false;
    }
    return true;
  }

  #drained(): boolean {
    const count = this.#count;
    this.#count = 0;
    if (count > 0) this.#host.completed(count);
    else this.#stop()?.resolve(true);
    return count > 0;
  }

  #start(step: Step): void {
    const attempt: Attempt = { step, phase: 'running' };
    this.#attempt = attempt;
    const result = this.#host.start(step, () => this.#next(step));
    if (!isThenable(result)) {
      attempt.phase = 'returned';
      return;
    }
    Promise.resolve(result).then(
      () => {
        attempt.phase = 'settled';
        this.#advance();
      },
      (error) => this.#fail(error),
    );
  }

  #next(step: Step): void {
    if (this.#host.finished.has(step)) return;
    this.#host.finished.add(step);
    const isQueued = this.#host.queue().steps.has(step);
    try {
      if (isQueued) this.#record(step);
    } catch {
      // Not the action's failure. The next turn tries again, and reports it.
    }
    if (this.busy || (isQueued && this.#host.isCurrent(this))) this.#advance();
  }

  #record(step: Step): void {
    this.#host.record(step);
    this.#count++;
  }

  #fail(error: unknown): void {
    this.#attempt = undefined;
    this.#stop()?.reject(error);
  }

  #stop(): PromiseWithResolvers<boolean> | undefined {
    const outcome = this.#outcome;
    this.#outcome = undefined;
    this.#host.stopped();
    return outcome;
  }
}
