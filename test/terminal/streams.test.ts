// The two standard streams of a real process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { IMPORTS, run } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';

const inShell = (source: string, line: string) =>
  runInPty('bash', ['-c', line.replace('APP', '"$NODE" --input-type=module -e "$SOURCE"')], {
    env: { NODE: process.execPath, SOURCE: IMPORTS + source },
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
    const source = `const job = progress('job', { total: 9 }); const alive = setInterval(() => {}, 1000); const lines = ['one', 'two'];
      process.on('SIGWINCH', () => { if (lines.length > 0) console.log(lines.shift()); else { job.skip(); clearInterval(alive); } });
      await turn(); job.advance();`;
    const { pty, terminal, until, exit } = inShell(source, 'APP | cat');
    for (const shown of [/^\n. job.*11%/, /^one\n\n. job/, /two\n\n. job/]) {
      await until(shown);
      process.kill(-pty.pid, 'SIGWINCH');
    }
    await exit;
    expect(terminal.text()).toBe('one\ntwo\n↷ job  skipped');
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

  test('a program that listens for errors hears that the reader has left', async () => {
    const source = `process.stderr.on('error', ({ code }) => { console.log(code); process.exit(); });
      const log = createLogger(); for (;;) { log.info('line'); await turn(); }`;
    const child = spawn(process.execPath, nodeArgs(IMPORTS + source), { cwd: ROOT, env: CLEAN_ENV });
    child.stderr.destroy();
    expect(await text(child.stdout)).toBe('EPIPE\n');
  });
});
