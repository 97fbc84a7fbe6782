import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { CLEAN_ENV, ROOT, runInPty } from '../support/pty.ts';

const INK = 'examples/ink-hash-folder.tsx';
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

/** A folder `data` with these files, and the environment of a user who stands beside it. */
function workspace(files = {}) {
  const home = temporaryFolder();
  for (const name of ['data/sub', 'tmp']) mkdirSync(join(home, name), { recursive: true });
  for (const [path, text] of Object.entries(files)) writeFileSync(join(home, 'data', path), text);
  return {
    data: join(home, 'data'),
    env: { ...CLEAN_ENV, INIT_CWD: home, TMPDIR: join(home, 'tmp') },
    leftovers: () => readdirSync(join(home, 'tmp')).filter((name) => name.startsWith('gaugeline')),
  };
}

const piped = (example, folder, env) =>
  spawnSync(process.execPath, ['--import', 'tsx', example, folder], { cwd: ROOT, env, encoding: 'utf8' });

describe.each([INK, 'examples/hash-folder.ts'])('%s', (example) => {
  test('hashes a relative folder that has a loop of links', async () => {
    const { data, env, leftovers } = workspace({ 'a.txt': 'alpha', 'sub/b.txt': '' });
    symlinkSync('..', join(data, 'sub/loop'));
    const { terminal, exit } = runInPty(process.execPath, ['--import', 'tsx', example, 'data'], { env });
    expect(await exit).toMatchObject({ exitCode: 0 });
    const lines = terminal.text().split('\n');
    expect(lines.slice(0, 2)).toEqual(['info scan    2 files, 5 B', 'info scan    left out 1 link or special file']);
    expect(lines[2]).toMatch(/^✔ Hash data +5 B gzipped to \d+ B/);
    expect(lines.at(-1)).toBe(`sha256 ${sha256(`${sha256('alpha')}  a.txt\n${sha256('')}  sub/b.txt\n`)}`);
    expect(leftovers()).toEqual([]);
  });
});

test('an empty folder, into a pipe', () => {
  const { stdout, stderr, status } = piped(INK, 'data', workspace().env);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Hash data > Hash and gzip: skipped, no files$/m);
  expect(stdout).not.toContain('\x1b');
});

test('a missing folder gets one line', () => {
  const { env } = workspace();
  const { stdout, stderr, status } = piped(INK, 'nowhere', env);
  expect([stdout, stderr, status]).toEqual(['', `Cannot read ${env.INIT_CWD}/nowhere: no such file or folder\n`, 1]);
});

test('a file that cannot be read is reported, and Ctrl+C leaves nothing behind', async () => {
  const { data, env, leftovers } = workspace({ 'sub/a': '', 'sub/gone': 'x' });
  // Sparse, and more than could be hashed during the test.
  writeFileSync(join(data, 'endless'), '');
  truncateSync(join(data, 'endless'), 2 ** 36);
  truncateSync(join(data, 'sub/a'), 2 ** 28);
  const { pty, terminal, exit, until } = runInPty(process.execPath, ['--import', 'tsx', INK, 'data'], { env });
  await until('info scan');
  rmSync(join(data, 'sub/gone'));
  await until(/✖ sub +no such file/);
  expect(leftovers()).toHaveLength(1);
  pty.write('\x03');
  expect(await exit).toMatchObject({ exitCode: 130 });
  expect(terminal.text()).toMatch(/^WARN gzip +sub\/gone: no such file or folder$/m);
  expect(terminal.text().match(/^.*Hash data.*$/gm)).toEqual([expect.stringMatching(/^⊘ Hash data +interrupted$/)]);
  expect([leftovers(), terminal.cursor.visible]).toEqual([[], true]);
});
