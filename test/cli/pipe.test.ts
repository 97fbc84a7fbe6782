import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CLEAN_ENV, runInPty } from '../support/pty.ts';
import { CLI, folderWith, gaugeline, shell } from './support.ts';

const lastEvent = (stderr: string) => JSON.parse(stderr.trimEnd().split('\n').at(-1) ?? '');
const env = { GAUGELINE_MODE: 'json' };

test('copies files and standard input in order, byte for byte', async () => {
  const [a, input] = [randomBytes(3_000_000), randomBytes(500_000)];
  const cwd = folderWith({ a, empty: '', '-b': 'b' });
  const { status, bytes, stderr } = await gaugeline(['pipe', 'a', '-', 'empty', '-', '--', '-b'], { cwd, input });
  expect(bytes.equals(Buffer.concat([a, input, Buffer.from('b')]))).toBe(true);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^5 files: done, 3\.5 MB in .*\n$/)]);
});

test('a reader that keeps it waiting gets every byte from a pipe', async () => {
  const a = randomBytes(5_000_000);
  const { bytes } = await shell('cat a | gaugeline pipe | dd bs=1000', { cwd: folderWith({ a }) });
  expect(bytes.equals(a)).toBe(true);
});

test.each([
  ['pipe a a', { name: '2 files', total: 12, value: 12, unit: 'bytes' }],
  ['pipe < a', { total: 6, value: 6 }],
  ['pipe a --total 30MB --name Pack', { name: 'Pack', total: 30e6 }],
  ['pipe a --total=1.5GiB', { name: 'a', total: 1.5 * 2 ** 30, unit: 'bytes-iec' }],
  ['pipe a --lines --total 10k', { total: 10_000, value: 3, unit: 'lines' }],
  ['pipe a -s 1k -N Pack', { name: 'Pack', total: 1000 }],
  ['pipe a -lN Rows --size=7', { name: 'Rows', total: 7, unit: 'lines' }],
  ['pipe -l a - a < a', { total: 9, value: 9, unit: 'lines' }],
])('%s counts', async (command, counts) => {
  const { stderr } = await shell(`gaugeline ${command}`, { cwd: folderWith({ a: 'a\nb\nc\n' }), env });
  expect(lastEvent(stderr)).toMatchObject({ state: 'succeeded', ...counts });
});

test('names what it cannot read, and copies the rest', async () => {
  const cwd = folderWith({ a: 'a' });
  expect(await shell('gaugeline pipe missing a . - a < .', { cwd })).toMatchObject({
    status: 1,
    stdout: 'aa',
    stderr: [
      'gaugeline: missing: no such file or directory',
      'gaugeline: .: is a directory',
      'gaugeline: standard input: is a directory',
      '5 files: failed, 3 of 5 could not be read\n',
    ].join('\n'),
  });
  expect(await shell('gaugeline pipe a >> a', { cwd })).toMatchObject({
    status: 1,
    stderr: 'gaugeline: a: is also the output\n',
  });
  expect(readFileSync(join(cwd, 'a'), 'utf8')).toBe('a');
});

test.each(['yes | gaugeline pipe', 'gaugeline pipe big big'])('%s | head ends quietly', async (command) => {
  const cwd = folderWith({ big: 'y\n'.repeat(2e6) });
  expect(await shell(`{ ${command}; echo $? >&2; } | head -n 1`, { cwd })).toMatchObject({
    stdout: 'y\n',
    stderr: '0\n',
  });
});

test.runIf(existsSync('/dev/full'))('a full disk is an error', async () => {
  const { status, stderr } = await shell('echo a | gaugeline pipe > /dev/full');
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write: no space left on device')]);
});

test.each([
  ['pipe /dev/zero', /"value":[1-9].*\n/, 500_000],
  ['pipe a', /"value":[1-9].*\n/, 500_000],
  ['pipe --lines a', /"total":450000\b.*\n/, 250_000],
])('%s counts no further than a stalled reader has taken', async (command, awaited, most) => {
  const cwd = folderWith({ a: 'y\n'.repeat(450_000) });
  const child = spawn(process.execPath, [CLI, ...command.split(' ')], { cwd, env: { ...CLEAN_ENV, ...env } });
  const closed = once(child, 'close');
  let events = '';
  child.stderr.on('data', (chunk) => {
    events += chunk;
  });
  const isStalled = () => child.stdout.readableLength >= child.stdout.readableHighWaterMark;
  await vi.waitUntil(() => isStalled() && awaited.test(events), { timeout: 50_000 });
  const output = new Promise<Buffer[]>((resolve) => child.on('exit', () => resolve(child.stdout.toArray())));
  child.kill('SIGTERM');
  expect(await closed).toEqual([null, 'SIGTERM']);
  expect(lastEvent(events).state).toBe('cancelled');
  expect(lastEvent(events).value).toBeLessThan(most);
  const bytesEach = command.includes('--lines') ? 2 : 1;
  expect(lastEvent(events).value * bytesEach).toBeLessThanOrEqual(Buffer.concat(await output).length);
});

