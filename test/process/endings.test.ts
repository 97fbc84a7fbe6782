// The ways that a process ends while its event loop turns.
import { constants } from 'node:os';
import { describe, expect, test } from 'vitest';
import { IMPORTS, run } from '../support/program.ts';
import { nodeArgs, runInPty } from '../support/pty.ts';

const WAITING_JOB = `const log = createLogger(); const job = progress('job', { total: 4 }); job.advance();
log.pause(); log.info('held'); const alive = setInterval(() => {}, 1000); await turn(); console.log('ready');`;

describe('endings', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
    '%s restores the terminal, flushes the logs and still kills',
    async (signal) => {
      const { pty, terminal, until, exit } = run(WAITING_JOB, { env: { WT_SESSION: '1' } });
      await until('ready');
      pty.kill(signal);
      expect((await exit).signal).toBe(constants.signals[signal]);
      expect(terminal.text().split('\n').sort()).toEqual(['info held', 'ready', '⊘ job  cancelled at 25%']);
      expect(terminal.cursor.visible).toBe(true);
      expect(
        terminal.writes
          .join('')
          .match(/\]9;4;\d/g)
          ?.at(-1),
      ).toBe(']9;4;0');
    },
  );

  test.each([
    ['process.exit', 'process.exit(7)', 7],
    ['an uncaught error', 'throw new Error("boom")', 1],
    ['a rejection', 'Promise.reject(new Error("boom"))', 1],
    ['running out of work', 'clearInterval(alive)', 0],
    ['an exit while suspended', 'suspend(() => process.exit(3))', 3],
  ])('%s keeps its status', async (_name, ending, exitCode) => {
    const { terminal, exit } = run(`${WAITING_JOB} process.stdout.write('ha' + 'lf'); ${ending}`);
    expect((await exit).exitCode).toBe(exitCode);
    for (const line of ['⊘ job  cancelled at 25%', 'info held', 'half'])
      expect(terminal.text().split(line)).toHaveLength(2);
    expect(terminal.text()).not.toMatch(/━|✔/);
    expect(terminal.text().includes('Error: boom')).toBe(exitCode === 1);
    expect(terminal.cursor.visible).toBe(true);
  });

  test("the program's own handler decides, and finds itself alone", async () => {
    const handler = `process.on('SIGINT', () => { console.log('listeners', process.listenerCount('SIGINT')); setTimeout(() => { job.succeed(); clearInterval(alive); }, 20); });`;
    const { pty, terminal, until, exit } = run(handler + WAITING_JOB);
    await until('ready');
    pty.kill('SIGINT');
    expect(await exit).toMatchObject({ exitCode: 0, signal: 0 });
    expect(terminal.text()).toMatch(/^ready\nlisteners 1\n✔ job .*\ninfo held$/);
  });

  test.each(['once', 'prependOnceListener', 'prependListener'])(
    'async cleanup under %s runs to its end',
    async (method) => {
      const { pty, terminal, until, exit } =
        run(`const job = progress('job'); setInterval(() => {}, 1000); await turn();
      process.${method}('SIGTERM', async () => { await turn(); await turn(); job.warn('tidied'); process.exit(3); });
      await turn(); console.log('ready');`);
      await until('ready');
      pty.kill('SIGTERM');
      expect([await exit, terminal.text()]).toEqual([{ exitCode: 3, signal: 0 }, 'ready\n▲ job  tidied']);
    },
  );

  test.each([
    ['takes itself off', `process.on('SIGTERM', function own() { process.off('SIGTERM', own); raise(); });`],
    ['is called once', `process.once('SIGTERM', raise);`],
    ['cleans up first', `process.once('SIGTERM', async () => { await turn(); raise(); });`],
  ])('a handler that %s and raises the signal again gets the same ending', async (_name, handler) => {
    const { pty, terminal, until, exit } = run(
      `const raise = () => process.kill(process.pid, 'SIGTERM'); ${handler} ${WAITING_JOB}`,
    );
    await until('ready');
    pty.kill('SIGTERM');
    expect([(await exit).signal, terminal.cursor]).toEqual([15, { row: 3, column: 0, visible: true }]);
    expect(terminal.text().split('\n').sort()).toEqual(['info held', 'ready', '⊘ job  cancelled at 25%']);
  });

  test('raw mode is left before the signal is raised again', async () => {
    const source = `${IMPORTS} process.stdin.setRawMode(true).resume(); progress('job'); await turn(); process.kill(process.pid, 'SIGTERM');`;
    const { terminal, exit } = runInPty('sh', ['-c', '"$@"; stty -a', 'sh', process.execPath, ...nodeArgs(source)]);
    await exit;
    expect(terminal.text()).toMatch(/cancelled.*\sicanon/s);
  });

  test('a second Ctrl+C after a handled one leaves the summary', async () => {
    const { pty, terminal, until, exit } = run(
      `process.once('SIGINT', () => setTimeout(() => console.log('again'), 20)); ${WAITING_JOB}`,
    );
    for (const line of ['ready', 'again']) {
      await until(line);
      pty.kill('SIGINT');
    }
    expect([(await exit).signal, terminal.text()]).toEqual([2, expect.stringContaining('⊘ job  cancelled')]);
  });

  test.each([
    [
      'an error handler that throws',
      `process.on('uncaughtException', (error) => { throw error; }); ${WAITING_JOB}\nsetTimeout(() => JSON.parse('{'));`,
    ],
    ['a tracker that starts too late', `process.on('exit', () => progress('job', { total: 4, value: 1 }));`],
  ])('%s leaves no row', async (_name, source) => {
    const { terminal, exit } = run(source);
    await exit;
    expect([terminal.text().includes('━'), terminal.cursor.visible]).toEqual([false, true]);
  });

  test('signal-exit and we do not wait for each other', async () => {
    const { pty, terminal, until, exit } = run(
      `(await import('ink')).render(null, { patchConsole: false }); ${WAITING_JOB}`,
    );
    await until('ready');
    pty.kill('SIGTERM');
    expect([(await exit).signal, terminal.cursor.visible]).toEqual([15, true]);
    expect(terminal.text()).toContain('cancelled');
  });

  test.each([
    ['suspend', `await suspend(async () => { log.info('held'); await raiseAndWait(); });`],
    ['a paused logger', `log.pause(); log.info('held'); await raiseAndWait();`],
  ])('a `once` handler that ends the work and raises the signal loses no line with %s', async (_name, rest) => {
    const { terminal, exit } = run(`const alive = setInterval(() => {}, 1000);
      process.once('SIGTERM', () => { clearInterval(alive); process.kill(process.pid); });
      const raiseAndWait = () => new Promise(() => process.kill(process.pid));
      const log = createLogger(); progress('job'); await turn(); ${rest}`);
    expect([(await exit).signal, terminal.text().split('\n').sort()]).toEqual([15, ['info held', '⊘ job  cancelled']]);
  });

  test.each([
    ['takes itself off', `process.on('SIGINT', function own() { process.off('SIGINT', own); carryOn(); });`],
    ['is called once', `process.once('SIGINT', () => carryOn());`],
  ])('a handler that %s and carries on finds the work and the logger as they were', async (_name, handler) => {
    const { pty, terminal, until, exit } = run(`let carryOn; const heard = new Promise((done) => { carryOn = done; });
      ${handler} const log = createLogger(); log.pause(); log.info('held'); const alive = setInterval(() => {}, 1000);
      await progress('job').map([1, 2], async () => { await turn(); console.log('ready'); await heard; await turn(); }, { concurrency: 1 });
      log.resume(); clearInterval(alive);`);
    await until('ready');
    pty.kill('SIGINT');
    expect(await exit).toEqual({ exitCode: 0, signal: 0 });
    expect(terminal.text()).toMatch(/^ready\nready\n✔ job .*\ninfo held$/);
  });

  test.each([
    ['an uncaught error', `process.stdout.write('half'); throw 'boom';`],
    ['suspend', `suspend(() => { process.stdout.write('half'); process.exit(); });`],
  ])('the summary starts a line of its own after %s', async (_name, rest) => {
    const { terminal, exit } = run(`progress('job'); await turn(); ${rest}`);
    await exit;
    expect(terminal.text()).toMatch(/^half *\n⊘ job {2}cancelled/);
  });

  test('nothing stays hooked after the last tracker', async () => {
    const state = `JSON.stringify([process.eventNames().map((name) => [String(name), process.listenerCount(name)]), Object.hasOwn(process.stdout, 'write'), Object.hasOwn(process.stderr, 'write')])`;
    const { terminal, exit } = run(`process.stdout; process.stderr; const before = ${state};
      const job = progress('job', { clear: true }); await turn(); const during = ${state}; job.succeed();
      const hearsCtrlC = process.listenerCount('SIGINT') > 0; while (process.listenerCount('SIGTERM') > 0) await turn();
      console.log(before !== during, hearsCtrlC, before === ${state});`);
    await exit;
    expect(terminal.text()).toBe('true false true');
  });

  test("the program's `beforeExit` listener runs once", async () => {
    const { terminal, exit } = run(`process.on('beforeExit', () => console.log('bye'));
      const job = progress('job', { clear: true }); await turn(); job.succeed();`);
    await exit;
    expect(terminal.text()).toBe('bye');
  });

  test.each(['SIGKILL', 'SIGTSTP'])('%s finds the cursor visible', async (signal) => {
    const { pty, terminal, until } = run(`${WAITING_JOB} console.log(process.listenerCount('SIGTSTP'), 'listeners');`);
    await until('0 listeners');
    pty.kill(signal);
    expect(terminal.writes.join('')).not.toContain('\x1b[?25l');
  });

  test('with hideCursor, a signal brings the cursor back and still kills', async () => {
    const { pty, terminal, until, exit } = run(
      `createDisplay({ hideCursor: true }).progress('job'); setInterval(() => {}, 1000);`,
    );
    await until(() => !terminal.cursor.visible);
    pty.kill('SIGINT');
    expect([(await exit).signal, terminal.text(), terminal.cursor.visible]).toEqual([2, '⊘ job  cancelled', true]);
  });

  test('on Windows, Ctrl+Break is heard and ends with the status that Windows gives it', async () => {
    const { terminal, exit } = runInPty(
      process.execPath,
      nodeArgs(`process.stderr; process.stdout; Object.defineProperty(process, 'platform', { value: 'win32' });
        const { progress } = await import('gaugeline'); progress('job'); await new Promise((done) => setTimeout(done, 5));
        process.on('exit', (status) => console.log((status >>> 0).toString(16))); process.emit('SIGBREAK', 'SIGBREAK');`),
    );
    await exit;
    expect(terminal.text()).toBe('⊘ job  cancelled\nc000013a');
  });
});
