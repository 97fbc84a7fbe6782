import { type StateCounts, zeroPerState } from './branch.ts';
import { ShownProgress } from './shown-progress.ts';
import type { Segments, TrackerState } from './snapshot.ts';

/** The largest number below 1. */
const ALMOST_DONE = 1 - Number.EPSILON / 2;

/** A running sum that carries its rounding error (Neumaier), so that ten million changes do not make it drift. */
class ExactSum {
  #sum = 0;
  #error = 0;

  get value(): number {
    return Math.max(0, this.#sum + this.#error);
  }

  add(term: number): void {
    const next = this.#sum + term;
    this.#error += Math.abs(this.#sum) >= Math.abs(term) ? this.#sum - next + term : term - next + this.#sum;
    this.#sum = next;
  }
}

/** A group's sums over its children. A change takes the child's old share out and puts the new one in. */
export class Tally {
  readonly states: StateCounts = zeroPerState();
  readonly shown: ShownProgress = new ShownProgress();
  readonly #weight = new ExactSum();
  readonly #work = new ExactSum();
  #incomplete = 0;
  #failedWeight = 0;
  #skippedWeight = 0;
  /** The part of the work that lies inside the failed and skipped segments. */
  #asideWork = 0;

  get weight(): number {
    return this.#weight.value;
  }

  get work(): number {
    return this.#incomplete === 0 ? this.weight : this.#work.value;
  }

  /** Puts in the shares of so many `children` that are alike. A negative number takes them out. */
  count(children: number, state: TrackerState, weight: number, fraction: number): void {
    const share = children * weight;
    this.states[state] += children;
    this.#weight.add(share);
    this.#work.add(share * fraction);
    if (fraction < 1 && weight > 0) this.#incomplete += children;
    if (state !== 'failed' && state !== 'skipped' && state !== 'cancelled') return;
    if (state === 'failed') this.#failedWeight += share;
    else this.#skippedWeight += share;
    this.#asideWork += share * fraction;
  }

  fraction(expectedWeight = 0): number {
    const whole = Math.max(expectedWeight, this.weight);
    if (whole === 0) return 0;
    return Math.min(this.work / whole, this.#incomplete === 0 ? 1 : ALMOST_DONE);
  }

  segments(expectedWeight = 0): Segments {
    const whole = Math.max(expectedWeight, this.weight) || 1;
    const share = (weight: number): number => Math.min(1, Math.max(0, weight / whole));
    return {
      done: Math.min(share(this.work - this.#asideWork), this.fraction(expectedWeight)),
      failed: this.states.failed === 0 ? 0 : share(this.#failedWeight),
      skipped: this.states.skipped + this.states.cancelled === 0 ? 0 : share(this.#skippedWeight),
    };
  }

  /** The weight that will still be worked on. */
  remaining(expectedWeight = 0): number {
    const settled = this.work - this.#asideWork + this.#failedWeight + this.#skippedWeight;
    return Math.max(expectedWeight, this.weight) - settled;
  }
}
