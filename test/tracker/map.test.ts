import { getEventListeners } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { Tracker } from 'gaugeline';
import { describe, expect, test, vi } from 'vitest';
import { pipe, testDisplay } from '../support/test-display.ts';

const boom = new Error('boom');
const range = (length) => Array.from({ length }, (_, index) => index);
const rowsOf = (tracker) => tracker.snapshot().children.map(({ name, state }) => `${name} ${state}`);

/** Work that ends when the test says so. */
function byHand() {
  const open = new Map();
  const work = (item, task) => new Promise((resolve, reject) => open.set(item, { resolve, reject, task }));
  return { open, work };
}

test('gives the results in order, runs no more than it may, and ends after the work', async () => {
  const job = new Tracker('job');
  const { open, work } = byHand();
  const results = job.map(['a', 'b', 'c'], work, { concurrency: 2 });
  await turn();
  expect(rowsOf(job)).toEqual(['a running', 'b running']);
  open.get('b').resolve('B');
  await turn();
  open.get('c').resolve('C');
  open.get('a').task.update({ total: 2, value: 1 });
  await turn();
  expect([rowsOf(job), job.state, job.value, job.total]).toEqual([['a running'], 'running', 2.5, 3]);
  open.get('a').resolve('A');
  expect([await results, rowsOf(job), job.state, job.value]).toEqual([['A', 'B', 'C'], [], 'succeeded', 3]);
});

test('takes an async source, promises, synchronous work and nothing at all', async () => {
  const job = new Tracker('job');
  async function* source() {
    yield* 'xy';
  }
  expect(await job.map(source(), 'source', (item, _task, index) => item + index)).toEqual(['x0', 'y1']);
  expect(await job.map([Promise.resolve(1), 2], 'promises', (item) => item * 2, { weight: 5 })).toEqual([2, 4]);
  expect(await job.map([], 'nothing', () => 1)).toEqual([]);
  expect(job.snapshot().children).toMatchObject([
    { state: 'succeeded', value: 2, total: 2 },
    { state: 'succeeded', weight: 5 },
    { state: 'succeeded' },
  ]);
});

test('running and failed items have rows, and the rest are counted', async () => {
  const { display, frame } = testDisplay({ columns: 70 });
  const { open, work } = byHand();
  const options = { concurrency: 2, stopOnError: false, label: (item) => `file ${item}` };
  const results = display.map(
    range(100),
    'Fetch',
    (item, task) => (item < 40 || item > 42 ? 0 : work(item, task)),
    options,
  );
  await turn();
  open.get(40).reject(boom);
  await turn();
  const [top, ...rows] = frame();
  expect(top).toMatch(/Fetch .* 40% +40\/100/);
  expect(rows).toEqual([
    expect.stringMatching(/^├ ✖ file 40 +boom$/),
    expect.stringMatching(/^├ . file 41$/),
    expect.stringMatching(/^├ . file 42$/),
    '└ … 40 done, 57 waiting',
  ]);
  open.get(42).reject('second');
  open.get(41).resolve();
  await expect(results).rejects.toMatchObject({ name: 'AggregateError', errors: [boom, 'second'] });
  expect(frame().map((row) => row.replace(/ +/g, ' '))).toEqual([
    '✖ Fetch 2 of 100 failed',
    '├ ✖ file 40 boom',
    '├ ✖ file 42 second',
    '└ … 98 done',
  ]);
});

test.each(['live', 'plain'] as const)('a large success is a short summary in %s mode', async (mode) => {
  const { display, frame } = testDisplay({}, { mode });
  await display.map(range(5000), 'Hash', async () => {}, { unit: 'files' });
  expect(frame().at(-1)).toMatch(/Hash.* (5,000|5k|5.0k) files/);
  expect(frame().length).toBeLessThanOrEqual(mode === 'live' ? 1 : 31);
});

test('keeps only the few items that are running', async () => {
  const job = new Tracker('job');
  let most = 0;
  await job.map(range(2000), async () => {
    most = Math.max(most, job.snapshot().children.length);
  });
  expect(most).toBeLessThan(5);
});

