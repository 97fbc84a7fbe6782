import { PaceChange, sideOf } from './pace-change.ts';

/** Work is added to the estimate at most this often. Work in the first interval is too early to judge. */
export const SAMPLE_MS = 100;

/** The time after which a sample counts for about a third. */
const MEMORY_MS = 5000;
/** Slow jobs are remembered for at least this many of their steps. */
const MEMORY_STEPS = 4;
/** Jobs that come in bursts are remembered for this many of the times allowed between them. */
const MEMORY_BURSTS = 2;
/** Long jobs are remembered for this share of their time, up to a limit that lets a slight change show too. */
const MEMORY_SHARE = 1 / 12;
const LONGEST_MEMORY_MS = 600_000;

/**
 * Estimates speed as a mean weighted by time, recent time most. Its memory grows with the job, and it starts afresh
 * when the pace has changed for good. Times are the tracker's own elapsed time.
 */
export class RateMeter {
  #sampledAt: number;
  #sampledWork: number;
  #weightedRate = 0;
  /** The weight of all samples so far. Dividing by it removes the bias towards 0 at the start. */
  #weight = 0;
  #usualGapMs = 0;
  readonly #startedAt: number;
  /** Made at the first uneven sample, which a steady job never has. */
  #change: PaceChange | undefined;

  constructor(elapsedMs: number, work: number) {
    this.#sampledAt = elapsedMs;
    this.#sampledWork = work;
    // Whole milliseconds need no box on the heap.
    this.#startedAt = Math.round(elapsedMs);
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
    this.#sampledAt = elapsedMs;
    this.#sampledWork = work;
    if (gained < 0) return;

    const rate = gained / gapMs;
    const mean = this.#hasSamples ? this.#weightedRate / this.#weight : rate;
    const kept = Math.exp(-gapMs / this.#longMemoryMs);
    this.#usualGapMs = Math.round(this.#hasSamples ? (this.#usualGapMs + gapMs) / 2 : gapMs);
    this.#weightedRate = this.#weightedRate * kept + rate * (1 - kept);
    this.#weight = this.#weight * kept + (1 - kept);

    if (sideOf(rate, mean) !== 0) this.#change ??= new PaceChange();
    const change = this.#change;
    const ageMs = elapsedMs - this.#startedAt;
    if (!change?.add(ageMs - gapMs, ageMs, gained, mean, this.#weightedRate / this.#weight)) return;
    const changeMs = ageMs - change.startMs;
    this.#usualGapMs = Math.round(changeMs / change.samples);
    this.#weight = 1 - Math.exp(-changeMs / this.#longMemoryMs);
    this.#weightedRate = (change.work / changeMs) * this.#weight;
  }

  /** Work per second, or `undefined` before there is any to go by. Reading changes nothing. */
  perSecond(elapsedMs: number, work: number): number | undefined {
    const gained = Math.max(0, work - this.#sampledWork);
    const gapMs = elapsedMs - this.#sampledAt;
    if (!this.#hasSamples && (gained === 0 || gapMs < SAMPLE_MS)) return undefined;
    // Silence is a stall only once it outlasts the usual wait for the next step.
    const silentMs = Math.max(0, gapMs - this.#usualGapMs);
    const spanMs = gained > 0 ? Math.max(gapMs, Math.min(this.#usualGapMs, SAMPLE_MS)) : silentMs;
    const kept = Math.exp(-spanMs / this.#longMemoryMs);
    const recent = gained > 0 ? (gained / spanMs) * (1 - kept) : 0;
    let rate = (1000 * (this.#weightedRate * kept + recent)) / (this.#weight * kept + (1 - kept));
    // Once a stall has outlasted the short memory, a long job's rate sinks as fast as a short job's.
    const stallMs = gained > 0 ? 0 : Math.max(0, silentMs - this.#shortMemoryMs);
    rate *= Math.exp(stallMs / this.#longMemoryMs - stallMs / this.#shortMemoryMs);
    return Number.isFinite(rate) ? rate : undefined;
  }

  get #hasSamples(): boolean {
    return this.#weight > 0;
  }

  get #shortMemoryMs(): number {
    return Math.max(MEMORY_MS, MEMORY_STEPS * this.#usualGapMs, MEMORY_BURSTS * (this.#change?.burstsMs ?? 0));
  }

  get #longMemoryMs(): number {
    const shareMs = MEMORY_SHARE * (this.#sampledAt - this.#startedAt);
    return Math.max(this.#shortMemoryMs, Math.min(shareMs, LONGEST_MEMORY_MS));
  }
}
