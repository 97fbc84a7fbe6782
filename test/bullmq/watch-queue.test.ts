import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { FlowProducer, Queue } from 'bullmq';
import { Tracker } from 'gaugeline';
import { reportTo, watchQueue } from 'gaugeline/bullmq';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { freePort, optionsFor } from '../../examples/local-server.js';
import { nodeArgs, ROOT } from '../support/pty.ts';
import { testDisplay } from '../support/test-display.ts';
import { failBad, gate, jobs, until, useServer } from './support.ts';

const setUp = useServer();

/** From here on, a server's silence lasts only as long as the test says. */
function holdSilence() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
}

describe('rows', () => {
  test('show the counts, the steps of active jobs, and failures with their reasons', async () => {
    const { queue, work, name } = setUp();
    const { display, frame } = testDisplay({ columns: 110, rows: 14 });
    await queue.addBulk([...jobs(2), ...jobs(1, {}, 'bad'), ...jobs(1, {}, 'film'), ...jobs(3)]);
    const nightly = display.progress('Nightly');
    const watch = await watchQueue(queue, nightly);
    const release = gate();
    const encode = (step) => {
      step.advance(30);
      return release;
    };
    work((job) =>
      reportTo(job, async (task) => {
        await task.run('Probe', () => failBad(job));
        if (job.name === 'film') await task.run('Encode', encode, { total: 120, unit: 'frames' });
      }),
    );
    await until(() => expect(frame().join('\n')).toMatch(/Encode .* 25% +30\/120 frames/));
    const screen = frame().join('\n');
    expect(screen).toMatch(new RegExp(`${name} .* 2/7 .* 2 done, 1 failed, 3 waiting`));
    expect(screen).toMatch(
      /✖ bad #3 +failed\n.*✖ Probe +reason 3\n.* film #4.*\n.*✔ Probe.*\n.*Encode.*\n.*… 2 done, 3 waiting/,
    );

    release.open();
    expect(await watch.done).toEqual({ completed: 6, failed: 1 });
    expect(frame().join('\n')).toMatch(
      new RegExp(`✖ ${name} +6 done, 1 failed\n.*✖ bad #3 +failed\n.*✖ Probe +reason 3\n`),
    );
    expect(nightly.state).toBe('running');
  });

  test('have a rate and an ETA, to which earlier work adds nothing', async () => {
    const { queue, work, watch } = setUp();
    await queue.addBulk(jobs(20));
    const worker = work(failBad);
    await until(async () => expect(await queue.getCompletedCount()).toBe(20));
    await worker.close();
    await queue.addBulk([...jobs(2), ...jobs(5, { delay: 600_000 })]);
    const { row } = await watch();
    expect(row()).toMatchObject({ value: 20, total: 27 });
    expect(row().rate).toBeUndefined();
    work(failBad);
    await until(() => expect(row()).toMatchObject({ value: 22, etaMs: expect.any(Number) }));
    // Two jobs, in no less than the shortest time that is measured.
    expect(row().rate).toBeLessThanOrEqual(20);
  });

  test('of unchanged workers show a number as a percentage, and ignore any other progress', async () => {
    const { queue, work, watch } = setUp();
    const values = [40, 250, -3, 'half', { gaugeline: 1, task: 7 }, { gaugeline: 2, task: { name: 'new' } }, [1], true];
    await queue.addBulk(values.map((value) => ({ name: 'job', data: { value } })));
    const { rows, done } = await watch();
    const [more, release] = [gate(), gate()];
    const processor = async (job) => {
      await job.updateProgress(job.data.value);
      await more;
      if (job.id === '1') await job.updateProgress(75);
      await release;
    };
    work(processor, { concurrency: values.length });
    const expected = (first) =>
      values.map((_, index) => `job #${index + 1} running${[first, ' 100%', ' 0%'][index] ?? ''}`);
    await until(() => expect(rows().sort()).toEqual(expected(' 40%')));
    more.open();
    await until(() => expect(rows().sort()).toEqual(expected(' 75%')));
    release.open();
    expect(await done).toEqual({ completed: values.length, failed: 0 });
    expect(rows()).toEqual([]);
  });

  test('keep names and reasons as text of bounded size', async () => {
    const { queue, work } = setUp();
    const { display, frame, terminal } = testDisplay();
    display.log('before');
    await queue.add(`\x1b[2J\x1b[Hname${'n'.repeat(100_000)}`, {});
    const parent = display.progress('All');
    const watch = await watchQueue(queue, parent);
    work(() => Promise.reject(new Error(`\x1b[3A\x1b]0;title\x07why${'y'.repeat(100_000)}`)));
    await watch.done;
    expect(frame()[0]).toBe('before');
    expect(terminal.text()).toMatch(/✖ namen+… +whyy+…/);
    expect(JSON.stringify(parent.snapshot()).length).toBeLessThan(3000);
  });
});

