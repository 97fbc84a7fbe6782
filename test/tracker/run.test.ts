import { execFile } from 'node:child_process';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { expect, test, vi } from 'vitest';
import { nodeArgs, ROOT } from '../support/pty.ts';
import { testDisplay } from '../support/test-display.ts';

const boom = new Error('boom');

test('a retry has the same row, which shows the attempt and the wait', async () => {
  const { display, frame, clock } = testDisplay({ columns: 90 });
  let finish: (value: string) => void = () => {};
  const work = vi
    .fn(() => new Promise<string>((resolve) => (finish = resolve)))
    .mockImplementationOnce(() => Promise.reject(boom));
  const result = display.progress('Install').run('Fetch', work, { retries: 2, retryDelayMs: 3000 });
  await turn();
  expect(frame().slice(1)).toEqual([expect.stringMatching(/Fetch +attempt 2 of 3 in 3s \(boom\)$/)]);
  clock.advance(2000);
  expect(frame()[1]).toContain('attempt 2 of 3 in 1s');
  await turn();
  expect(work).toHaveBeenCalledTimes(1);
  clock.advance(900);
  await turn();
  expect(frame()[1]).toMatch(/Fetch +attempt 2 of 3 +3s$/);
  finish('got it');
  expect([await result, frame().slice(1)]).toEqual(['got it', [expect.stringMatching(/^└ ✔ Fetch +done in [\d.]+s$/)]]);
});

test('the time is that of all attempts and waits, and the rate that of the last', async () => {
  const clock = createClock();
  const job = new Tracker('job', { clock, total: 1000 });
  let rate: number | undefined;
  const work = vi.fn(() => {
    job.update({ value: 500 });
    clock.advance(1000);
    job.advance(10);
    rate = job.snapshot().rate;
  });
  work.mockImplementationOnce(() => {
    clock.advance(600);
    throw boom;
  });
  const result = job.run(work, { retries: 1, retryDelayMs: 1000 });
  clock.advance(1000);
  await result;
  expect(job.snapshot().elapsedMs).toBe(2600);
  expect(rate).toBeCloseTo(10);
});

test('each attempt starts at zero, and the last error is the failure', () => {
  const job = new Tracker('job', { total: 4 });
  const seen: unknown[] = [];
  const work = (step: Tracker) => {
    seen.push([step.value, step.snapshot().children.length]);
    step.add('part').succeed();
    throw new Error(`error ${seen.length}`);
  };
  expect(() => job.run(work, { retries: 2 })).toThrow('error 3');
  expect(seen).toEqual(Array(3).fill([0, 0]));
  expect(job.snapshot()).toMatchObject({ state: 'failed', message: 'error 3' });
  expect(job.snapshot()).not.toHaveProperty('detail');
});

test('synchronous work stays so through any number of retries, unless there is a delay', async () => {
  let left = 20_000;
  const work = () => {
    if (left-- > 0) throw boom;
    return 'done';
  };
  expect(new Tracker().run(work, { retries: Infinity })).toBe('done');
  await expect(new Tracker().run('step', work, { retryDelayMs: 0 })).resolves.toBe('done');
});

test('a stream that fails leaves no trace if the retry goes well', async () => {
  const { display, frame } = testDisplay({}, { mode: 'plain' });
  const errors = [boom];
  const sink = () => new Writable({ write: (_chunk, _encoding, done) => done(errors.pop()) });
  const copy = display.progress('Copy', { unit: 'bytes' });
  await copy.run((step) => pipeline(Readable.from(['abc']), step.stream(), sink()), { retries: 1 });
  expect(frame().join('\n')).not.toContain('failed');
  expect(frame().at(-1)).toBe('Copy: done, 3 B');
});

test('a function that ends its step is not tried again', () => {
  const work = vi.fn((step: Tracker) => {
    step.fail('not found');
    throw boom;
  });
  expect(() => new Tracker().run(work, { retries: 5 })).toThrow(boom);
  expect(work).toHaveBeenCalledTimes(1);
});

test('cancelling ends the wait', async () => {
  const clock = createClock();
  const job = new Tracker('job', { clock });
  const work = vi.fn(() => Promise.reject(boom));
  const result = job.run('step', work, { retries: 1, retryDelayMs: 60_000 });
  await turn();
  job.cancel();
  await expect(result).rejects.toMatchObject({ name: 'AbortError' });
  expect([work.mock.calls.length, clock.timers]).toEqual([1, 0]);
});

test('the wait keeps the process alive', async () => {
  const source = `import { Tracker } from 'gaugeline';
    let tries = 0;
    const work = async () => { if (++tries === 1) throw Error(); return tries; };
    new Tracker().run(work, { retries: 1, retryDelayMs: 30 }).then((tries) => console.log('try ' + tries));`;
  expect((await promisify(execFile)(process.execPath, nodeArgs(source), { cwd: ROOT })).stdout).toBe('try 2\n');
});

test.each([{ retries: 1.5 }, { retries: '2' }, { retryDelayMs: -1 }])('%o is named at the call', (options) => {
  const job = new Tracker();
  expect(() => job.run('step', () => {}, options as never)).toThrow(`"${Object.keys(options)}"`);
  expect(job.snapshot().children).toEqual([]);
});
