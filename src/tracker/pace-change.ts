// Tells a lasting change of speed from noise, a hiccup or a swing. Rates here are per millisecond.

/** Speeds within this factor of each other are one pace. */
const SAME_PACE = 1.25;
/** A sample gives at most 1, so it takes three or more. */
const ENOUGH_EVIDENCE = 2.75;
const MOST_EVIDENCE = 5;
/** A mean that has come this near to the new pace by itself is left alone. */
const CAUGHT_UP = 0.1;
/** A change has to last this long, and this share of the job so far. */
const HICCUP_MS = 1500;
const SWING_SHARE = 1 / 25;
/** A change that is undone within this time shows that the work comes in bursts. The second time, the limit is longer. */
const FIRST_CYCLE_MS = 4000;
const LONGEST_CYCLE_MS = 10_000;

/** 1 for a rate that is clearly above the mean, -1 for one clearly below it, and otherwise 0. */
export function sideOf(rate: number, mean: number): number {
  return Number(rate > mean * SAME_PACE) - Number(rate * SAME_PACE < mean);
}

/** How strongly one sample speaks against a pace: half the log-likelihood ratio, for steps that arrive at random. */
function surprise(rate: number, pace: number): number {
  return (pace / rate - 1 - Math.log(pace / rate)) / 2;
}

/** The latest samples, as long as they lean to one side of the mean before them. */
export class PaceChange {
  startMs = 0;
  work = 0;
  samples = 0;
  /** While the work comes in bursts, no change shorter than this is believed. */
  burstsMs = 0;
  #side = 0;
  #meanBefore = 0;
  #evidence = 0;
  /** When a burst or a standby last threw the mean off, and how long before this change that was. */
  #upsetAt = 0;
  #heldMs = 0;
  /** Of the last change that was believed, until it is undone. */
  #believedSide = 0;
  #believedStartMs = 0;
  #cycleMs = FIRST_CYCLE_MS;

  /** Takes the work of one interval, and the mean before and after it. Returns whether the change is believed. */
  add(fromMs: number, toMs: number, work: number, mean: number, meanAfter: number): boolean {
    const rate = work / (toMs - fromMs);
    if (this.#evidence > 0 && !this.#leans(rate)) this.#evidence -= 1 + surprise(rate, this.#rateUntil(fromMs));
    if (this.#evidence <= 0) {
      this.#side = sideOf(rate, mean);
      this.#meanBefore = mean;
      this.#evidence = 0;
      this.#heldMs = fromMs - this.#upsetAt;
    }
    // The first sample may hold the end of a burst.
    if (this.#evidence === 0 || (this.samples === 1 && this.work > 2 * work)) {
      this.startMs = fromMs;
      this.work = this.samples = 0;
    }
    this.work += work;
    this.samples++;
    if (!this.#leans(rate)) return false;

    const evidence = surprise(rate, this.#meanBefore);
    this.#evidence = Math.min(MOST_EVIDENCE, this.#evidence + Math.min(1, evidence));
    // Samples that are far off count together, as a burst may take several.
    if (sideOf(meanAfter, evidence > 1 ? this.#meanBefore : mean) !== 0) this.#noteUpset(toMs, meanAfter / mean);
    if (this.#evidence < ENOUGH_EVIDENCE || toMs - this.startMs < this.#patienceAt(toMs)) return false;
    this.#evidence = this.burstsMs = 0;
    if (Math.abs(this.#rateUntil(toMs) / meanAfter - 1) < CAUGHT_UP) return false;
    this.#believedSide = this.#side;
    this.#believedStartMs = this.startMs;
    return true;
  }

  #leans(rate: number): boolean {
    return this.#side !== 0 && sideOf(rate, this.#meanBefore) === this.#side;
  }

  #rateUntil(nowMs: number): number {
    return this.work / (nowMs - this.startMs);
  }

  /** A large change needs less time than a small one, and none needs longer than the mean before it has held. */
  #patienceAt(nowMs: number): number {
    const size = Math.max(1, Math.abs(Math.log(this.#rateUntil(nowMs) / this.#meanBefore)));
    return Math.max(this.burstsMs, Math.min(this.#heldMs, Math.max(HICCUP_MS, (SWING_SHARE * nowMs) / size)));
  }

  #noteUpset(nowMs: number, factor: number): void {
    this.#upsetAt = nowMs;
    // A burst unlike those before it is no part of their pattern.
    if (factor > 4) this.burstsMs = 0;
    if (this.#side !== -this.#believedSide) return;
    const lastedMs = this.startMs - this.#believedStartMs;
    if (lastedMs < this.#cycleMs) this.burstsMs = 2 * lastedMs;
    this.#believedSide = 0;
    this.#cycleMs = LONGEST_CYCLE_MS;
  }
}
