// The two standard streams of a real process.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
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

  test('a program that listens for errors hears that the reader has left', async () => {
    const source = `process.stderr.on('error', ({ code }) => { console.log(code); process.exit(); });
      const log = createLogger(); for (;;) { log.info('line'); await turn(); }`;
    const child = spawn(process.execPath, nodeArgs(IMPORTS + source), { cwd: ROOT, env: CLEAN_ENV });
    child.stderr.destroy();
    expect(await text(child.stdout)).toBe('EPIPE\n');
  });

  test.each([
    ['before it has read', ''],
    ['while it reads', 'if (line === 9999) await new Promise((done) => setTimeout(done, 600));'],
  ])('process.exit loses no line to a slow reader, %s', (_name, pause) => {
    const source = `const log = createLogger(); for (let line = 0; line < 20000; line++) { (line % 3 || line < 2000 ? log.info : (...args) => console.error('info', ...args))('line', line, 'x'.repeat(50)); ${pause} } process.exit(5);`;
    const line = '"$NODE" --input-type=module -e "$SOURCE" 2>&1 | { sleep 0.5; cat; }; exit "$PIPESTATUS"';
    const env = { ...CLEAN_ENV, NODE: process.execPath, SOURCE: IMPORTS + source };
    const { stdout, status } = spawnSync('bash', ['-c', line], { cwd: ROOT, env, encoding: 'utf8', maxBuffer: 1e8 });
    const expected = Array.from({ length: 20_000 }, (_, index) => `info line ${index} ${'x'.repeat(50)}\n`).join('');
    expect([stdout.length, stdout === expected, status]).toEqual([expected.length, true, 5]);
  });

  test('a full pipe does not hold up the job, and what the program pipes in waits its turn', async () => {
    const source = `import { Readable } from 'node:stream';
      const log = createLogger(); for (let line = 0; line < 20000; line++) log.info('x'.repeat(50));
      console.log('went on'); Readable.from(['one\\n', 'two\\n']).pipe(process.stderr);`;
    const child = spawn(process.execPath, nodeArgs(IMPORTS + source), { cwd: ROOT, env: CLEAN_ENV });
    child.stderr.pause();
    await once(child.stdout, 'data');
    expect(await text(child.stderr)).toBe(`${`info ${'x'.repeat(50)}\n`.repeat(20_000)}one\ntwo\n`);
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
    progress('ours'); other.progress('theirs'); await turn(); other.createLogger().info('distinct', other.progress !== progress); setInterval(() => {}, 1000);`);
  await until(() => /^info distinct true\n\n. ours.*\n. theirs.*$/.test(terminal.text()));
  pty.kill('SIGINT');
  expect([(await exit).signal, terminal.cursor.visible]).toEqual([2, true]);
  expect(terminal.text()).toBe('info distinct true\n⊘ ours  cancelled\n⊘ theirs  cancelled');
});
