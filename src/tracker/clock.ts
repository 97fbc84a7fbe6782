import { sharedBetweenCopies } from './shared.ts';

/** Where time comes from. Tests pass `createClock()` from `gaugeline/testing`. */
export interface Clock {
  /** Milliseconds since the Unix epoch. Never goes backwards. */
  now(): number;
  /** Calls `callback` once after `delayMs`, without keeping the process alive. Returns a function that cancels it. */
  schedule(callback: () => void, delayMs: number): () => void;
}

const origin = performance.timeOrigin;
// The `performance` global is a slow getter on Node 20. It is read again only when a test runner swaps the timers.
let timers = { setTimeout, performance };

export const systemClock: Clock = sharedBetweenCopies<Clock>('systemClock.v1', () => ({
  now() {
    if (timers.setTimeout !== setTimeout) timers = { setTimeout, performance };
    return origin + timers.performance.now();
  },
  schedule(callback, delayMs) {
    const timer = setTimeout(callback, delayMs).unref();
    return () => clearTimeout(timer);
  },
}));
