// Signals that come while the event loop is blocked.
import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { describe, expect, test } from 'vitest';
import { IMPORTS, run } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

const OTHER_SYSTEM = `Object.defineProperty(process, 'platform', { value: 'darwin' });`;
const KILL = `process.kill(process.pid, 'SIGTERM');`;
const STARTS = [
  ['from the start', ''],
  ['after the loop has turned', 'await turn();'],
];

describe.each([
  ['this system', '', 5],
  // There, a signal in a tracker's last 15 ms is documented as one that can be missed.
  ['a system that cannot tell what is waiting', OTHER_SYSTEM, 20],
])('on %s, a job', (_name, system, shortMs) => {
  test('is not taken for blocked while it is only busy', async () => {
    const { pty, terminal, until, exit } = run(
      `${system} const job = progress('job', { total: 1000 }); for (;;) { await turn(); block(35); job.advance(); }`,
    );
    await until(/ [3-9]%/);
    pty.kill('SIGINT');
    expect([(await exit).signal, terminal.text()]).toEqual([2, expect.stringMatching(/^⊘ job {2}cancelled at \d+%$/)]);
  });

  test('does not swallow a signal between short jobs', async () => {
    const { exit } = run(`${system} for (let index = 0; index < 9; index++) { const job = progress('job'); await turn();
      if (index === 5) process.kill(process.pid, 'SIGTERM'); block(${shortMs}); job.succeed(); }`);
    expect((await exit).signal).toBe(15);
  });

  test('does not swallow a signal that came while it was blocked', async () => {
    const { exit } = run(
      `${system} const job = progress('job'); await turn(); process.kill(process.pid, 'SIGTERM'); block(300); job.succeed();`,
    );
    expect((await exit).signal).toBe(15);
  });

  test('that never turns or updates dies at once, with the cursor under the rows', async () => {
    const { pty, terminal, until, exit } = run(`${system} progress('job'); for (;;);`);
    await until('job');
    pty.write('\x03');
    expect([(await exit).signal, terminal.cursor]).toMatchObject([2, { row: 1, visible: true }]);
  });
});

