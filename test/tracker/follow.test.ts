import { exec, execFile, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { execa } from 'execa';
import { Tracker } from 'gaugeline';
import nanoSpawn from 'nano-spawn';
import { x } from 'tinyexec';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { $ } from 'zx/core';
import { testDisplay } from '../support/test-display.ts';

const sh = (script, options = {}) => spawn('sh', ['-c', script], options);

describe.each([
  ['spawn', spawn],
  ['execa', execa],
  ['execa, told not to reject', (command, args) => execa(command, args, { reject: false })],
])('a child from %s', (_name, start: (command: string, args: string[]) => never) => {
  test('shows its last lines, and ends the row', async () => {
    const { display, frame } = testDisplay();
    const child = start('sh', ['-c', 'echo one; echo two; echo three; read line']);
    const done = display.progress('Build').follow(child, { lines: 2 });
    await vi.waitFor(() => expect(frame().slice(1).join()).toMatch(/^\W+two,\W+three$/), 20_000);
    (child as { stdin: NodeJS.WritableStream }).stdin.end('\n');
    expect(Object.values((await done) as object).map((value) => String(value).trim())).toContain('one\ntwo\nthree');
    expect(frame()).toEqual([expect.stringMatching(/^✔ Build/)]);
  });

  test.each([
    ['sh', 'echo why >&2; exit 3', { message: 'exited with code 3', exitCode: 3, signal: null, output: 'why\n' }],
    ['sh', 'kill -9 $$', { message: 'killed by SIGKILL', exitCode: null, signal: 'SIGKILL', code: 'ERR_CHILD_FAILED' }],
    [
      'gaugeline-missing',
      '',
      { message: 'spawn gaugeline-missing ENOENT', code: 'ENOENT', exitCode: null, output: '' },
    ],
  ])('fails with %s %s', async (command, script, error) => {
    const job = new Tracker('job');
    await expect(job.follow(start(command, ['-c', script]))).rejects.toMatchObject(error);
    expect(job.snapshot()).toMatchObject({ state: 'failed', message: error.message });
  });
});

test("a library's own reason is kept", async () => {
  const error = await new Tracker().follow(execa('sleep', ['60'], { timeout: 1 })).catch((thrown) => thrown);
  expect([error.signal, error.cause.timedOut]).toEqual(['SIGTERM', true]);
});

test('the error has the end of a long output, and the row its last lines', async () => {
  const job = new Tracker();
  const error = await job.follow(sh('seq 500000; exit 1'), { lines: 2 }).catch((thrown) => thrown);
  expect([error.output.length, error.output.slice(-8)]).toEqual([1e6, '\n500000\n']);
  expect(job.snapshot().output).toEqual(['499999', '500000']);
});

test('a child without pipes, or one that has gone, is followed too', async () => {
  await expect(new Tracker().follow(sh('exit 0', { stdio: 'ignore' }))).resolves.toEqual({ output: '' });
  const [gone, missing] = [sh('exit 2'), spawn('gaugeline-missing')];
  await Promise.all([once(gone, 'close'), once(missing, 'error')]);
  await Promise.all([
    expect(new Tracker().follow(gone)).rejects.toMatchObject({ exitCode: 2 }),
    expect(new Tracker().follow(missing)).rejects.toThrow('could not be started'),
  ]);
});

test('a daemon that holds the pipes is not waited for', async () => {
  const { output } = await new Tracker().follow(sh('sleep 60 & echo $!'));
  onTestFinished(() => void process.kill(Number(output)));
  expect(output).toMatch(/^\d+\n$/);
});

test('inside run, children follow one another and can be retried', async () => {
  const job = new Tracker('job');
  const statuses = [0, 1];
  const work = async (step: Tracker) => {
    await step.follow(sh('true'));
    await step.follow(sh(`exit ${statuses.pop()}`));
    return step.state;
  };
  expect([await job.run(work, { retries: 1 }), job.state]).toEqual(['running', 'succeeded']);
});

test('its signal stops the child', async () => {
  const job = new Tracker('job');
  const done = job.follow(spawn('sleep', ['60'], { signal: job.signal }));
  job.cancel();
  await expect(done).rejects.toMatchObject({ code: 'ABORT_ERR' });
  expect(job.state).toBe('cancelled');
});

test('names what is no child', () => {
  expect(() => new Tracker().follow('npm install' as never)).toThrow(
    expect.objectContaining({ code: 'ERR_NOT_A_CHILD' }),
  );
});

describe.each([
  ['exec', (script) => exec(script)],
  ['promisified exec', (script) => promisify(exec)(script)],
  ['promisified execFile', (script) => promisify(execFile)('sh', ['-c', script])],
  ['zx', (script) => $({ quiet: true })`eval ${script}`],
  ['zx, told not to throw', (script) => $({ quiet: true, nothrow: true })`eval ${script}`],
  ['nano-spawn', (script) => nanoSpawn('sh', ['-c', script])],
  ['tinyexec', (script) => x('sh', ['-c', script])],
  ['tinyexec, told to throw', (script) => x('sh', ['-c', script], { throwOnError: true })],
])('a child from %s', (_name, start: (script: string) => never) => {
  test('succeeds, and gives its result whole', async () => {
    const job = new Tracker('job');
    const { stdout, output } = await job.follow<never>(start('echo one'), { keep: true });
    expect([String(stdout ?? output).trim(), job.state, job.snapshot().output]).toEqual(['one', 'succeeded', ['one']]);
  });

  test('fails with its status and output', async () => {
    const error = {
      message: 'exited with code 3',
      code: 'ERR_CHILD_FAILED',
      exitCode: 3,
      signal: null,
      output: 'why\n',
    };
    await expect(new Tracker().follow(start('echo why >&2; exit 3'))).rejects.toMatchObject(error);
  });

  test('shows its output while it runs, and fails with its signal', async () => {
    const job = new Tracker('job');
    const done = job.follow(start('echo $$; exec sleep 60'));
    await vi.waitFor(() => expect(job.snapshot().output).toHaveLength(1), { timeout: 20_000, interval: 5 });
    process.kill(Number(job.snapshot().output?.[0]), 'SIGKILL');
    await expect(done).rejects.toMatchObject({ message: 'killed by SIGKILL', exitCode: null, signal: 'SIGKILL' });
  });
});

test.each([
  ['promisified execFile', () => promisify(execFile)('gaugeline-missing')],
  ['zx', () => $({ shell: 'gaugeline-missing', nothrow: true })`true`],
  ['nano-spawn', () => nanoSpawn('gaugeline-missing')],
  ['tinyexec', () => x('gaugeline-missing')],
])('%s names a command that is missing', async (_name, start: () => PromiseLike<unknown>) => {
  const error = { message: 'spawn gaugeline-missing ENOENT', code: 'ENOENT', exitCode: null };
  await expect(new Tracker().follow(start())).rejects.toMatchObject(error);
});

test('a forked child is followed', async () => {
  const done = new Tracker().follow(fork('gaugeline-missing.js', { silent: true, execArgv: [] }));
  await expect(done).rejects.toMatchObject({ exitCode: 1, output: expect.stringContaining('Cannot find module') });
});

test('a full buffer is the reason, and not the signal that follows it', async () => {
  const done = new Tracker().follow(promisify(execFile)('yes', { maxBuffer: 10 }));
  await expect(done).rejects.toThrow('stdout maxBuffer length exceeded');
});

test('a promise without streams gives its output at the end', async () => {
  const job = new Tracker();
  const done = job.follow(execa('echo', ['one']).pipe('sh', ['-c', 'cat; echo two >&2; exit 4']));
  await expect(done).rejects.toMatchObject({ exitCode: 4, output: 'one\ntwo' });
  expect(job.snapshot().output).toEqual(['one', 'two']);
});

test("a result's `code` is no exit status", async () => {
  const result = { success: true, code: 200 };
  await expect(new Tracker().follow(Promise.resolve(result))).resolves.toBe(result);
});

test.each([
  ['Bun', { exited: Promise.resolve(3), exitCode: 3, signalCode: null }],
  ['Deno', { status: Promise.resolve({ success: false, code: 3, signal: null }) }],
])('a child in the shape that %s gives is followed', async (_name, child) => {
  const stdout = new Response('why').body;
  await expect(new Tracker().follow({ ...child, stdout })).rejects.toMatchObject({ exitCode: 3, output: 'why' });
});

test('a result that throws when asked for its stderr, as those of Deno can, is still read', async () => {
  const result = { success: false, code: 3, signal: null, stdout: Buffer.from('why') };
  Object.defineProperty(result, 'stderr', { get: () => expect.unreachable() });
  await expect(new Tracker().follow(Promise.resolve(result))).rejects.toMatchObject({ exitCode: 3, output: 'why' });
});