test.concurrent.each([
  ['-L 20', 'bytes'],
  ['-l -L 10', 'lines'],
])('%s holds the copy to that many %s a second', async (flags) => {
  const input = 'a\nb\nc\nd\ne\n';
  const { stdout, stderr } = await gaugeline(['pipe', ...flags.split(' ')], { input, env });
  expect(stdout).toBe(input);
  // Half a second, less the tenth that may be made up for.
  expect(lastEvent(stderr).elapsedMs).toBeGreaterThan(390);
});

test('-n prints bare percentages, and 100 only for a success', async () => {
  const cwd = folderWith({ a: 'abcd' });
  const child = spawn(process.execPath, [CLI, 'pipe', '-n', '-s', '10'], { env: CLEAN_ENV });
  child.stdin.write('abcd');
  let printed = '';
  for await (const text of child.stderr) {
    printed += text;
    if (printed.includes('40') && child.stdin.writable) child.stdin.end('efghij');
  }
  // A busy machine may print before it has read.
  expect(printed).toMatch(/^(0\n)*40\n(\d\d\n)*100\n$/);
  expect((await gaugeline(['pipe', '-n', 'a', 'b'], { cwd })).stderr).toBe('gaugeline: b: no such file or directory\n');
});

test('-q shows errors and nothing else', async () => {
  expect(await gaugeline(['pipe', '-q', 'a', 'b'], { cwd: folderWith({ a: 'a' }), env })).toMatchObject({
    status: 1,
    stdout: 'a',
    stderr: 'gaugeline: b: no such file or directory\n',
  });
});

test('on a terminal the bar stays under what is copied, and leaves a summary', async () => {
  const script = '{ printf "one\\ntw"; read -r _; printf "o\\n"; } | "$0" "$1" pipe --total 12 --name Copy';
  const { pty, terminal, until, exit } = runInPty('sh', ['-c', `stty -echo; ${script}`, process.execPath, CLI]);
  await until(/Copy.*50%/);
  pty.write('\n');
  await until('✔');
  await exit;
  expect(terminal.text()).toMatch(/^one\ntwo\n✔ Copy +8 B in \S+$/);
  expect(terminal.cursor.visible).toBe(true);
});

test('pipes on one terminal get a row each, and each leaves its summary', async () => {
  const TMPDIR = folderWith({});
  const pipe = '"$0" "$1" pipe';
  const script = `stty -echo; { printf abcd; read -r _; } | ${pipe} -N Raw -s 8 | ${pipe} -N Packed -s 16 > /dev/null`;
  const { pty, terminal, until, exit } = runInPty('sh', ['-c', script, process.execPath, CLI], { env: { TMPDIR } });
  await until(/^\n?\S Raw .* 50%.*\n\S Packed .* 25%.*$/);
  pty.write('\n');
  await until(/✔.*\n✔/);
  await exit;
  expect(terminal.text().split('\n').sort()).toEqual([
    expect.stringMatching(/^✔ Packed +4 B in \S+$/),
    expect.stringMatching(/^✔ Raw +4 B in \S+$/),
  ]);
  expect(readdirSync(TMPDIR, { recursive: true })).toHaveLength(1);
});

test('the bar needs no temporary folder', async () => {
  const { until } = runInPty(process.execPath, [CLI, 'pipe', '-N', 'Copy', '-s', '9'], { env: { TMPDIR: CLI } });
  await expect(until(/Copy.* 0%/)).resolves.toBeUndefined();
});

test.concurrent.each([
  ['a\n', /\b1 line\b/],
  ['a\nb\n', /\b2 lines\b/],
])('--lines counts %j in good English', async (input, words) => {
  expect((await gaugeline(['pipe', '--lines'], { input })).stderr).toMatch(words);
});
