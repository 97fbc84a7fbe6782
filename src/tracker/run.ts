// Ties a tracker to a function, so that it ends as the function does.

import { invalidOption } from '../text/errors.ts';
import { formatDuration } from '../text/format.ts';
import { isThenable } from '../text/kinds.ts';
import { explain } from '../text/reason.ts';
import { begin, doubtSuccess, end, renewMeter, restart } from './changes.ts';
import { type Clock, systemClock } from './clock.ts';
import { type Call, TrackerNode } from './node.ts';
import { asOneChange } from './notices.ts';
import type { RetryOptions } from './options.ts';
import { isEnded } from './snapshot.ts';

export function checkRun(work: unknown, { retries = 0, retryDelayMs = 0 }: RetryOptions): void {
  if (typeof work !== 'function') throw invalidOption('work', work, 'a function');
  if (!((Number.isInteger(retries) && retries >= 0) || retries === Infinity)) {
    throw invalidOption('retries', retries, 'a whole number, 0 or more');
  }
  if (!(Number.isFinite(retryDelayMs) && retryDelayMs >= 0)) {
    throw invalidOption('retryDelayMs', retryDelayMs, 'a number of milliseconds, 0 or more');
  }
}

/** Gives what `work` gives. Synchronous work stays synchronous, unless it has to wait for a retry. */
export function runAs(node: TrackerNode, work: () => unknown, options: RetryOptions = {}): unknown {
  // An ended tracker stays as it is, but the work still gets its retries.
  const isOver = isEnded(node.state) && node.state !== 'cancelled';
  const runner = isOver ? new TrackerNode(node.name, node.loop) : node;
  asOneChange(() => begin(runner));
  return new Attempts(runner, work, options).next();
}

class Attempts {
  readonly #node: TrackerNode;
  readonly #call: Call;
  /** A run inside another run of the same tracker leaves the success to that one. */
  readonly #isInner: boolean;
  readonly #work: () => unknown;
  readonly #most: number;
  readonly #delayMs: number;
  #made = 0;

  constructor(node: TrackerNode, work: () => unknown, { retries = 0, retryDelayMs = 0 }: RetryOptions) {
    const outer = node.call?.restarts === node.restarts ? node.call : undefined;
    this.#node = node;
    this.#call = node.call = outer ?? { restarts: node.restarts, retriers: 0, note: '' };
    this.#isInner = outer !== undefined;
    this.#work = work;
    this.#most = retries + 1;
    this.#delayMs = retryDelayMs;
  }

  next(): unknown {
    // A loop, so that many synchronous retries do not fill the stack.
    for (;;) {
      if (++this.#made < this.#most) this.#call.retriers++;
      let result: unknown;
      try {
        result = this.#work();
      } catch (error) {
        const wait = this.#prepareRetry(error);
        if (wait) return wait.then(() => this.next());
        continue;
      }
      if (!isThenable(result)) return this.#succeed(result);
      return Promise.resolve(result).then(
        (value) => this.#succeed(value),
        (error) => this.#prepareRetry(error)?.then(() => this.next()) ?? this.next(),
      );
    }
  }

  get #isInCharge(): boolean {
    return this.#node.call === this.#call && !isEnded(this.#node.state);
  }

  #succeed(value: unknown): unknown {
    if (this.#made < this.#most) this.#call.retriers--;
    if (!this.#isInner) this.#end('succeeded');
    else if (this.#made > 1) this.#call.note = '';
    return value;
  }

  #fail(error: unknown): never {
    try {
      if (!this.#isInner || this.#call.retriers === 0) this.#end('failed', explain(error));
    } catch {
      // The work's error matters more than a listener's.
    }
    throw error;
  }

  #end(state: 'succeeded' | 'failed', message?: string): void {
    if (this.#node.call !== this.#call) return;
    this.#node.call = undefined;
    if (state === 'failed') asOneChange(() => doubtSuccess(this.#node));
    asOneChange(() => end(this.#node, state, message));
  }

  /** Throws the error on if there is to be no retry. Gives a promise if there is a wait. */
  #prepareRetry(error: unknown): Promise<void> | undefined {
    if (this.#made < this.#most) this.#call.retriers--;
    if (this.#made >= this.#most || !this.#isInCharge) this.#fail(error);
    const node = this.#node;
    asOneChange(() => {
      restart(node, node.elapsedMs);
      this.#call.restarts = node.restarts;
      this.#explain(error, this.#delayMs);
      node.notify('retry');
    });
    if (this.#delayMs === 0) return undefined;

    const { signal } = node;
    return countDown(node, this.#delayMs, (leftMs) => this.#explain(error, leftMs)).then(() => {
      if (!this.#isInCharge) this.#fail(signal.aborted ? signal.reason : error);
      renewMeter(node);
      asOneChange(() => begin(node));
    });
  }

  #explain(error: unknown, leftMs: number): void {
    const of = this.#most === Infinity ? '' : ` of ${this.#most}`;
    const wait = leftMs > 0 ? ` in ${formatDuration(Math.ceil(leftMs / 1000) * 1000, { whole: true })}` : '';
    // A reason that was shown during the wait gives its room back to the figures.
    const [reason] = leftMs > 0 || this.#delayMs === 0 ? (explain(error) ?? '').split('\n', 1) : [];
    this.#call.note = `attempt ${this.#made + 1}${of}${wait}${reason ? ` (${reason})` : ''}`;
    this.#node.notify('label');
  }
}

/** Tells the time left each second. Resolves when it is up, or the node has ended. */
function countDown(node: TrackerNode, delayMs: number, tell: (leftMs: number) => void): Promise<void> {
  return new Promise((resolve) => {
    let cancelTimer = (): void => {};
    const finish = (): void => {
      cancelTimer();
      stopObserving();
      resolve();
    };
    const stopObserving = node.observe(() => isEnded(node.state) && finish());
    const wait = (leftMs: number): void => {
      if (leftMs === 0 || isEnded(node.state)) {
        finish();
        return;
      }
      const stepMs = leftMs % 1000 || 1000;
      cancelTimer = keepAliveFor(node.loop.clock, stepMs, () => {
        tell(leftMs - stepMs);
        wait(leftMs - stepMs);
      });
    };
    wait(Math.ceil(delayMs));
  });
}

/** The system clock's own timers would let the process exit in the middle of the job. */
function keepAliveFor(clock: Clock, delayMs: number, callback: () => void): () => void {
  if (clock !== systemClock) return clock.schedule(callback, delayMs);
  const timer = setTimeout(callback, delayMs);
  return () => clearTimeout(timer);
}
