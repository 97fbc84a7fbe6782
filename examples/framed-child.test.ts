import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const run = (file: string) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'examples/framed-child.ts', file], { encoding: 'utf8' });

test('the file arrives whole, though it holds the delimiter, and the header names the task', () => {
  const { status, stdout, stderr } = run('docs/framing.md');
  expect(stdout).toBe(`${createHash('sha256').update(readFileSync('docs/framing.md')).digest('hex')}\n`);
  expect(stderr).toContain('Hash framing.md');
  expect(status).toBe(0);
});

test("the footer carries the child's failure", () => {
  expect(run('docs')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('EISDIR') });
});
