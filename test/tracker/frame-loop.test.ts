import { createClock } from 'gaugeline/testing';
import { expect, test, vi } from 'vitest';
import { frameLoopOf } from '../../src/tracker/frame-loop.ts';

test('jobs of one interval share a timer and their beats', () => {
  const clock = createClock();
  const times: number[] = [];
  const start = () => frameLoopOf(clock).every(80, () => times.push(clock.now()));
  const stops = [start()];
  clock.advance(50);
  stops.push(start());
  clock.advance(110);
  expect([times, clock.timers]).toEqual([[80, 80, 160, 160], 1]);
  for (const stop of stops) stop();
  expect(clock.timers).toBe(0);
});

test("a test runner's fake timers move the system clock, and a job left on them holds up no later one", async () => {
  vi.useFakeTimers();
  const faked = vi.fn();
  const stopFaked = frameLoopOf().every(80, faked);
  vi.advanceTimersByTime(800);
  expect(faked.mock.calls.length).toBeGreaterThanOrEqual(9);
  vi.useRealTimers();

  let stop = () => {};
  await new Promise((ran) => {
    stop = frameLoopOf().every(80, ran);
  });
  stop();
  stopFaked();
});
