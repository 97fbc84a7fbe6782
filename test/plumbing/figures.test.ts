import fc from 'fast-check';
import { Tracker } from 'gaugeline';
import { formatCount, renderGauge, renderTrackers } from 'gaugeline/plumbing';
import { createClock } from 'gaugeline/testing';
import { describe, expect, test } from 'vitest';
import { formatProgress } from '../../src/text/format.ts';
import { testDisplay } from '../support/test-display.ts';

const topRow = (tracker: Tracker) => renderTrackers(tracker.snapshot()).split('\n')[0] as string;
const percentOf = (tracker: Tracker) => Number(/(\d+)%/.exec(topRow(tracker))?.[1] ?? Number.NaN);

describe('counts', () => {
  test.each([
    [1_190_000, 1_200_000, undefined, '1.1M/1.2M'],
    [1_199_999, 1_200_000, 'bytes', '1.1/1.2 MB'],
    [1_200_000, 1_200_000, 'bytes', '1.2/1.2 MB'],
    [999_990, 1_000_000, undefined, '999.9k/1.0M'],
    [1_048_575, 1_048_576, 'bytes-iec', '0.9/1.0 MiB'],
    [0.97, 1, undefined, '0.9/1'],
    [1999.99, 2000, 'rows', '1,999.9/2,000 rows'],
  ])('%d of %d %s is %s', (value, total, unit, text) => {
    expect(formatProgress(value, total, unit)).toBe(text);
  });

  test('are equal only when the work is done', () => {
    const total = fc.double({ min: 1, max: 1e15, noNaN: true });
    const share = fc.double({ min: 0.9, max: 0.999_999, noNaN: true });
    fc.assert(
      fc.property(total, share, fc.constantFrom(undefined, 'bytes', 'bytes-iec'), (whole, part, unit) => {
        const [done, all] = formatProgress(whole * part, whole, unit).split(/[/ ]/);
        expect(done).not.toBe(all);
      }),
    );
  });

  test.each([
    ['files', 'file'],
    ['entries', 'entry'],
    ['hashes', 'hash'],
    ['images', 'image'],
    ['caches', 'cache'],
    ['processes', 'process'],
    ['lines of code', 'line of code'],
    ['test suites', 'test suite'],
    ['URLs', 'URL'],
    ['fps', 'fps'],
    ['pass', 'pass'],
    ['status', 'status'],
    ['px', 'px'],
  ])('one of the unit %s is 1 %s', (unit, one) => {
    expect([formatCount(1, unit), formatCount(21, unit)]).toEqual([`1 ${one}`, `21 ${unit}`]);
  });

  test("a map's count is of whole items", async () => {
    const job = new Tracker('job', { clock: createClock() });
    job.map([10, 8, 8], 'Get', (done, task) => {
      task.update({ value: done, total: 10 });
      return done < 10 ? new Promise(() => {}) : undefined;
    });
    await new Promise(setImmediate);
    expect(renderTrackers(job.snapshot())).toMatch(/Get .* 86% +1\/3/);
  });

  test('a summary says 1 file', () => {
    const copy = new Tracker('Copy', { total: 1, unit: 'files', clock: createClock() });
    copy.advance();
    copy.succeed();
    expect(topRow(copy)).toBe('✔ Copy  1 file');
  });
});

test('work that is at its total but for rounding error has no time left', () => {
  const clock = createClock();
  const job = new Tracker('job', { clock });
  const step = job.add('step', { total: 1 });
  for (let tenth = 0; tenth < 10; tenth++) {
    step.advance(0.1);
    clock.advance(200);
  }
  expect(renderTrackers(job.snapshot())).not.toContain('left');
});

describe("a group's ETA is no shorter than that of a child", () => {
  const secondsLeft = (row: string) => {
    const [, minutes = 0, seconds] = /(?:(\d+)m)?(\d+)s left/.exec(row) ?? [];
    return Number(minutes) * 60 + Number(seconds);
  };

  test.each([1, 60])('that has just begun, after %i others', (others) => {
    const clock = createClock();
    const root = new Tracker('root', { clock });
    const quick = Array.from({ length: others }, () => root.add('quick', { total: 10, weight: 100 }));
    const slow = root.add('slow', { total: 133 });
    for (const task of [...quick, slow]) task.advance(0);
    clock.advance(1000);
    for (const task of [...quick, slow]) task.advance();
    const rows = renderTrackers(root.snapshot()).split('\n');
    expect([rows[0], rows.at(-1)].map((row) => secondsLeft(row as string))).toEqual([132, 132]);
  });
});

