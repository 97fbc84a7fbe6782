import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { execa } from 'execa';
import { Tracker } from 'gaugeline';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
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
