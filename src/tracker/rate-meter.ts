import { FACTOR, LullDetector } from './lull-detector.ts';

/** Work is added to the estimate at most this often. Work in the first interval is too early to judge. */
export const SAMPLE_MS = 100;

/** The time after which a sample counts for about a third. */
const MEMORY_MS = 5000;
/** Slow jobs are remembered for at least this many of their steps. */
const MEMORY_STEPS = 4;
/** Jobs that come in bursts are remembered for this many of their longest lulls. */
const MEMORY_LULLS = 2;

/**
 * Estimates speed as a mean weighted by time, recent time most. The mean starts afresh when the work has turned much
 * slower. Times are the tracker's own elapsed time.
 */
export class RateMeter {
  #sampledAt: number;
  #sampledWork: number;
  #weightedRate = 0;
  /** The weight of all samples so far. Dividing by it removes the bias towards 0 at the start. */
  #weight = 0;
  #usualGapMs = 0;
  #fastSinceMs = 0;
  /** Made at the first slow sample, which a steady job never has. */
  #lulls: LullDetector | undefined;

  constructor(elapsedMs: number, work: number) {
    this.#sampledAt = elapsedMs;
    this.#sampledWork = work;
  }

  /** Whether it is too early to have timed any work. */
  isNewAt(elapsedMs: number): boolean {
    return !this.#hasSamples && elapsedMs - this.#sampledAt < SAMPLE_MS;
  }

  /** Takes a change in the work as no speed: it was done earlier, skipped, or taken back. */
  discount(work: number): void {
    this.#sampledWork += work;
  }

  sample(elapsedMs: number, work: number): void {
    const gapMs = elapsedMs - this.#sampledAt;
    const gained = work - this.#sampledWork;
    if (gapMs < SAMPLE_MS || gained === 0) return;
    const fromMs = this.#sampledAt;
    this.#sampledAt = elapsedMs;
    this.#sampledWork = work;
    if (gained < 0) return;

    const rate = gained / gapMs;
    const mean = this.#hasSamples ? this.#weightedRate / this.#weight : 0;
    if (rate > mean * FACTOR) this.#fastSinceMs = Math.round(fromMs);
    if (rate * FACTOR < mean) this.#lulls ??= new LullDetector();
    const lull = this.#lulls?.judge(fromMs, elapsedMs, gained, mean, this.#fastSinceMs);
    if (lull) {
      const lullMs = elapsedMs - lull.startMs;
      this.#usualGapMs = Math.round(lullMs / lull.samples);
      this.#weight = 1 - this.#keptAfter(lullMs);
      this.#weightedRate = (lull.work / lullMs) * this.#weight;
      return;
    }
    const kept = this.#keptAfter(gapMs);
    // Whole milliseconds need no box on the heap.
    this.#usualGapMs = Math.round(this.#hasSamples ? (this.#usualGapMs + gapMs) / 2 : gapMs);
    this.#weightedRate = this.#weightedRate * kept + rate * (1 - kept);
    this.#weight = this.#weight * kept + (1 - kept);
  }

  /** Work per second, or `undefined` before there is any to go by. Reading changes nothing. */
  perSecond(elapsedMs: number, work: number): number | undefined {
    const gained = Math.max(0, work - this.#sampledWork);
    const gapMs = elapsedMs - this.#sampledAt;
    if (!this.#hasSamples && (gained === 0 || gapMs < SAMPLE_MS)) return undefined;
    // Silence is a stall only once it outlasts the usual wait for the next step.
    const silentMs = Math.max(0, gapMs - this.#usualGapMs);
    const spanMs = gained > 0 ? Math.max(gapMs, Math.min(this.#usualGapMs, SAMPLE_MS)) : silentMs;
    const kept = this.#keptAfter(spanMs);
    const recent = gained > 0 ? (gained / spanMs) * (1 - kept) : 0;
    const rate = (1000 * (this.#weightedRate * kept + recent)) / (this.#weight * kept + (1 - kept));
    return Number.isFinite(rate) ? rate : undefined;
  }

  get #hasSamples(): boolean {
    return this.#weight > 0;
  }

  #keptAfter(spanMs: number): number {
    const burstsMs = MEMORY_LULLS * (this.#lulls?.patienceMs ?? 0);
    return Math.exp(-spanMs / Math.max(MEMORY_MS, MEMORY_STEPS * this.#usualGapMs, burstsMs));
  }
}
