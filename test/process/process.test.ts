// What needs a real process: signals, exits, the two standard streams, and a blocked event loop.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { IMPORTS, run } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';

const WAITING_JOB = `const log = createLogger(); const job = progress('job', { total: 4 }); job.advance();
log.pause(); log.info('held'); const alive = setInterval(() => {}, 1000); await turn(); console.log('ready');`;

const inShell = (source: string, line: string) =>
  runInPty('bash', ['-c', line.replace('APP', '"$NODE" --input-type=module -e "$SOURCE"')], {
    env: { NODE: process.execPath, SOURCE: IMPORTS + source },
  });

describe('endings', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
    '%s restores the terminal, flushes the logs and still kills',
    async (signal) => {
      const { pty, terminal, until, exit } = run(WAITING_JOB, { env: { WT_SESSION: '1' } });
      await until('ready');
      await until(() => !terminal.cursor.visible);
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
    const handler = `process.once('SIGINT', () => { console.log('others', process.listenerCount('SIGINT')); setTimeout(() => { job.succeed(); clearInterval(alive); }, 20); });`;
    const { pty, terminal, until, exit } = run(handler + WAITING_JOB);
    await until('ready');
    pty.kill('SIGINT');
    expect(await exit).toMatchObject({ exitCode: 0, signal: 0 });
    expect(terminal.text()).toMatch(/^ready\nothers 0\n✔ job .*\ninfo held$/);
  });

  test('a handler that raises the signal again leaves no rows, and the cursor on', async () => {
    const { pty, terminal, until, exit } = run(
      `process.once('SIGTERM', () => process.kill(process.pid, 'SIGTERM')); ${WAITING_JOB}`,
    );
    await until('ready');
    pty.kill('SIGTERM');
    expect([(await exit).signal, terminal.cursor]).toEqual([15, { row: 3, column: 0, visible: true }]);
    expect(terminal.text().split('\n').sort()).toEqual(['info held', 'ready', '⊘ job  cancelled at 25%']);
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

  test.each(["'SIGTERM'", '15', ''])('a handler that raises the signal again (%s) loses nothing', async (signal) => {
    const { terminal, exit } =
      run(`process.once('SIGTERM', () => { console.log('cleanup'); process.kill(process.pid, ${signal}); console.log('went on'); });
      progress('job'); await turn();
      await suspend(async () => { createLogger().info('held'); process.kill(process.pid, 'SIGTERM'); for (;;) await turn(); });`);
    expect([(await exit).signal, terminal.text()]).toEqual([15, 'cleanup\ninfo held\n⊘ job  cancelled']);
  });

  test.each([
    ['an uncaught error', `process.stdout.write('half'); throw 'boom';`],
    ['suspend', `suspend(() => { process.stdout.write('half'); process.exit(); });`],
  ])('the summary starts a line of its own after %s', async (_name, rest) => {
    const { terminal, exit } = run(`progress('job'); await turn(); ${rest}`);
    await exit;
    expect(terminal.text()).toMatch(/^half *\n⊘ job {2}cancelled/);
  });

  test('process.kill is restored after two errors that the program survives in one turn', async () => {
    const { terminal, exit } = run(`const { kill } = process; process.on('uncaughtException', () => {});
      const job = progress('job', { clear: true }); await turn();
      for (const error of ['one', 'two']) queueMicrotask(() => { throw error; });
      await turn(); await turn(); job.succeed(); console.log(process.kill === kill);`);
    await exit;
    expect(terminal.text()).toBe('true');
  });

  test('nothing stays hooked after the last tracker', async () => {
    const state = `JSON.stringify([process.eventNames().map((name) => [String(name), process.listenerCount(name)]), Object.hasOwn(process.stdout, 'write'), Object.hasOwn(process.stderr, 'write'), Object.hasOwn(process.stderr, '_write'), String(process.binding('spawn_sync').spawn), process.noDeprecation])`;
    const { terminal, exit } = run(`process.stdout; process.stderr; const before = ${state};
      const job = progress('job', { clear: true }); await turn(); const during = ${state}; job.succeed(); await turn(); await turn();
      console.log(before !== during, before === ${state});`);
    await exit;
    expect(terminal.text()).toBe('true true');
  });
});

describe('a blocked event loop', () => {
  test('keeps drawing after a write that is larger than the stream buffers', async () => {
    const { until } = run(`const job = progress('job', { total: 2 });
      console.error('x'.repeat(process.stderr.writableHighWaterMark));
      block(100); job.advance(); block(60_000);`);
    await until(/50%/);
  });

  test('keeps drawing, also when a fast loop turns slow', async () => {
    const { until } = run(`const job = progress('job', { columns: ['name', (task) => task.value] });
      for (let step = 0; step < 3e6; step++) job.advance();
      for (;;) { block(30); job.advance(); }`);
    await expect(until(/job {2}30000[12]\d$/)).resolves.toBeUndefined();
  });
});

