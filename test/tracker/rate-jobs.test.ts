import { Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { describe, expect, test } from 'vitest';
import {
  erratic,
  etaFactorsOf,
  HOUR,
  MINUTE,
  noisy,
  randomOf,
  ratesOf,
  type Step,
  SWINGS,
  steady,
  swinging,
  times,
  worstFactor,
} from './rate-jobs.ts';

const SEEDS = [1, 2, 3, 4, 5];
const burst = steady(300, 0);
const quantile = (rates: number[], perSecond: number, share: number) =>
  rates.map((rate) => worstFactor([rate], perSecond)).sort((a, b) => a - b)[Math.floor(rates.length * share)];

describe.each(['tracker', 'group'] as const)('a %s', (shape) => {
  /** The rates after each step of `then`. */
  const after = (first: Step[], then: Step[]) => ratesOf([...first, ...then], shape).slice(first.length);

  describe.each([200, 1000, 10_000])('with a step each %i ms', (stepMs) => {
    test.each([
      ['a burst at the start', burst],
      ['a small burst at the start', steady(15, 0)],
      ['a burst in the middle', [...steady(30, stepMs), ...burst]],
      ['a burst that takes half a second', steady(500, 1)],
      ['a second burst', [...burst, ...steady(30, stepMs), ...burst]],
    ])('is within a factor of two from the fifth step after %s', (_name, before) => {
      expect(worstFactor(after(before, steady(30, stepMs)).slice(4), 1000 / stepMs)).toBeLessThan(2);
    });
  });

  test.each(SEEDS)('forgets a burst among noisy steps (%i)', (seed) => {
    const random = randomOf(seed);
    const rates = after([...erratic(100, 1000, random), ...burst], noisy(30, 1000, random));
    expect(worstFactor(rates.slice(4), 1)).toBeLessThan(2);
  });

  test('keeps a steady rate steady', () => {
    expect(worstFactor(after([], steady(100, 1000)), 1)).toBeCloseTo(1);
  });

  test.each(SEEDS)('keeps a noisy rate near its mean (%i)', (seed) => {
    const random = randomOf(seed);
    expect(worstFactor(after(steady(10, 1000), noisy(200, 1000, random)), 1)).toBeLessThan(1.5);
    expect(quantile(after(steady(10, 200), erratic(400, 200, random)), 5, 0.95)).toBeLessThan(1.5);
  });

  test('gives a job that really is fast its rate', () => {
    expect(worstFactor(after(steady(1000, 1), steady(2000, 1)), 1000)).toBeLessThan(1.15);
  });

  test('follows a job that slows down, at once or by degrees', () => {
    expect(worstFactor(after(steady(200, 100), steady(20, 1000)).slice(4), 1)).toBeLessThan(1.1);
    const slowing = times(100, (index) => [[100 * 1.03 ** index, 1]]);
    const factors = after([], slowing).map((rate, index) => (rate * (slowing[index] as Step)[0]) / 1000);
    expect(worstFactor(factors, 1)).toBeLessThan(2);
  });

  test('is back at its rate soon after a stall', () => {
    const rates = after([...steady(200, 100), [30_000, 1]], steady(100, 100));
    expect(worstFactor(rates.slice(40), 10)).toBeLessThan(2);
  });

  test('takes a hiccup for no more than it is', () => {
    const rates = after(steady(200, 100, 100), [...steady(5, 100, 10), ...steady(50, 100, 100)]);
    expect(worstFactor(rates, 1000)).toBeLessThan(1.2);
  });

  test.each([
    ['silence', [[2000, 100], ...steady(20, 10, 100)]],
    ['a trickle', [...steady(20, 100), ...steady(10, 20, 100)]],
  ] as [string, Step[]][])('gives the mean for bursts with %s between them', (_name, cycle) => {
    const sum = (part: 0 | 1) => cycle.reduce((total, step) => total + step[part], 0);
    const cycles = (count: number) => times(count, () => cycle);
    expect(worstFactor(after(cycles(3), cycles(10)), (1000 * sum(1)) / sum(0))).toBeLessThan(1.7);
  });

  test.each(SEEDS)('gives the mean where cached items keep coming (%i)', (seed) => {
    const random = randomOf(seed);
    const mixed = (count: number) => times(count, () => [[random() < 0.9 ? 0 : 1000, 1]]);
    expect(quantile(after(mixed(200), mixed(1000)), 10, 0.9)).toBeLessThan(2);
  });

  describe.each([3, 50, 1000])('after %i steps of ten seconds', (count) => {
    test.each([5 * MINUTE, HOUR, 10 * HOUR])('is within a factor of two five steps after %i ms of standby', (ms) => {
      const rates = after([...steady(count, 10_000), [ms, 1]], steady(30, 10_000));
      expect(worstFactor(rates.slice(4), 0.1)).toBeLessThan(2);
    });
  });

  test.each(SEEDS)("forgets an hour's standby among noisy steps (%i)", (seed) => {
    const random = randomOf(seed);
    const rates = after([...noisy(100, 10_000, random), [HOUR, 1]], noisy(30, 10_000, random));
    expect(worstFactor(rates.slice(4), 0.1)).toBeLessThan(2);
  });

  test.each([
    ['at once', steady(5000, 0)],
    ['over two seconds', steady(20, 100, 30)],
  ])('forgets a burst that comes %s, an hour into a job', (_name, cached) => {
    const rates = after([...steady(3600, 1000), ...cached], steady(60, 1000));
    expect(worstFactor(rates.slice(11), 1)).toBeLessThan(1.1);
  });

  test.each([0.1, 0.5, 1.5, 10])('follows a change to %d times the speed, an hour into a job', (speed) => {
    const rates = after(steady(3600, 1000), steady(600 * speed, 1000 / speed));
    expect(worstFactor(rates.slice(180 * speed), speed)).toBeLessThan(1.1);
  });
});

describe.each(Object.entries(SWINGS))('a six-hour job whose speed swings %s', (_name, speedAt) => {
  test.each([1000, 10_000])('stays within a tenth of its time left, with steps of %i ms', (stepMs) => {
    const factors = etaFactorsOf(swinging(6 * HOUR, stepMs, speedAt), HOUR, 5.5 * HOUR);
    expect(worstFactor(factors, 1)).toBeLessThan(1.1);
  });

  test.each([
    [0.25, 10],
    [0.5, 10],
    [2, 15],
  ])('shows a lasting change to %d times the speed within %i minutes', (speed, minutes) => {
    const steps = [...swinging(HOUR, 1000, speedAt), ...swinging(2 * HOUR, 1000 / speed, speedAt)];
    expect(worstFactor(etaFactorsOf(steps, HOUR + minutes * MINUTE, 2 * HOUR), 1)).toBeLessThan(1.15);
  });
});

test.each([
  ['fast', 1, 0],
  ['fast, with a burst to follow', 1, 300],
  ['slow', 20_000, 0],
])('a new phase after a %s one has its own ETA', (_name, firstStepMs, cached) => {
  const clock = createClock();
  const job = new Tracker('job', { total: 500, clock });
  const work = (count: number, stepMs: number) => {
    for (let step = 0; step < count; step++) {
      clock.advance(stepMs);
      job.advance();
    }
  };
  work(500, firstStepMs);
  job.update({ value: 0, total: cached + 105 });
  work(cached, 0);
  work(5, 1000);
  expect(job.snapshot().etaMs).toBe(100_000);
});
