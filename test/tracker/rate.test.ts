import { Tracker, type TrackerOptions } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { expect, test } from 'vitest';

function job(options: TrackerOptions = { total: 100_000 }) {
  const clock = createClock();
  const tracker = new Tracker('job', { ...options, clock });
  const work = (perSecond: number, seconds: number, stepMs = 100, on = tracker) => {
    on.advance(0);
    for (let time = 0; time < seconds * 1000; time += stepMs) {
      clock.advance(stepMs);
      on.advance((perSecond * stepMs) / 1000);
    }
  };
  return { clock, tracker, work, rate: () => tracker.snapshot().rate as number };
}

test.each([10, 100, 1000, 20_000])('a steady speed is right at steps of %i ms', (stepMs) => {
  const { tracker, work, rate } = job({ total: 4000 });
  work(50, 40, stepMs);
  expect(rate()).toBeCloseTo(50);
  expect(tracker.snapshot().etaMs).toBe(40_000);
});

test('recent time counts most, however many updates each stretch had', () => {
  const { work, rate } = job();
  work(10, 60, 10);
  work(100, 20, 1000);
  expect(rate()).toBeGreaterThan(95);
});

test('the rate sinks during a stall and the ETA grows, until it is absent', () => {
  const { clock, tracker, work, rate } = job();
  work(100, 10);
  const { etaMs = 0 } = tracker.snapshot();
  clock.advance(10_000);
  expect(rate()).toBeLessThan(20);
  expect(tracker.snapshot().etaMs).toBeGreaterThan(etaMs * 5);
  clock.advance(3_600_000);
  expect(tracker.snapshot()).not.toHaveProperty('etaMs');
});

test('a stall shows within seconds, also an hour into a job', () => {
  const { clock, work, rate } = job();
  work(10, 3600, 1000);
  clock.advance(20_000);
  expect(rate()).toBeLessThan(1);
});

test('the usual wait between slow steps is no stall', () => {
  const { clock, work, rate } = job();
  work(0.1, 60, 10_000);
  clock.advance(9000);
  expect(rate()).toBeCloseTo(0.1);
});

test('paused time is neither speed nor elapsed time', () => {
  const { clock, tracker, work, rate } = job();
  work(100, 5);
  tracker.pause();
  clock.advance(60_000);
  expect(tracker.snapshot()).not.toHaveProperty('etaMs');
  tracker.resume();
  work(100, 1);
  expect([Math.round(rate()), tracker.snapshot().elapsedMs]).toEqual([100, 6000]);
});

test('work done before the start is no speed, given at once or in a first update', () => {
  const given = job({ total: 100_000, value: 90_000 });
  given.work(100, 1);
  const updated = job();
  updated.tracker.advance(0);
  updated.tracker.update({ value: 90_000 });
  updated.work(100, 1);
  expect([given.rate(), updated.rate()].map(Math.round)).toEqual([100, 100]);
});

test('going back to the start is no negative speed', () => {
  const { tracker, work, rate } = job();
  work(100, 5);
  tracker.update({ value: 0 });
  work(100, 1);
  expect(rate()).toBeCloseTo(100);
});

test("a group's speed leaves out resumed and skipped children", () => {
  const { tracker, work, rate } = job({ total: 10_000, unit: 'bytes' });
  const file = tracker.add('file', { total: 2000, weight: 2000 });
  work(100, 2, 100, file);
  tracker.add('resumed', { total: 4000, value: 3000, weight: 4000 });
  tracker.add('cached', { weight: 4000 }).skip();
  work(100, 2, 100, file);
  expect(rate()).toBeCloseTo(100);
  expect(tracker.snapshot()).toMatchObject({ value: 7400, etaMs: 26_000 });
});

test('a group is not expected to end before its slowest child', () => {
  const { clock, tracker } = job({});
  const [quick, slow] = [tracker.add('quick', { total: 11 }), tracker.add('deep').add('slow', { total: 100 })];
  for (let second = 0; second <= 10; second++) {
    clock.advance(1000);
    for (const task of [quick, slow]) task.advance(second && 1);
  }
  expect(tracker.snapshot().etaMs).toBe(90_000);
});

test('an unknown ETA is absent', () => {
  const [fresh, endless, full] = [job(), job({}), job({ total: 10 })];
  fresh.tracker.advance();
  endless.work(10, 1);
  full.work(10, 1);
  expect([fresh, endless, full].map(({ tracker }) => 'etaMs' in tracker.snapshot())).toEqual([false, false, false]);
});