describe('counts are exact', () => {
  test('through retries, delays, priorities and removal on finishing', async () => {
    const { queue, work, watch } = setUp();
    const removed = { removeOnComplete: true, removeOnFail: true };
    await queue.addBulk([
      ...jobs(2, { ...removed, attempts: 3, backoff: 10 }, 'bad'),
      ...jobs(5, { attempts: 2 }, 'flaky'),
      ...jobs(5, { delay: 300 }),
      ...jobs(5, { priority: 3, removeOnComplete: 2 }),
      ...jobs(150, removed),
    ]);
    const { done, row, rows, warnings } = await watch();
    expect(row().detail).toBe('0 done, 167 waiting');
    const processor = async (job) => {
      if (job.name === 'flaky' && job.attemptsMade === 0) throw new Error('once');
      await failBad(job);
    };
    for (let count = 0; count < 3; count++) work(processor, { concurrency: 5 });
    expect(await done).toEqual({ completed: 165, failed: 2 });
    expect(row()).toMatchObject({ state: 'failed', message: '165 done, 2 failed', value: 165, total: 167 });
    expect(rows().sort()).toEqual(['bad #1 failed reason 1', 'bad #2 failed reason 2']);
    expect(warnings).toEqual([]);
  });

  test('for a parent that waits for its children in another queue', async () => {
    const { name, options, work, watch, closing } = setUp();
    const other = setUp();
    const children = [1, 2].map(() => ({ name: 'child', queueName: other.name }));
    await closing(new FlowProducer(options)).add({ name: 'parent', queueName: name, children });
    work(failBad);
    const [parents, theChildren] = await Promise.all([watch(), other.watch()]);
    expect(parents.row().detail).toBe('0 done, 1 waiting');
    other.work(failBad);
    expect(await theChildren.done).toEqual({ completed: 2, failed: 0 });
    expect(await parents.done).toEqual({ completed: 1, failed: 0 });
  });

  test('when jobs are added, removed and drained meanwhile, and the queue is paused', async () => {
    const { queue, work, watch } = setUp();
    const [first] = await queue.addBulk(jobs(4));
    const { done, row } = await watch();
    await first.remove();
    await queue.pause();
    await queue.addBulk(jobs(2, { delay: 600_000 }));
    await until(() => expect(row()).toMatchObject({ total: 5, detail: 'paused, 0 done, 5 waiting' }));
    await queue.resume();
    work(failBad);
    await until(() => expect(row().detail).toBe('3 done, 2 waiting'));
    await queue.drain(true);
    expect(await done).toEqual({ completed: 3, failed: 0 });
    expect(row()).toMatchObject({ state: 'succeeded', total: 3 });
  });

  test('when failed jobs are retried by hand', async () => {
    const { queue, work, watch } = setUp();
    await queue.addBulk(jobs(3, {}, 'bad'));
    const { row, rows, close, done } = await watch({ follow: true });
    work((job) => (job.attemptsMade === 0 ? failBad(job) : Promise.resolve()));
    await until(() => expect(row().detail).toBe('0 done, 3 failed'));
    await (await queue.getJob('2')).retry();
    await until(() => expect(row().detail).toBe('1 done, 2 failed'));
    expect(rows()).toEqual(['bad #1 failed reason 1', 'bad #3 failed reason 3']);
    expect(row().total).toBe(3);
    close();
    expect(await done).toEqual({ completed: 1, failed: 2 });
  });

  test('for a watcher that joins late, which shows what is going on at once', async () => {
    const { queue, work, watch } = setUp();
    await queue.addBulk([...jobs(3), ...jobs(1, {}, 'bad'), ...jobs(1, {}, 'slow'), ...jobs(2)]);
    const release = gate();
    const slow = (job) => reportTo(job, (task) => task.run('Encode', () => release, { total: 4, value: 1 }));
    work((job) => (job.name === 'slow' ? slow(job) : failBad(job)));
    await until(async () => expect((await queue.getJob('5')).progress).not.toBe(0));
    const { done, row, rows } = await watch();
    expect(row().detail).toBe('3 done, 1 failed, 2 waiting');
    expect(rows()).toEqual(['bad #4 failed reason 4', 'slow #5 running 25%', '  Encode running 25%']);
    release.open();
    expect(await done).toEqual({ completed: 6, failed: 1 });
    expect(row().state).toBe('warned');
  });

  test('for watchers that join while jobs are finishing', async () => {
    const { queue, work, watch } = setUp();
    await queue.addBulk(jobs(200));
    await once(work(failBad, { concurrency: 4 }), 'completed');
    const watches = [await watch(), await watch(), await watch()];
    for (const { done } of watches) expect(await done).toEqual({ completed: 200, failed: 0 });
  });

  test('when a worker is killed', async () => {
    const { server, name, queue, work, watch } = setUp();
    await queue.addBulk(jobs(3));
    const { done, rows } = await watch();
    const source = `import { Worker } from 'bullmq'; import { reportTo } from 'gaugeline/bullmq';
      import { optionsFor } from './examples/local-server.js';
      new Worker('${name}', (job) => reportTo(job, (task) => task.run('Hang', () => new Promise(() => {}))),
        { ...optionsFor(${JSON.stringify(server.connection)}), lockDuration: 500, skipStalledCheck: true });`;
    const child = spawn(process.execPath, nodeArgs(source), { cwd: ROOT, stdio: 'ignore' });
    onTestFinished(() => void child.kill('SIGKILL'));
    await until(() => expect(rows()).toEqual(['job #1 running 0%', '  Hang running']));
    child.kill('SIGKILL');
    work(failBad, { stalledInterval: 100 });
    expect(await done).toEqual({ completed: 3, failed: 0 });
    expect(rows()).toEqual([]);
  });

  test('through a restart of the server, with one warning', async () => {
    const { server, queue, work, watch } = setUp();
    await queue.addBulk([
      ...jobs(4, { removeOnComplete: true }),
      ...jobs(3, { removeOnComplete: true, delay: 600_000 }),
    ]);
    holdSilence();
    const { done, row, warnings } = await watch();
    const worker = work(failBad);
    await until(() => expect(row().detail).toBe('4 done, 3 waiting'));
    await worker.close();
    await server.stop();
    try {
      await until(() => {
        vi.advanceTimersByTime(3000);
        expect(row().detail).toBe('no connection, 4 done, 3 waiting');
      });
    } finally {
      await server.start();
    }
    await queue.promoteJobs();
    work(failBad);
    expect(await done).toEqual({ completed: 7, failed: 0 });
    expect(warnings).toEqual(['ERR_QUEUE_UNREACHABLE']);
  });
});