describe('the standard streams', () => {
  const CHATTER = `const job = progress('job'); console.log('out'); process.stderr.write('er'); await turn(); console.error('r');
    process.stdout.write(Buffer.from([0xff, 0x0a])); job.succeed();`;

  test('share the screen', async () => {
    const { terminal, exit } = run(CHATTER);
    await exit;
    expect(terminal.text()).toMatch(/^out\nerr\n\ufffd\n✔ job {2}done in \S+$/);
  });

  test('keep their order when signals interrupt the writes, as resizing a slow terminal does', async () => {
    const source = `import { spawn } from 'node:child_process';
      const job = progress('job', { clear: true });
      const storm = spawn('sh', ['-c', 'echo; while kill -WINCH $PPID; do sleep 0.001; done']);
      await new Promise((started) => storm.stdout.once('data', started));
      for (let line = 0; line < 40; line++) { console.error('e'.repeat(40_000)); console.log('out', line); }
      job.succeed(); storm.kill();`;
    const { terminal, exit } = run(source);
    await exit;
    const lines = terminal
      .text({ unwrap: true })
      .replace(/e{40000}/g, 'long')
      .split('\n');
    expect(lines).toEqual(Array.from({ length: 40 }, (_, line) => ['long', `out ${line}`]).flat());
  });

  test('a redirected stdout gets its bytes and no others', async () => {
    const file = join(temporaryFolder(), 'out');
    const { terminal, exit } = inShell(CHATTER, `APP > ${file}`);
    await exit;
    expect([readFileSync(file, 'latin1'), terminal.text()]).toEqual([
      'out\n\xff\n',
      expect.stringMatching(/^err\n✔ job/),
    ]);
  });

  test('a redirected stderr gets no codes', async () => {
    const file = join(temporaryFolder(), 'err');
    await inShell(`${CHATTER} createLogger().warn('careful');`, `APP 2> ${file}`).exit;
    expect(readFileSync(file, 'utf8')).toMatch(/^err\njob: done in \S+\nWARN careful\n$/);
  });

  test.runIf(process.platform === 'linux')('lines that come round through a pipe land on a clean row', async () => {
    const source = `const job = progress('job', { total: 9 }); for (const line of ['one', 'two']) { await new Promise((done) => setTimeout(done, 300)); console.log(line); }
      await new Promise((done) => setTimeout(done, 300)); job.skip();`;
    const { terminal, exit } = inShell(source, 'APP | cat');
    await exit;
    expect([terminal.text(), terminal.writes.join('').includes('0%')]).toEqual(['one\ntwo\n↷ job  skipped', true]);
  });

  test('are lent to readline and to a child', async () => {
    const { pty, terminal, until, exit } =
      run(`import { createInterface } from 'node:readline/promises'; import { execSync } from 'node:child_process';
      const job = progress('job'); await turn();
      const answer = await suspend(async () => { const lines = createInterface(process.stdin, process.stdout); try { return await lines.question('Go? '); } finally { lines.close(); } });
      suspend(() => execSync('echo child', { stdio: 'inherit' })); job.warn(answer);`);
    await until('Go?');
    expect([terminal.text(), terminal.cursor.visible]).toEqual(['Go?', true]);
    pty.write('yes\r');
    await exit;
    expect(terminal.text()).toBe('Go? yes\nchild\n▲ job  yes');
  });

  test('a reader that leaves does not crash the job', async () => {
    const source = `const log = createLogger(); const job = progress('job');
      for (let step = 0; step < 20; step++) { log.info('x'.repeat(9999)); job.add('step').succeed(); await turn(); } job.succeed(); console.log('finished');`;
    const child = spawn(process.execPath, nodeArgs(IMPORTS + source), { cwd: ROOT, env: CLEAN_ENV });
    child.stderr.destroy();
    expect(await Promise.all([text(child.stdout), once(child, 'exit')])).toEqual(['finished\n', [0, null]]);
  });

  test.each([
    ['before it has read', ''],
    [
      'while it reads',
      'for (const full = process.stderr.writableLength; line === 9999 && process.stderr.writableLength === full; ) await turn();',
    ],
  ])('process.exit loses no line to a slow reader, %s', (_name, pause) => {
    const source = `const log = createLogger(); for (let line = 0; line < 20000; line++) { (line % 3 || line < 2000 ? log.info : (...args) => console.error('info', ...args))('line', line, 'x'.repeat(50)); ${pause} } process.exit(5);`;
    const line = '"$NODE" --input-type=module -e "$SOURCE" 2>&1 | { sleep 0.5; cat; }; exit "$PIPESTATUS"';
    const env = { ...CLEAN_ENV, NODE: process.execPath, SOURCE: IMPORTS + source };
    const { stdout, status } = spawnSync('bash', ['-c', line], { cwd: ROOT, env, encoding: 'utf8', maxBuffer: 1e8 });
    const expected = Array.from({ length: 20_000 }, (_, index) => `info line ${index} ${'x'.repeat(50)}\n`).join('');
    expect([stdout.length, stdout === expected, status]).toEqual([expected.length, true, 5]);
  });
});

function secondCopy() {
  const copy = temporaryFolder();
  for (const part of ['dist', 'package.json']) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  return `const other = await import('${copy}/dist/index.js');`;
}

test('a second installed copy keeps drawing in a blocked loop', async () => {
  const { until } = run(
    `${secondCopy()} createLogger(); const job = other.progress('job', { total: 1000 }); for (;;) { block(20); job.advance(); }`,
  );
  await expect(until(/ [2-9]%/)).resolves.toBeUndefined();
});

test('a second installed copy shares the region', async () => {
  const { pty, terminal, until, exit } = run(`${secondCopy()}
    progress('ours'); other.progress('theirs'); other.createLogger().info('distinct', other.progress !== progress); setInterval(() => {}, 1000);`);
  await until(() => /^info distinct true\n. ours.*\n. theirs.*$/.test(terminal.text()) && !terminal.cursor.visible);
  pty.kill('SIGINT');
  expect([(await exit).signal, terminal.cursor.visible]).toEqual([2, true]);
  expect(terminal.text()).toBe('info distinct true\n⊘ ours  cancelled\n⊘ theirs  cancelled');
});
