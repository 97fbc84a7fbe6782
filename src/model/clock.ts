import { sharedBetweenCopies } from './shared.ts';

/** Where time comes from. Tests pass `createClock()` from `gaugeline/testing`. */
export interface Clock {
  /** Milliseconds since the Unix epoch. Never goes backwards. */
  now(): number;
  /** Calls `callback` once after `delayMs`, without keeping the process alive. Returns a function that cancels it. */
  schedule(callback: () => void, delayMs: number): () => void;
}

const origin = performance.timeOrigin;

export const systemClock: Clock = sharedBetweenCopies<Clock>('systemClock.v1', () => ({
  // The global is read each time, so that a test runner's fake timers move this clock too.
  now: () => origin + performance.now(),
  schedule(callback, delayMs) {
    const timer = setTimeout(callback, delayMs).unref();
    return () => clearTimeout(timer);
  },
}));
