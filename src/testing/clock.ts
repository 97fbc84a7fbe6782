import { invalidOption } from '../text/errors.ts';
import type { Clock } from '../tracker/clock.ts';

export interface TestClock extends Clock {
  /** Moves time on, and runs every timer that falls due on the way, each at its own time. */
  advance(milliseconds: number): void;
  /** How many timers are waiting. */
  readonly timers: number;
}

/** A clock that moves only when told to. It starts at `now`, by default 0. */
export function createClock(options: { now?: number } = {}): TestClock {
  let now = options.now ?? 0;
  const timers = new Set<{ dueAt: number; callback: () => void }>();

  return {
    now: () => now,
    schedule(callback, delayMs) {
      const timer = { dueAt: now + Math.max(0, delayMs), callback };
      timers.add(timer);
      return () => void timers.delete(timer);
    },
    advance(milliseconds) {
      if (!(Number.isFinite(milliseconds) && milliseconds >= 0)) {
        throw invalidOption('milliseconds', milliseconds, 'a finite number, 0 or more');
      }
      const target = now + milliseconds;
      for (;;) {
        const [next] = [...timers].filter(({ dueAt }) => dueAt <= target).sort((a, b) => a.dueAt - b.dueAt);
        if (!next) break;
        timers.delete(next);
        now = Math.max(now, next.dueAt);
        next.callback();
      }
      now = Math.max(now, target);
    },
    get timers() {
      return timers.size;
    },
  };
}
