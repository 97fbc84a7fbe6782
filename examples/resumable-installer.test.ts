import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('the second run does only what the killed one left', () => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'examples/resumable-installer.ts'],
    {
      encoding: 'utf8',
    },
  );
  expect(status, stderr).toBe(0);
  const report = /Killed in step (\d+) of (\d+)\.\nThe second run took (\d+) steps\.\nAll \2 files match/.exec(stdout);
  const [first = 0, total = 0, second = 0] = report?.slice(1).map(Number) ?? [];
  expect(first).toBeGreaterThan(1);
  expect(first + second - total).toBeOneOf([0, 1]);
});
