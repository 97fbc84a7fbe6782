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

/** A test clock that the fake timers of vitest, Jest or node:test move too, if they are in place. */
export function createDefaultClock(): TestClock {
  const clock = createClock();
  const { setTimeout, clearTimeout } = globalThis;
  const { clock: sinonClock } = setTimeout as { clock?: { now: number } };
  if (!sinonClock && !('isMock' in Date)) return clock;

  const fakeNow = (): number => sinonClock?.now ?? Date.now();
  let seenAt = fakeNow();
  const lag = (): number => Math.max(0, fakeNow() - seenAt);
  const catchUp = (): void => {
    const late = lag();
    seenAt = fakeNow();
    clock.advance(late);
  };
  return {
    now: () => clock.now() + lag(),
    schedule(callback, delayMs) {
      const timer = setTimeout(catchUp, delayMs);
      const cancel = clock.schedule(() => {
        clearTimeout(timer);
        callback();
      }, lag() + delayMs);
      return () => {
        clearTimeout(timer);
        cancel();
      };
    },
    advance(milliseconds) {
      catchUp();
      clock.advance(milliseconds);
    },
    get timers() {
      return clock.timers;
    },
  };
}