test.each(STARTS)('elsewhere, a loop %s dies at once, with the cursor under the rows', async (_name, pause) => {
  const { pty, terminal, until, exit } = run(
    `${OTHER_SYSTEM} const job = progress('job', { total: 1000 }); ${pause} for (;;) { block(20); job.advance(); }`,
  );
  await until(/ [2-9]%/);
  pty.kill('SIGINT');
  expect([(await exit).signal, terminal.cursor]).toEqual([2, { row: 1, column: 0, visible: true }]);
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  describe.each(STARTS)('a loop %s', (_name, pause) => {
    test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('ends cleanly on %s', async (signal) => {
      const { pty, terminal, until, exit } = run(
        `const job = progress('job', { total: 1000 }); ${pause} for (;;) { block(20); job.advance(); }`,
      );
      await until(/ [2-9]%/);
      pty.kill(signal);
      expect((await exit).signal).toBe(constants.signals[signal]);
      expect([terminal.text(), terminal.cursor.visible]).toEqual([
        expect.stringMatching(/^⊘ job {2}cancelled at \d+%$/),
        true,
      ]);
    });
  });

  test.each([
    ['the next update', 'block(100); job.advance(); console.log("went on");'],
    ['the next write', 'block(100); process.stdout.write("\\x07"); console.log("went on");'],
    ['success', 'job.succeed(); process.exit(0);'],
    ['failure', 'job.fail("no");'],
    ['cancelling', 'job.cancel(); console.log("went on");'],
    ['process.exit', 'process.exit(0);'],
    ['an uncaught error', 'throw new Error("boom");'],
    ['the end of the program', ''],
  ])('a waiting signal acts at %s', async (_name, rest) => {
    const { terminal, exit } = run(`const job = progress('job'); await turn(); ${KILL} ${rest}`);
    expect([(await exit).signal, terminal.text(), terminal.cursor.visible]).toEqual([15, '⊘ job  cancelled', true]);
  });

  test.each(['spawnSync', 'execFileSync'])('a step whose %s is interrupted is cancelled', async (method) => {
    const { terminal, exit } = run(`import { ${method} } from 'node:child_process';
      const job = progress('job'); await turn();
      for (const name of ['one', 'two']) job.run(name, () => ${method}('sh', ['-c', 'kill -INT 0']));
      job.succeed();`);
    expect((await exit).signal).toBe(2);
    expect(terminal.text()).toMatch(/^⊘ job +cancelled.*\n└ ⊘ one +cancelled$/);
  });

  test.each([
    ['a paused logger', `log.pause(); log.info('held'); ${KILL} block(100); job.advance();`],
    ['a delay', `log.with({ delay: 60_000 }).info('held'); ${KILL} block(100); job.advance();`],
    ['suspend', `suspend(() => { log.info('held'); ${KILL} process.exit(0); });`],
  ])('a line held by %s is printed, also before the first turn', async (_name, rest) => {
    const { terminal, exit } = run(`const log = createLogger(); const job = progress('job'); ${rest}`);
    expect([(await exit).signal, terminal.text().split('\n').sort()]).toEqual([15, ['info held', '⊘ job  cancelled']]);
  });

  test.each([
    ['a logger', `log.pause(); hold(); ${KILL} block(100); log.resume();`],
    ['suspend', `suspend(() => { hold(); ${KILL} block(100); });`],
  ])('a signal does not cut short the lines that %s lets go', async (_name, rest) => {
    const { terminal, exit } = run(`const log = createLogger(); progress('job', { clear: true }); await turn();
      const hold = () => [1, 2, 3].map((line) => log.info(line)); ${rest}`);
    expect([(await exit).signal, terminal.text()]).toEqual([15, 'info 1\ninfo 2\ninfo 3']);
  });

  test("the program's own handlers get their signals once, in order, when the loop turns", async () => {
    const { terminal, exit } =
      run(`for (const name of ['SIGTERM', 'SIGUSR2']) process.on(name, () => console.log(name));
      const job = progress('job', { clear: true }); await turn(); ${KILL} process.kill(process.pid, 'SIGUSR2');
      for (let step = 0; step < 4; step++) { block(100); job.advance(); }
      job.succeed(); console.log('through'); await turn(); await turn();`);
    expect([await exit, terminal.text()]).toEqual([{ exitCode: 0, signal: 0 }, 'through\nSIGTERM\nSIGUSR2']);
  });

  test('a child that ends meanwhile is still heard of', async () => {
    const { terminal, exit } = run(`import { spawn } from 'node:child_process';
      const job = progress('job', { clear: true }); await turn(); spawn('true').on('exit', (code) => console.log('exit', code));
      for (let step = 0; step < 4; step++) { block(100); job.advance(); } job.succeed();`);
    expect([await exit, terminal.text()]).toEqual([{ exitCode: 0, signal: 0 }, 'exit 0']);
  });

  test('steps too long to wait for leave the signals alone', async () => {
    const { pty, terminal, until, exit } = run(`const job = progress('job', { total: 4 }); await turn();
      const now = performance.now.bind(performance); let skipped = 0; performance.now = () => now() + skipped;
      for (const step of [1, 2]) { skipped += 5000; job.advance(); } console.log('long'); for (;;);`);
    await until(/long.*50%/s);
    pty.kill('SIGINT');
    expect([(await exit).signal, terminal.cursor]).toEqual([2, { row: 2, column: 0, visible: true }]);
  });

  test('plain mode tells of the ending too', () => {
    const source = `${IMPORTS} const job = progress('job'); await turn(); ${KILL} for (;;) { block(20); job.advance(); }`;
    const { signal, stderr } = spawnSync(process.execPath, nodeArgs(source), { cwd: ROOT, env: CLEAN_ENV });
    expect([signal, String(stderr)]).toEqual(['SIGTERM', expect.stringMatching(/^job: cancelled.*\n$/)]);
  });
});
