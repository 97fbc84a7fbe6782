// Tells a job that has really turned slow, as after a burst of cached items, from a hiccup or a wait between bursts.
// Rates here are per millisecond.

/** A sample is slow, or fast, if it differs from the mean by this factor. */
export const FACTOR = 2;
/** Each slow sample adds the logarithm of its factor, at most 1. So it takes three or four in a row to reach this. */
const ENOUGH_EVIDENCE = 2.75;
/** A lull is believed once it has lasted as long as the fast stretch before it, or this long. */
const LONGEST_HICCUP_MS = 1500;
/** Speed that is back within this time comes in bursts. After a longer lull, it has to come back twice. */
const SHORT_LULL_MS = 4000;
const LONGEST_LULL_MS = 10_000;

/** Slow samples in a row. */
export interface Lull {
  startMs: number;
  work: number;
  samples: number;
  rateBefore: number;
  evidence: number;
}

export class LullDetector {
  /** How long a lull may last before it is believed. It is 0 unless the work comes in bursts. */
  patienceMs = 0;
  /** Of the samples since a lull was last believed. */
  #topRate = 0;
  #lull: Lull | undefined;
  /** The last lull that had enough evidence, until its speed comes back. */
  #proven: Lull | undefined;
  #hasComeBack = false;

  /**
   * Takes the work of one interval, the mean before it, and when the work last sped up. Returns a lull at the moment
   * when it is believed.
   */
  judge(fromMs: number, toMs: number, work: number, mean: number, fastSinceMs: number): Lull | undefined {
    const rate = work / (toMs - fromMs);
    // A burst unlike any before it is no part of their pattern.
    if (rate > this.#topRate * FACTOR ** 2) this.patienceMs = 0;
    this.#topRate = Math.max(this.#topRate, rate);
    if (this.#proven && rate * FACTOR >= this.#proven.rateBefore) this.#expectBursts(fromMs - this.#proven.startMs);
    if (rate * FACTOR >= (this.#lull?.rateBefore ?? mean)) {
      this.#lull = undefined;
      return undefined;
    }

    this.#lull ??= { startMs: fromMs, work: 0, samples: 0, rateBefore: mean, evidence: 0 };
    const lull = this.#lull;
    // The first sample may hold the end of the burst.
    if (lull.samples === 1 && lull.work > FACTOR * work) Object.assign(lull, { startMs: fromMs, work: 0, samples: 0 });
    lull.work += work;
    lull.samples++;
    lull.evidence += Math.min(1, Math.log(lull.rateBefore / rate));
    if (lull.evidence < ENOUGH_EVIDENCE) return undefined;
    this.#proven = lull;
    const hiccupMs = Math.min(LONGEST_HICCUP_MS, lull.startMs - fastSinceMs);
    if (toMs - lull.startMs < Math.max(hiccupMs, this.patienceMs)) return undefined;
    this.#lull = undefined;
    this.patienceMs = 0;
    this.#topRate = 0;
    return lull;
  }

  #expectBursts(lullMs: number): void {
    const isPattern = lullMs < (this.#hasComeBack ? LONGEST_LULL_MS : SHORT_LULL_MS);
    if (isPattern) this.patienceMs = Math.max(this.patienceMs, 2 * lullMs);
    this.#hasComeBack = true;
    this.#proven = undefined;
  }
}
