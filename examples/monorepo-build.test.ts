import { expect, test } from 'vitest';
import { runInPty } from '../test/support/pty.ts';

const ERROR = "src/invoice.ts(41,7): error TS2322: Type 'string' is not assignable";

async function build(env: Record<string, string>) {
  const args = ['--import', 'tsx', 'examples/monorepo-build.ts'];
  const { terminal, exit, until } = runInPty(process.execPath, args, { env: { BUILD_MS: '0', ...env } });
  await until(/1 of 30 failed.*\d+ cancelled/s);
  expect((await exit).exitCode).toBe(1);
  return terminal.text({ unwrap: true });
}

test('on a terminal, it leaves the failure with all of its output, and counts the rest', async () => {
  const lines = (await build({})).split('\n');
  expect(lines.slice(0, 2)).toEqual([
    expect.stringMatching(/^✖ Build +1 of 30 failed$/),
    expect.stringMatching(/^├ ✖ @shop\/billing +exited with code 2$/),
  ]);
  expect(lines.filter((line) => line.includes(ERROR))).toHaveLength(1);
  expect(lines.at(-1)).toBe('└ … 18 done, 7 skipped, 4 cancelled');
});

test('on GitHub Actions, only the failure has its output, in one open block', async () => {
  const text = await build({ CI: 'true', GITHUB_ACTIONS: 'true' });
  expect(text).toContain(
    `@shop/billing: failed, exited with code 2\n  > @shop/billing build\n  > tsc --build\n\n  ${ERROR}`,
  );
  expect(text.match(/tsc --build\n\n|::group::/g)).toHaveLength(1);
  expect(text).toContain('Build > @shop/api: cancelled, needs billing');
});
