// Signals and synchronous code.
import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { describe, expect, test } from 'vitest';
import { IMPORTS, run } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';

const KILL = `process.kill(process.pid, 'SIGTERM');`;

test('a job is not taken for blocked while it is only busy', async () => {
  const { pty, terminal, until, exit } = run(
    `const job = progress('job', { total: 1000 }); for (;;) { await turn(); block(35); job.advance(); }`,
  );
  await until(/ [1-9]%/);
  pty.kill('SIGINT');
  expect([(await exit).signal, terminal.text()]).toEqual([2, expect.stringMatching(/^⊘ job {2}cancelled at \d+%$/)]);
});

describe.each(['SIGTERM', 'SIGHUP'] as const)('%s is not lost', (signal) => {
  const kill = `process.kill(process.pid, '${signal}');`;
  test.each([
    [
      'in a short job',
      `for (let index = 0; index < 9; index++) { const job = progress('job'); await turn(); if (index === 5) ${kill} job.succeed(); }`,
    ],
    [
      'between short jobs',
      `for (let index = 0; index < 9; index++) { const job = progress('job'); await turn(); job.succeed(); if (index === 5) ${kill} }`,
    ],
    ['in the last job', `const job = progress('job'); await turn(); ${kill} job.succeed();`],
    [
      'in a synchronous loop',
      `const job = progress('job'); await turn(); ${kill} for (const _ of job.track([1, 2, 3, 4])) block(100);`,
    ],
    ['as the program runs out of work', `progress('job'); await turn(); ${kill}`],
    [
      'after the last job',
      `const job = progress('job'); await turn(); job.succeed(); await turn(); await turn(); ${kill}`,
    ],
  ])('%s', async (_name, source) => {
    expect((await run(source).exit).signal).toBe(constants.signals[signal]);
  });
});

test.each([
  ['from the start', ''],
  ['after the loop has turned', `const before = progress('before', { clear: true }); await turn(); before.succeed();`],
])('Ctrl+C ends a synchronous loop %s at once, and leaves a clean prompt', async (_name, start) => {
  const source = `${IMPORTS} ${start} for (const _ of track(Array(1000), 'job')) block(20);`;
  const { pty, terminal, until } = runInPty('bash', ['--norc'], {
    env: { PS1: 'ready> ', NODE: process.execPath, SOURCE: source },
  });
  pty.write('$NODE --input-type=module -e "$SOURCE"; echo "went on"\r');
  await until(/job.* [1-9]%/);
  pty.write('\x03');
  await until(/%.*\nready>/);
  expect([terminal.text().split('\n').at(-1), terminal.cursor.visible]).toEqual(['ready>', true]);
});

test('Ctrl+C is let go when a job turns synchronous, and heard again afterwards', async () => {
  const { terminal, exit } = run(`const job = progress('job', { clear: true }); await turn();
    const hears = () => process.listenerCount('SIGINT') > 0; const seen = [hears()];
    for (let step = 0; step < 3; step++) { block(100); job.advance(); } seen.push(hears());
    while (!hears()) await turn(); job.succeed(); console.log(seen.join());`);
  await exit;
  expect(terminal.text()).toBe('true,false');
});

test('a Ctrl+C that waits for synchronous code outlasts the job', async () => {
  const { exit } = run(
    `const job = progress('job'); await turn(); process.kill(process.pid, 'SIGINT'); block(150); job.succeed();`,
  );
  expect((await exit).signal).toBe(2);
});

test('a synchronous program never has a listener, and dies at once', async () => {
  const { exit } = run(`const log = createLogger(); log.pause(); log.info('held');
    for (const step of track(Array(5), 'job')) block(50); progress('job'); ${KILL} for (;;);`);
  expect((await exit).signal).toBe(15);
});

test("the program's own handlers get their signals once, in order, when the loop turns", async () => {
  const { terminal, exit } = run(`for (const name of ['SIGTERM', 'SIGUSR2']) process.on(name, () => console.log(name));
    const job = progress('job', { clear: true }); await turn(); ${KILL} process.kill(process.pid, 'SIGUSR2');
    for (let step = 0; step < 4; step++) { block(100); job.advance(); }
    job.succeed(); console.log('through'); await turn(); await turn();`);
  expect([await exit, terminal.text()]).toEqual([{ exitCode: 0, signal: 0 }, 'through\nSIGTERM\nSIGUSR2']);
});

describe.each(['plain', 'off'])('in %s mode', (mode) => {
  const inMode = (source: string) => {
    const env = { ...CLEAN_ENV, GAUGELINE_MODE: mode };
    return spawnSync(process.execPath, nodeArgs(IMPORTS + source), {
      cwd: ROOT,
      env,
      encoding: 'utf8',
      killSignal: 'SIGKILL',
      timeout: 30_000,
    });
  };

  test('a signal stops synchronous code', () => {
    expect(inMode(`progress('job'); await turn(); ${KILL} for (;;);`).signal).toBe('SIGTERM');
  });

  test.each([
    ['a subscriber hears of the ending', `progress('job').subscribe((job) => console.log(job.state));`, 'cancelled\n'],
    [
      'held lines are printed',
      `const log = createLogger({ stream: process.stdout }); log.pause(); log.info('held');`,
      'info held\n',
    ],
  ])('%s', (_name, source, printed) => {
    const { signal, stdout } = inMode(`${source} await turn(); ${KILL} for (;;) await turn();`);
    expect([signal, stdout]).toEqual(['SIGTERM', printed]);
  });
});

test.runIf(process.platform === 'linux')('after a finished tracker, a signal leaves a shared pipe blocking', () => {
  const source = `${IMPORTS} const job = progress('job'); await turn(); job.succeed(); await turn(); ${KILL} for (;;) await turn();`;
  const line = '{ "$@"; grep flags /proc/self/fdinfo/1; } 2>&1 | cat';
  const { stdout } = spawnSync('sh', ['-c', line, 'sh', process.execPath, ...nodeArgs(source)], {
    cwd: ROOT,
    env: CLEAN_ENV,
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/flags:\s+01\n$/);
});
