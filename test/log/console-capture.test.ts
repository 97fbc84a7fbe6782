import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nodeArgs } from '../support/pty.ts';

test("the manual's replacement for curry-console keeps each console method on its stream", () => {
  const manual = readFileSync('docs/logs.md', 'utf8');
  expect(manual).toMatch(/`new curryConsole\(\)` \|.*\(#capture-the-console\)/);
  const [, setup] = /## Capture the console\n.*?```ts\n(.*?)```/s.exec(manual) ?? [];
  const calls = `for (const name of ['log', 'info', 'debug', 'warn', 'error']) console[name](name);
    log.with({ label: 'DB' }).info('labelled');
    console.log();`;
  const { stdout, stderr } = spawnSync(process.execPath, nodeArgs(setup + calls), { encoding: 'utf8', env: {} });
  expect({ stdout, stderr }).toEqual({ stdout: 'log\ninfo\ndebug\n[DB] labelled\n\n', stderr: 'warn\nerror\n' });
});
