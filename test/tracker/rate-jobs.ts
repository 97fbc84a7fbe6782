// Simulated jobs for the rate estimator.
import { Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { nodeOf } from '../../src/tracker/tracker.ts';

/** A wait, and then some work. */
export type Step = [waitMs: number, work: number];

export const times = (count: number, step: (index: number) => Step[]): Step[] =>
  Array.from({ length: count }, (_, index) => step(index)).flat();

export const steady = (count: number, waitMs: number, work = 1): Step[] => times(count, () => [[waitMs, work]]);

/** Numbers from 0 to 1, the same for the same seed. */
export function randomOf(seed: number): () => number {
  let state = seed * 7919;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Waits from half to one and a half times the mean. */
export const noisy = (count: number, meanMs: number, random: () => number): Step[] =>
  times(count, () => [[meanMs * (0.5 + random()), 1]]);

/** Waits as between independent arrivals: mostly short, and now and then several times the mean. */
export const erratic = (count: number, meanMs: number, random: () => number): Step[] =>
  times(count, () => [[-meanMs * Math.log(random()), 1]]);

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** Speeds from half to one and a half times the mean, by the time since the start. */
export const SWINGS = {
  'smoothly, once a minute': (ms: number) => 1 + Math.sin((2 * Math.PI * ms) / MINUTE) / 2,
  'up one minute and down the next': (ms: number) => (ms % (2 * MINUTE) < MINUTE ? 1.5 : 0.5),
};

/** Steps that take `meanMs` at a speed of 1. */
export function swinging(forMs: number, meanMs: number, speedAt: (ms: number) => number): Step[] {
  const steps: Step[] = [];
  for (let ms = 0; ms < forMs; ms += meanMs / speedAt(ms)) steps.push([meanMs / speedAt(ms), 1]);
  return steps;
}

/** The time left divided by the true one, as read each second from `fromMs` on, also between steps. */
export function etaFactorsOf(steps: Step[], fromMs: number, toMs: number): number[] {
  const clock = createClock();
  const job = new Tracker('job', { total: steps.length, clock });
  job.advance(0);
  const endMs = steps.reduce((sum, [waitMs]) => sum + waitMs, 0);
  const factors: number[] = [];
  let [nowMs, stepAt, readAt] = [0, 0, fromMs];
  const moveTo = (ms: number) => {
    clock.advance(ms - nowMs);
    nowMs = ms;
  };
  for (const [waitMs] of steps) {
    stepAt += waitMs;
    for (; readAt < Math.min(stepAt, toMs); readAt += 1000) {
      moveTo(readAt);
      factors.push((nodeOf(job).view().etaMs ?? Number.NaN) / (endMs - readAt));
    }
    moveTo(stepAt);
    job.advance();
  }
  return factors;
}

/** The rate that is shown after each step. As a `group`, each step is a child that ends. */
export function ratesOf(steps: Step[], shape: 'tracker' | 'group' = 'tracker'): number[] {
  const clock = createClock();
  const job = new Tracker('job', { total: 1e12, clock });
  job.advance(0);
  return steps.map(([waitMs, work]) => {
    const child = shape === 'group' ? job.add('item', { weight: work }) : undefined;
    child?.advance(0);
    clock.advance(waitMs);
    if (child) child.succeed();
    else job.advance(work);
    return nodeOf(job).view().rate ?? Number.NaN;
  });
}

/** The largest factor by which any of the rates misses the true one. */
export const worstFactor = (rates: number[], perSecond: number): number =>
  Math.max(...rates.map((rate) => Math.max(rate / perSecond, perSecond / rate)));
