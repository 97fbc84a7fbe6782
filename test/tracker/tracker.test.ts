import fc from 'fast-check';
import { Tracker, type TrackerSnapshot } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { describe, expect, test, vi } from 'vitest';

const statesOf = (snapshot: TrackerSnapshot): string[] => [snapshot.state, ...snapshot.children.flatMap(statesOf)];

describe('states', () => {
  test('a tracker waits until it or a child moves, and its total does not end it', () => {
    const root = new Tracker('root');
    const child = root.add('child', { total: 2 });
    root.add('other');
    child.update({ detail: 'soon' });
    expect(statesOf(root.snapshot())).toEqual(['pending', 'pending', 'pending']);
    child.advance(2);
    expect(statesOf(root.snapshot())).toEqual(['running', 'running', 'pending']);
  });

  test.each([
    ['succeed', 'succeeded', 1],
    ['warn', 'warned', 1],
    ['skip', 'skipped', 1],
    ['fail', 'failed', 0.25],
    ['cancel', 'cancelled', 0.25],
  ] as const)('%s ends it for good', (method, state, fraction) => {
    const tracker = new Tracker('job', { total: 4, value: 1 });
    tracker[method]('why');
    const ended = tracker.snapshot();
    tracker.advance();
    tracker.update({ name: 'x', value: 3, total: 9 });
    tracker.pause();
    tracker.fail('late');
    tracker.add('late').succeed();
    expect(ended).toMatchObject({ state, fraction, message: 'why' });
    expect(tracker.snapshot()).toEqual(ended);
  });

  test('disposing cancels only what is unfinished', () => {
    const [open, done] = [new Tracker('a'), new Tracker('b')];
    done.succeed();
    open[Symbol.dispose]();
    done[Symbol.dispose]();
    expect([open.state, done.state]).toEqual(['cancelled', 'succeeded']);
  });

  test("a parent's success does not pass to unfinished children", () => {
    const root = new Tracker('root');
    root.add('full', { total: 1 }).advance();
    root.add('half', { total: 2 }).advance();
    root.add('never');
    root.succeed();
    expect(statesOf(root.snapshot())).toEqual(['succeeded', 'succeeded', 'cancelled', 'cancelled']);
  });

  test('pausing a group pauses what runs in it', () => {
    const root = new Tracker('root');
    const [first, second] = [root.add('a'), root.add('b')];
    root.add('c');
    first.advance();
    root.pause();
    second.advance();
    expect(statesOf(root.snapshot())).toEqual(['paused', 'paused', 'paused', 'pending']);
    root.resume();
    expect(statesOf(root.snapshot())).toEqual(['running', 'running', 'running', 'pending']);
  });
});

describe('odd numbers', () => {
  test.each([Number.NaN, -1, Infinity, null, undefined, '', 'many'])('a total of %s is unknown', (total) => {
    expect(new Tracker('job', { total }).snapshot()).not.toHaveProperty('fraction');
  });

  test('numeric strings and bigints count, and all else is ignored', () => {
    const tracker = new Tracker('job', { total: '200' });
    for (const amount of ['10', 40n, Number.NaN, Infinity, -Infinity, null, 'x', {}, Symbol('s'), []])
      tracker.advance(amount as never);
    expect([tracker.value, tracker.fraction]).toEqual([50, 0.25]);
    tracker.advance(-80);
    expect(tracker.value).toBe(0);
    tracker.advance(1e308);
    tracker.advance(1e308);
    expect([tracker.value, tracker.fraction]).toEqual([1e308, 1]);
  });

  test('anything can be a name or a reason', () => {
    const tracker = new Tracker(Object.create(null));
    tracker.fail(Object.create(null));
    expect(tracker.snapshot()).toMatchObject({ name: '[object]', message: '[object]' });
  });
});