describe('a watcher that falls behind the event stream', () => {
  async function fallBehind(opts) {
    const { queue, work, watch } = setUp({ streams: { events: { maxLen: 20 } } });
    await queue.addBulk([...jobs(1, {}, 'bad'), ...jobs(200, opts)]);
    const watching = await watch();
    const [held, release] = [gate(), gate()];
    const getJobCounts = queue.getJobCounts.bind(queue);
    vi.spyOn(queue, 'getJobCounts').mockImplementationOnce(async (...types) => {
      held.open();
      await release;
      return getJobCounts(...types);
    });
    await held;
    work(failBad, { concurrency: 10 });
    await until(async () => expect(await getJobCounts('waiting', 'active')).toMatchObject({ waiting: 0, active: 0 }));
    release.open();
    const outcome = await watching.done;
    expect(watching.rows()).toEqual(['bad #1 failed reason 1']);
    return { outcome, row: watching.row(), lost: watching.warnings.filter((code) => code === 'ERR_QUEUE_EVENTS_LOST') };
  }

  test('is exact if the queue keeps its jobs', async () => {
    const { outcome, row, lost } = await fallBehind({});
    expect(outcome).toEqual({ completed: 200, failed: 1 });
    expect(row).toMatchObject({ state: 'failed', message: '200 done, 1 failed' });
    expect(lost).toEqual([]);
  });

  test('says that it estimates if the queue removes them', async () => {
    const { outcome, row, lost } = await fallBehind({ removeOnComplete: true });
    expect(outcome).toEqual({ completed: 200, failed: 1, approximate: true });
    expect(row.message).toBe('about 200 done, 1 failed');
    expect(lost).toHaveLength(1);
  });
});

