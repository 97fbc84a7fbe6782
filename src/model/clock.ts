/** Where time comes from. Tests pass `createClock()` from `gaugeline/testing`. */
export interface Clock {
  /** Milliseconds since the Unix epoch. Never goes backwards. */
  now(): number;
  /** Calls `callback` once after `delayMs`, without keeping the process alive. Returns a function that cancels it. */
  schedule(callback: () => void, delayMs: number): () => void;
}

// Held in a constant: the global is a getter, and `now` is on the hot path.
const monotonic = performance;
const origin = monotonic.timeOrigin;

export const systemClock: Clock = {
  now: () => origin + monotonic.now(),
  schedule(callback, delayMs) {
    const timer = setTimeout(callback, delayMs).unref();
    return () => clearTimeout(timer);
  },
};