describe('groups', () => {
  test('are the weighted mean of their children', () => {
    const root = new Tracker('root');
    root.add('heavy', { total: 10, weight: 3 }).advance(5);
    root.add('unknown').advance(99);
    expect(root.fraction).toBe(0.375);
  });

  test('with a total do not fall back as children are found', () => {
    const root = new Tracker('root', { total: 4 });
    root.add('a').succeed();
    const before = root.fraction;
    root.add('b');
    expect([before, root.fraction]).toEqual([0.25, 0.25]);
  });

  test.each([3, 9, 10, 49])('of %i finished children are exactly 1', (count) => {
    const root = new Tracker('root');
    for (const child of Array.from({ length: count }, () => root.add('child', { weight: 0.1 }))) child.succeed();
    expect(root.fraction).toBe(1);
  });

  test('stay below 1 while any child does', () => {
    const root = new Tracker('root');
    root.add('huge', { weight: 1e30 }).succeed();
    root.add('tiny');
    expect(root.fraction).toBeLessThan(1);
  });

  test('nest 1,000 deep and no deeper', () => {
    const root = new Tracker('root');
    let leaf = root;
    for (let depth = 1; depth < 1000; depth++) leaf = leaf.add('step');
    expect(() => leaf.add('one more')).toThrow(expect.objectContaining({ code: 'ERR_TREE_TOO_DEEP' }));
    leaf.succeed();
    expect(root.snapshot().fraction).toBe(1);
    root.cancel();
  });

  test('match a sum from scratch after any changes', () => {
    const fromScratch = (node: TrackerSnapshot): number => {
      if (['succeeded', 'warned', 'skipped'].includes(node.state)) return 1;
      if (node.children.length === 0 || node.hasOwnValue) return node.fraction ?? 0;
      const sum = (of: (child: TrackerSnapshot) => number) =>
        node.children.reduce((total, child) => total + of(child), 0);
      const whole = Math.max(
        node.total ?? 0,
        sum((child) => child.weight ?? 1),
      );
      return whole && sum((child) => (child.weight ?? 1) * fromScratch(child)) / whole;
    };
    const actions = [
      'add',
      'add',
      'add',
      'advance',
      'advance',
      'total',
      'read',
      'succeed',
      'fail',
      'skip',
      'pause',
      'resume',
      'remove',
    ] as const;
    const steps = fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat(), fc.nat(12)), { maxLength: 80, size: 'max' });
    fc.assert(
      fc.property(steps, (plan) => {
        const root = new Tracker('root', { clock: createClock() });
        const all = [root];
        for (const [action, pick, amount] of plan) {
          const tracker = all[pick % all.length] as Tracker;
          if (action === 'add') all.push(tracker.add('child', { total: amount, weight: amount / 3 }));
          else if (action === 'advance') tracker.advance(amount - 2);
          else if (action === 'total') tracker.update({ total: amount });
          else if (action === 'read') void tracker.fraction;
          else if (tracker !== root) tracker[action]();
        }
        const snapshot = root.snapshot();
        expect(root.fraction ?? 0).toBeCloseTo(fromScratch(snapshot), 12);
        expect(JSON.parse(JSON.stringify(snapshot))).toEqual(snapshot);
      }),
      { numRuns: 500 },
    );
  });
});

test('subscribers hear of every change below, until they leave', () => {
  const root = new Tracker('root');
  const child = root.add('child', { total: 4 });
  child.advance();
  const fractions: unknown[] = [];
  const other = vi.fn();
  const stop = root.subscribe((tracker) => fractions.push(tracker.fraction));
  const stopOther = root.subscribe(other);
  stopOther();
  stopOther();
  child.advance();
  child.succeed();
  stop();
  root.succeed();
  expect(fractions).toEqual([0.5, 1]);
  expect(other).not.toHaveBeenCalled();
});

describe('rounding error', () => {
  test.each([
    [10, 0.1, 1],
    [49, 1 / 49, 1],
    [3, 0.1, 0.3],
    [3, 1, 0.1 * 3 * 10],
    [1e6, 0.1, 1e5],
  ])('does not keep %i steps of %f from a total of %f', (steps, amount, total) => {
    const job = new Tracker('job', { total });
    for (let step = 1; step < steps; step++) job.advance(amount);
    expect(job.fraction).toBeLessThan(1);
    job.advance(amount);
    expect([job.value, job.fraction]).toEqual([total, 1]);
  });

  test('nor the weights of a group', () => {
    const job = new Tracker('job', { total: 0.8 });
    for (const weight of [0.7, 0.1]) job.add('part', { weight }).succeed();
    expect([job.value, job.total, job.fraction]).toEqual([0.8, 0.8, 1]);
  });

  test('is not a missing byte', () => {
    expect(new Tracker('job', { total: 1e12, value: 1e12 - 1 }).fraction).toBeLessThan(1);
  });
});

test('a unit can be given later', () => {
  const job = new Tracker('job');
  job.update({ unit: 'bytes' });
  expect(job.snapshot().unit).toBe('bytes');
  expect(() => job.update({ unit: 5 as never })).toThrow('"unit"');
});

test('fields are merged, and stay plain JSON', () => {
  const job = new Tracker('job', { fields: { loss: 0.5, epoch: 1, best: true } });
  const before = job.snapshot();
  job.update({ fields: { loss: Number.NaN, epoch: undefined, best: null, seen: 10n } });
  expect([before.fields, job.snapshot().fields]).toEqual([
    { loss: 0.5, epoch: 1, best: true },
    { loss: 'NaN', epoch: 1, seen: '10' },
  ]);
  job.update({ fields: null });
  expect(job.snapshot()).not.toHaveProperty('fields');
  expect(() => job.update({ fields: 'loss' as never })).toThrow('"fields"');
});
