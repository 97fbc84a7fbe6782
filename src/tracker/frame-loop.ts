import { invalidOption } from '../text/errors.ts';
import { type Clock, systemClock } from './clock.ts';
import { sharedBetweenCopies } from './shared.ts';

/** 12.5 frames a second: one for each step of the usual spinners. */
export const FRAME_MS = 80;

// Reading the system clock costs ten times the rest of an update, so a loop that does nothing else reads it on every
// eighth update only. The stride stays this short because such a loop may turn slow at any moment.
const TIGHT_LOOP_STRIDE = 8;
const TIGHT_LOOP_MS_PER_UPDATE = 0.001;
// Timers can fire slightly before their time as `now` sees it.
const TIMER_SLACK_MS = 2;
/** How late the timer may be before an update does its work. */
const TIMER_GRACE_MS = 10;

interface Job {
  intervalMs: number;
  dueAt: number;
  whileBlocked: boolean;
  run: (isBlocked: boolean) => void;
}

/** The one timer of a clock. Everything that animates or reports at intervals is a job on it. */
export class FrameLoop {
  readonly clock: Clock;
  /** The time of the latest `poll`. */
  polledAt = 0;
  /** Updates to go before the next `poll`. */
  countdown = 1;
  /** How many listeners want to hear of every single `advance`. */
  eagerListeners = 0;
  /** How often the timer has fired. While it stays the same, the event loop has not been seen to turn. */
  turns = 0;

  readonly #jobs = new Set<Job>();
  #stride = 1;
  #pollDueAt = Infinity;
  #timerDueAt = Infinity;
  #cancelTimer: (() => void) | undefined;
  #timerSource: unknown = setTimeout;
  #isRunning = false;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /**
   * Runs `run` every `intervalMs` until the returned function is called. With `whileBlocked`, tracker updates also
   * run it when the event loop cannot.
   */
  every(intervalMs: number, run: (isBlocked: boolean) => void, whileBlocked = false): () => void {
    const job = { intervalMs, dueAt: nextBeat(this.clock.now(), intervalMs), whileBlocked, run };
    this.#jobs.add(job);
    this.#plan();
    return () => {
      if (this.#jobs.delete(job)) this.#plan();
    };
  }

  /** Reads the clock, and runs the jobs that a blocked event loop is holding up. */
  poll(): void {
    const now = this.clock.now();
    const isTight = this.clock === systemClock && now - this.polledAt < this.#stride * TIGHT_LOOP_MS_PER_UPDATE;
    this.#stride = isTight ? TIGHT_LOOP_STRIDE : 1;
    this.countdown = this.#stride;
    this.polledAt = now;
    if (now >= this.#pollDueAt) this.#runDue(true);
  }

  /** A test runner's fake timers take their timer, and their time, with them when they go. 0.1.0 lacks this method. */
  followTimers?(): void {
    if (this.#timerSource === setTimeout) return;
    for (const job of this.#jobs) job.dueAt = Math.min(job.dueAt, nextBeat(this.clock.now(), job.intervalMs));
    this.#plan();
  }

  #runDue(blocked: boolean): void {
    if (this.#isRunning) return;
    this.#isRunning = true;
    try {
      const now = this.clock.now() + TIMER_SLACK_MS;
      for (const job of [...this.#jobs]) {
        if (job.dueAt > now || (blocked && !job.whileBlocked) || !this.#jobs.has(job)) continue;
        try {
          job.run(blocked);
        } finally {
          job.dueAt = nextBeat(this.clock.now() + TIMER_SLACK_MS, job.intervalMs);
        }
      }
    } finally {
      this.#isRunning = false;
      this.#plan();
    }
  }

  #plan(): void {
    let dueAt = Infinity;
    this.#pollDueAt = Infinity;
    for (const job of this.#jobs) {
      dueAt = Math.min(dueAt, job.dueAt);
      if (job.whileBlocked) this.#pollDueAt = Math.min(this.#pollDueAt, job.dueAt + TIMER_GRACE_MS);
    }
    // A timer that is already late is left alone: it tells when the event loop turns again.
    if (dueAt >= this.#timerDueAt && dueAt !== Infinity && this.#timerSource === setTimeout) return;
    this.#timerSource = setTimeout;
    this.#cancelTimer?.();
    this.#timerDueAt = dueAt;
    this.#cancelTimer = undefined;
    if (dueAt === Infinity) return;
    this.#cancelTimer = this.clock.schedule(this.#onTimer, Math.max(0, Math.ceil(dueAt - this.clock.now())));
  }

  readonly #onTimer = (): void => {
    this.turns++;
    this.#timerDueAt = Infinity;
    this.#cancelTimer = undefined;
    this.#runDue(false);
  };
}

// Shared, so that an update through any copy keeps the frames of all copies coming.
const loops = sharedBetweenCopies('frameLoops.v1', () => new WeakMap<Clock, FrameLoop>());

export function frameLoopOf(clock: Clock = systemClock): FrameLoop {
  let loop = loops.get(clock);
  if (!loop) {
    if (typeof clock?.now !== 'function' || typeof clock.schedule !== 'function') {
      throw invalidOption('clock', clock, 'an object with now() and schedule(), such as createClock() makes');
    }
    loop = new FrameLoop(clock);
    loops.set(clock, loop);
  }
  loop.followTimers?.();
  return loop;
}

export const blockWatchers: Set<() => void> = sharedBetweenCopies('blockWatchers.v1', () => new Set());

/** Comes before a step or a loop of the program's, which may keep the event loop from turning. */
export function mayBlock(): void {
  for (const watcher of blockWatchers) watcher();
}

/** Jobs of one interval share their beats, however far apart they started. */
function nextBeat(now: number, intervalMs: number): number {
  return (Math.floor(now / intervalMs) + 1) * intervalMs;
}