describe('the watch', () => {
  test('of an empty queue is done at once', async () => {
    const { done, row } = await setUp().watch();
    expect(await done).toEqual({ completed: 0, failed: 0 });
    expect(row()).toMatchObject({ state: 'succeeded', message: '0 done' });
  });

  test.each(['close', 'the parent', 'the queue'])('is stopped by %s, and changes no job', async (stopper) => {
    const { name, options, queue, watch, closing } = setUp();
    await queue.addBulk(jobs(2));
    const stored = async () => (await closing(new Queue(name, options)).getJobs()).map((job) => job.asJSON());
    const before = await stored();
    const listeners = queue.listenerCount('error');
    const { done, close, parent, row } = await watch();
    if (stopper === 'close') close();
    else if (stopper === 'the parent') parent.cancel();
    else await queue.close();
    expect(await done).toEqual({ completed: 0, failed: 0 });
    expect(row()).toMatchObject({ state: 'cancelled', message: 'stopped watching at 0 done, 2 waiting' });
    expect(row().segments?.skipped).toBe(0);
    expect(queue.listenerCount('error')).toBe(listeners);
    expect(await stored()).toEqual(before);
  });

  test('rejects with one line, and adds no row, if the server cannot be reached', async () => {
    const { server, closing } = setUp();
    const port = await freePort();
    const connection = { ...server.connection, port, password: 'hunter2', retryStrategy: () => null };
    const parent = new Tracker();
    const error = await watchQueue(closing(new Queue('far', optionsFor(connection))), parent).catch((thrown) => thrown);
    expect(error.code).toBe('ERR_QUEUE_UNREACHABLE');
    expect(error.message).toBe(`Cannot reach the queue "far": connect ECONNREFUSED 127.0.0.1:${port}`);
    expect(parent.snapshot().children).toEqual([]);
  });

  test('gives up on a silent server after three seconds, and prints no password', async () => {
    const { queue } = setUp();
    await queue.waitUntilReady();
    vi.spyOn(queue, 'getJobCounts').mockReturnValue(gate());
    holdSilence();
    const silent = expect(watchQueue(queue, new Tracker())).rejects.toThrow(/: no answer within 3 seconds$/);
    await vi.advanceTimersByTimeAsync(3000);
    await silent;
    queue.getJobCounts.mockRejectedValue(new Error('bad URL redis://me:hunter2@127.0.0.1/0\nmore'));
    await expect(watchQueue(queue, new Tracker())).rejects.toThrow(/: bad URL redis:\/\/127.0.0.1\/0 more$/);
  });

  test('does not take the time for which the program was blocked for silence', async () => {
    const { queue } = setUp();
    await queue.waitUntilReady();
    const answer = gate();
    vi.spyOn(queue, 'getJobCounts').mockReturnValueOnce(answer.then(() => ({})));
    // After a block every timer is due at once, and an interval fires only once.
    const realTimeout = setTimeout;
    const late = vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback) => realTimeout(callback, 0));
    const watching = watchQueue(queue, new Tracker());
    late.mockRestore();
    setTimeout(answer.open, 5);
    expect(await (await watching).done).toEqual({ completed: 0, failed: 0 });
  });

  test('names a mistake in its arguments', async () => {
    const { queue } = setUp();
    await queue.waitUntilReady();
    const codeOf = (...args) => watchQueue(...args).catch(({ code }) => code);
    expect(await codeOf('media', new Tracker())).toBe('ERR_NOT_A_QUEUE');
    expect(await codeOf(queue)).toBe('ERR_NOT_A_TRACKER');
    expect(await codeOf(queue, new Tracker(), { folow: true })).toBe('ERR_INVALID_OPTION');
    expect(await codeOf(queue, new Tracker(), { onWarning: true })).toBe('ERR_INVALID_OPTION');
  });
});
