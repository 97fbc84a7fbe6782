import { isThenable } from '../text/kinds.ts';
import { withResolvers } from '../text/with-resolvers.ts';
import type { Step } from './queue.ts';
import type { Host, Runner } from './runner.ts';

/** The default mode, in which steps run side by side, and each is over unless it calls `remember` or throws. */
export class AtOnce implements Runner {
  readonly #host: Host;
  readonly #inFlight = new Map<Step, Promise<boolean>>();
  #batchesStarting = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  get busy(): boolean {
    return this.#inFlight.size > 0 || this.#batchesStarting > 0;
  }

  async added(steps: readonly Step[]): Promise<boolean> {
    this.#batchesStarting++;
    const attempts = steps.map((step) => this.#inFlight.get(step) ?? this.#start(step));
    this.#batchesStarting--;
    if (!this.busy) this.#host.stopped();
    const results = await Promise.allSettled(attempts);
    const failure = results.find((result) => result.status === 'rejected');
    if (failure) throw failure.reason;
    return results.every((result) => result.status === 'fulfilled' && result.value);
  }

  consume(): Promise<boolean> {
    return this.added([...this.#host.queue().steps]);
  }

  queueChanged(): void {}

  #start(step: Step): Promise<boolean> | boolean {
    // An earlier step of the same batch may have cleared the queue.
    if (!this.#host.queue().steps.has(step)) return true;
    const outcome = withResolvers<boolean>();
    this.#inFlight.set(step, outcome.promise);
    outcome.resolve(this.#attempt(step));
    return outcome.promise;
  }

  async #attempt(step: Step): Promise<boolean> {
    const host = this.#host;
    let remembered = false;
    let over = false;
    const remember = (): void => {
      // An action that returned no promise asks from a callback, when it has already been taken for finished.
      if (over && !remembered) host.restore(step);
      remembered = true;
    };
    try {
      const result = host.finished.has(step) ? undefined : host.start(step, remember);
      if (isThenable(result)) await result;
      if (remembered) return false;
      over = true;
      host.finished.add(step);
      host.record(step);
      return true;
    } finally {
      this.#inFlight.delete(step);
      if (!this.busy) host.stopped();
    }
  }
}
