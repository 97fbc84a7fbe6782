import { readFileSync } from 'node:fs';
import { Tracker, type TrackerSnapshot } from 'gaugeline';
import { reportTo } from 'gaugeline/bullmq';
import { createClock } from 'gaugeline/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { JobRow } from '../../src/bullmq/job-row.ts';
import { writeProgress } from '../../src/bullmq/write-progress.ts';
import { hostOf } from '../../src/relay/mirror.ts';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { testDisplay } from '../support/test-display.ts';
import { outline } from './support.ts';

/** A job's row. `show` gives it a tracker, or progress as it is stored. */
function testRow(clock = createClock()) {
  const queue = new Tracker('queue', { clock });
  const row = new JobRow(hostOf(queue), '7', 'job');
  const show = (source: Tracker | string) => {
    row.showProgress(typeof source === 'string' ? source : JSON.stringify(writeProgress(nodeOf(source))));
    return queue.snapshot().children[0] as TrackerSnapshot;
  };
  return { show, rows: () => outline(queue.snapshot()) };
}

describe('reportTo', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());
  const testJob = (send = async () => {}) => ({
    name: 'job',
    updateProgress: vi.fn<(progress) => Promise<void>>(send),
  });
  const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

  test('returns or throws what the work does, and sends nothing for a quick success', async () => {
    const job = testJob();
    expect(await reportTo(job, (task) => task.run('Step', () => 42))).toBe(42);
    expect(job.updateProgress).not.toHaveBeenCalled();
    const error = new Error('no disk');
    await expect(reportTo(job, (task) => task.run('Step', () => Promise.reject(error)))).rejects.toBe(error);
    expect(job.updateProgress.mock.calls).toMatchObject([
      [{ gaugeline: 1, task: { state: 'failed', children: [{ name: 'Step', message: 'no disk' }] } }],
    ]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('sends three updates a second, none while nothing changes, and the ending', async () => {
    const job = testJob();
    const result = reportTo(job, async (task) => {
      for (let step = 0; step < 300; step++) {
        task.advance();
        await wait(10);
      }
      await wait(5000);
    });
    await vi.advanceTimersByTimeAsync(7900);
    expect(job.updateProgress).toHaveBeenCalledTimes(10);
    await vi.advanceTimersByTimeAsync(200);
    await result;
    expect(job.updateProgress).toHaveBeenCalledTimes(11);
    expect(job.updateProgress.mock.lastCall?.[0].task).toMatchObject({ state: 'succeeded', value: 300 });
  });

  test.each([
    ['rejects', () => Promise.reject(new Error('away')), 5],
    ['throws', () => JSON.parse(''), 5],
    ['never answers', () => new Promise<void>(() => {}), 1],
  ])('lets the job succeed when sending %s', async (_how, send, attempts) => {
    const job = testJob(send);
    const result = reportTo(job, () => wait(1200).then(() => 'result'));
    await vi.advanceTimersByTimeAsync(2200);
    expect(await result).toBe('result');
    expect(job.updateProgress).toHaveBeenCalledTimes(attempts);
  });

  test('names a mistake in its arguments', async () => {
    await expect(reportTo({ name: 'job' }, () => {})).rejects.toMatchObject({ code: 'ERR_NOT_A_JOB' });
    await expect(reportTo(testJob(), 'work')).rejects.toMatchObject({ code: 'ERR_INVALID_OPTION' });
  });
});

test('a job that completes does not give its last percentage as its result', () => {
  const { display, terminal } = testDisplay({}, { mode: 'plain' });
  const queue = display.progress('queue', { total: 2 });
  const row = new JobRow(hostOf(queue), '7', 'job');
  row.showProgress('50');
  row.complete();
  expect(terminal.text()).toBe('queue > job #7: done');
  expect(queue.value).toBe(1);
});

describe('the progress format', () => {
  test('version 1 still opens', () => {
    const { show, rows } = testRow();
    const row = show(readFileSync(new URL('fixtures/progress-v1.json', import.meta.url), 'utf8'));
    expect(rows()).toEqual([
      'clip.mov #7 running 42%',
      '  Probe succeeded 1080p',
      '  Encode running 19%',
      '    Part 8 running 50%',
      '    Part 9 failed bad frame',
      '  Upload pending',
    ]);
    expect(row).toMatchObject({ detail: 'attempt 2', fields: { crf: 23 } });
    expect(row.children[1]).toMatchObject({ value: 7.5, total: 40, weight: 2 });
    expect(row.children[1].children).toMatchObject([{ value: 30, unit: 'frames' }, { output: ['decoder: error 5'] }]);
  });

  test('carries changes, removals, pauses and restarts', () => {
    const { show, rows } = testRow();
    const task = new Tracker('job', { detail: 'first' });
    const [fetch, build, spare] = ['Fetch', 'Build', 'Spare'].map((name) => task.add(name, { total: 4 }));
    fetch.fail('timeout');
    build.add('Part').succeed();
    build.succeed();
    show(task);
    expect(rows()).toEqual([
      'job #7 running 33%',
      '  Fetch failed timeout',
      '  Build succeeded',
      '    Part succeeded',
      '  Spare pending',
    ]);
    spare.remove();
    fetch.restart();
    fetch.advance(2);
    fetch.pause();
    task.update({ detail: null });
    expect(show(task).detail).toBeUndefined();
    expect(rows()).toEqual(['job #7 running 75%', '  Build succeeded', '    Part succeeded', '  Fetch paused']);
  });

  test.each([
    ['counts', () => 1],
    ['weights', (index: number) => index + 1],
  ])('keeps the fraction of a large group with %s, in a small update', (_kind, weightOf) => {
    const task = new Tracker('job');
    const { show } = testRow();
    const parts = Array.from({ length: 2000 }, (_, index) =>
      task.add('x'.repeat(5000), { total: 2, weight: weightOf(index) }),
    );
    for (const done of [0, 700, 1500]) {
      for (const part of parts.slice(0, done)) part.succeed();
      parts[done].advance();
      expect(show(task).fraction).toBeCloseTo(task.fraction as number, 9);
      expect(JSON.stringify(writeProgress(nodeOf(task))).length).toBeLessThan(1000);
    }
  });

  test('stays small for a wide and deep tree with long texts', () => {
    const grow = (parent: Tracker, depth: number) => {
      for (let index = 0; index < 6 && depth > 0; index++) {
        grow(parent.add('n'.repeat(999), { detail: 'd'.repeat(999) }), depth - 1);
      }
    };
    const task = new Tracker('job');
    grow(task, 4);
    expect(JSON.stringify(writeProgress(nodeOf(task))).length).toBeLessThan(6100);
    expect(testRow().show(task).children).toHaveLength(6);
  });

  test('does not count the work of a step twice when it loses its row', () => {
    const clock = createClock();
    const task = new Tracker('job', { clock });
    const { show } = testRow(clock);
    const parts = Array.from({ length: 40 }, () => task.add('Part', { total: 4 }));
    for (const part of parts.slice(0, 20)) {
      part.update({ value: 0 });
      for (let step = 0; step < 4; step++) {
        show(task);
        clock.advance(250);
        part.advance();
      }
      part.succeed();
    }
    expect(show(task).rate).toBeCloseTo(1, 1);
  });

  test('takes what it can from a tree that is wrong, and no more than a hundred steps', () => {
    const { show, rows } = testRow();
    const stored = (task) => JSON.stringify({ gaugeline: 1, task });
    for (const json of ['{', 'null', stored(null), stored([]), stored({ name: 'x'.repeat(70_000) })]) show(json);
    expect(rows()).toEqual(['job #7 running']);
    const children = [
      null,
      { name: 'no id' },
      { id: 'row' },
      { id: 'a', name: 'A', value: {}, parent: 'b' },
      { id: 'a' },
    ];
    show(stored({ name: 'job', state: 'failed', others: 'many', children }));
    expect(rows()).toEqual(['job #7 running 0%', '  A running']);
    expect(show(stored({ children: Array.from({ length: 1000 }, (_, id) => ({ id })) })).children).toHaveLength(99);
  });
});