describe('after many items that ended at once', () => {
  const afterQuickOnes = (job, last, options = {}) =>
    job.map(range(51), async (item, task) => (item < 50 ? item : last(task)), options);

  test('one that waits, uses its task or throws has its row', async () => {
    const job = new Tracker('job');
    const waits = () => turn().then(() => rowsOf(job));
    expect((await afterQuickOnes(job, waits))[50]).toEqual(['50 running']);
    job.restart();
    const usesTask = (task) => [task instanceof Tracker, task.name, rowsOf(job), task.warn('hm')];
    expect((await afterQuickOnes(job, usesTask))[50]).toEqual([true, '50', ['50 running'], undefined]);
    expect([rowsOf(job), job.value]).toEqual([['50 warned'], 51]);
    job.restart();
    await expect(
      job.map(range(99), (item) => JSON.parse(item === 50 ? '' : '0'), { concurrency: 1 }),
    ).rejects.toThrow();
    expect([rowsOf(job), job.value]).toEqual([['50 failed'], 50]);
  });

  test('one that fails is retried, and the work is called no more often than that', async () => {
    const last = vi.fn(() => 'second').mockRejectedValueOnce(boom);
    expect(await afterQuickOnes(new Tracker(), last, { retries: 3 })).toEqual([...range(50), 'second']);
    expect(last).toHaveBeenCalledTimes(2);
  });

  test('a task that is looked at later has succeeded', async () => {
    const tasks = await new Tracker().map(range(20), (_item, task) => [task]);
    expect(tasks.map(([task]) => `${task?.name} ${task?.state}`)).toEqual(range(20).map((item) => `${item} succeeded`));
  });
});

test('an item that warns keeps its row, and one that skips is counted', async () => {
  const job = new Tracker('job');
  await job.map(['warn', 'skip'] as const, (ending, task) => task[ending]('why'));
  expect([rowsOf(job), job.snapshot().segments?.skipped]).toEqual([['warn warned'], 0.5]);
});

test('the first error rejects at once, cancels the others and closes the source', async () => {
  const job = new Tracker('job');
  const { open, work } = byHand();
  let isClosed = false;
  function* source() {
    try {
      yield* 'abc';
    } finally {
      isClosed = true;
    }
  }
  const results = job.map(source(), work, { concurrency: 2 });
  await turn();
  const { signal } = open.get('b').task;
  open.get('a').reject(boom);
  await expect(results).rejects.toBe(boom);
  open.get('b').reject(signal.reason);
  await turn();
  expect([job.state, rowsOf(job), signal.aborted, isClosed]).toEqual([
    'failed',
    ['a failed', 'b cancelled'],
    true,
    true,
  ]);
});

test('a source or a label that throws fails the whole', async () => {
  function* source() {
    yield 1;
    throw boom;
  }
  const job = new Tracker('job');
  const label = () => Array.from(source()).join();
  await expect(job.map(source(), 'source', () => {}, { stopOnError: false })).rejects.toBe(boom);
  await expect(job.map([1], 'label', () => {}, { label })).rejects.toBe(boom);
  expect(rowsOf(job)).toEqual(['source failed', 'label failed']);
});

test.each(['signal', 'parent'])('stops when its %s says so', async (who) => {
  const job = new Tracker('job');
  const controller = new AbortController();
  const { open, work } = byHand();
  const results = job.map(range(9), 'all', work, { concurrency: 1, signal: controller.signal });
  await turn();
  if (who === 'signal') controller.abort();
  else job.cancel();
  await expect(results).rejects.toMatchObject({ name: 'AbortError' });
  expect([rowsOf(job), open.get(0).task.signal.aborted]).toEqual([['all cancelled'], true]);
  await expect(job.map([5], 'late', work, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect([open.size, getEventListeners(controller.signal, 'abort')]).toEqual([1, []]);
});

test('retries each item by itself', async () => {
  const tries = [0, 0];
  const work = async (item) => (++tries[item] <= item ? Promise.reject(boom) : item);
  expect([await new Tracker().map([0, 1], work, { retries: 1 }), tries]).toEqual([
    [0, 1],
    [1, 2],
  ]);
});

test('inside run it leaves the ending to the function, and counts on from earlier work', async () => {
  const job = new Tracker('job', { value: 4 });
  await job.run(async () => {
    await job.map('ab', () => {});
    await job.map('cde', () => {});
    expect([job.state, job.value, job.total]).toEqual(['running', 9, 9]);
  });
});

test('mistakes throw at the call, before anything is shown', () => {
  const { stream, lines } = pipe();
  const { display } = testDisplay({}, { stream, mode: 'json' });
  for (const options of [{ concurrency: 0 }, { label: 'name' }, { retries: -1 }, { signal: true }]) {
    expect(() => display.map([1], 'x', () => {}, options as never)).toThrow(`"${Object.keys(options)}"`);
  }
  expect(() => display.map(5 as never, 'x', () => {})).toThrow('map() needs an iterable');
  expect(() => display.map([1], 'x', undefined as never)).toThrow('"work"');
  expect(lines()).toEqual([]);
});