describe("a group's percentage", () => {
  /** Three steps in turn, with a look at `top` at each point. */
  function threeSteps(group: Tracker, look: () => void) {
    for (const name of ['a', 'b', 'c']) {
      group.run(
        name,
        (step) => {
          look();
          step.advance(8);
          look();
        },
        { total: 10 },
      );
      look();
    }
  }

  test('gives way to a count while steps come one by one', () => {
    const { display, frame } = testDisplay();
    const job = display.progress('job');
    const seen = new Set<string>();
    threeSteps(job, () => seen.add((frame()[0] as string).slice(2).replace(/ +/, '  ')));
    expect([...seen]).toEqual(['job', 'job  1 done', 'job  2 done', 'job  3 done']);
    expect(job.snapshot().fraction).toBe(1);
  });

  test('gives way to a count when steps come and go beside a longer one, though no frame saw the first', () => {
    const job = new Tracker('Train');
    for (const epoch of job.track(Array(100).keys(), 'Epochs', { total: 100 })) {
      for (const _ of job.track([1], 'Batches'));
      if (epoch === 50) expect(topRow(job)).toMatch(/Train +51 done/);
    }
  });

  test('is absent from plain lines and gauges too', () => {
    const { display, terminal, clock } = testDisplay({}, { mode: 'plain' });
    const job = display.progress('job');
    job.run('a', () => {});
    job.run('b', (step) => {
      step.update({ value: 1, total: 4 });
      clock.advance(5000);
      expect(renderGauge(job.snapshot())).not.toContain('%');
    });
    expect(terminal.text()).toContain('job: running, 1 done, 5s so far; b: 25%');
  });

  test('is shown for steps that begin together, or that were counted beforehand', () => {
    const together = new Tracker('job');
    for (const name of ['a', 'b']) {
      together.run(name, (step) => new Promise(() => step.update({ total: 10 })));
    }
    const counted = new Tracker('job', { total: 3 });
    const seen: number[] = [];
    threeSteps(counted, () => seen.push(percentOf(counted)));
    expect([percentOf(together), seen]).toEqual([0, [0, 26, 33, 33, 60, 66, 66, 93, 100]]);
  });

  test('leaves out a step of unknown size until it ends', () => {
    const job = new Tracker('job', { total: 2 });
    const seen = new Set<string>();
    for (const name of ['one', 'two']) {
      job.run(name, (step) => threeSteps(step, () => seen.add(`${percentOf(job)}% ${/\d\/2/.exec(topRow(job))}`)));
    }
    expect([...seen]).toEqual(['0% 0/2', '50% 1/2']);
  });

  test('waits out a small discovery, and gives way to counts after a large one', () => {
    const { display, frame } = testDisplay();
    const job = display.progress('job');
    const add = (count: number) => Array.from({ length: count }, () => job.add('file'));
    for (const file of add(100).slice(0, 50)) file.succeed();
    frame();
    const before = percentOf(job);
    add(5);
    expect([before, percentOf(job)]).toEqual([50, 50]);
    add(95);
    expect(topRow(job)).toMatch(/job +50 done, 150 waiting$/);
    expect(job.snapshot()).toMatchObject({ fraction: 0.25 });
    job.update({ total: 200 });
    expect(percentOf(job)).toBe(25);
  });

  test('falls when work is taken back', () => {
    const job = new Tracker('job');
    const file = job.add('file', { total: 10, value: 8 });
    file.advance(0);
    const before = percentOf(job);
    file.update({ value: 2 });
    expect([before, percentOf(job)]).toEqual([80, 20]);
  });

  test('never falls as trackers are added anywhere in a tree', () => {
    const steps = fc.array(fc.tuple(fc.constantFrom('add', 'advance', 'succeed', 'fail'), fc.nat()), {
      size: 'medium',
    });
    fc.assert(
      fc.property(steps, fc.constantFrom(undefined, 3), (plan, total) => {
        const { display, clock } = testDisplay({}, { mode: 'off' });
        const root = display.progress('root', { total });
        const all = [root.add('first', { total: 3 })];
        let highest = 0;
        for (const [action, pick] of plan) {
          const tracker = all[pick % all.length] as Tracker;
          if (action === 'add') all.push((pick % 3 === 0 ? root : tracker).add('task', { total: 3 }));
          else tracker[action]();
          clock.advance(80);
          const percent = percentOf(root);
          if (Number.isNaN(percent)) continue;
          expect(percent).toBeGreaterThanOrEqual(highest);
          highest = percent;
        }
      }),
      { numRuns: 200 },
    );
  });
});

describe('fields', () => {
  function training() {
    const train = new Tracker('Train', { total: 10, clock: createClock() });
    train.update({ value: 5, fields: { loss: 0.041_234_567, set: 'a\nb', best: true } });
    return train;
  }

  test('are on the row, the gauge and the summary', () => {
    const train = training();
    expect(topRow(train)).toMatch(/50% +5\/10 +loss=0\.04123 set=a b best=true$/);
    expect(renderGauge(train.snapshot())).toMatch(/Train loss=0\.04123 set=a b best=true$/);
    train.succeed();
    expect(topRow(train)).toBe('✔ Train  5/10  loss=0.04123 set=a b best=true');
  });

  test('are open to columns and templates', () => {
    const snapshot = training().snapshot();
    expect(renderTrackers(snapshot, { columns: ['name', (task) => task.fields?.best] })).toBe('⠋ Train  true');
    const template = [{ type: 'best' }, { type: 'epoch', default: '-', kerning: 1 }];
    expect(renderTrackers(snapshot, { template })).toBe('true -');
  });

  test('are in plain lines, and on a row without a total', () => {
    const plain = testDisplay({}, { mode: 'plain' });
    const live = testDisplay();
    for (const { display } of [plain, live]) display.progress('Train').update({ fields: { loss: 0.04 } });
    plain.clock.advance(10_000);
    expect(plain.terminal.text()).toBe('Train: running, 10s so far, loss=0.04');
    expect(live.frame()).toEqual(['⠙ Train  loss=0.04']);
  });
});
