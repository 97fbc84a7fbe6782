import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../test/support/folder.ts';
import { runInPty } from '../test/support/pty.ts';

test('asks, downloads with a retry, builds, and leaves a clean screen', async () => {
  const folder = temporaryFolder();
  const args = ['--import', 'tsx', 'examples/create-app.ts', folder];
  const { pty, terminal, until, exit } = runInPty(process.execPath, args, { columns: 120 });
  await until('(my-app):');
  pty.write('shop\r');
  await until(/ink .*attempt 2 of 2/);
  expect((await exit).exitCode).toBe(0);
  expect(terminal.text().trim().split('\n')).toEqual([
    'Name of your app (my-app): shop',
    expect.stringMatching(/^✔ Create shop +\/.*shop in /),
    expect.stringMatching(/^├ ✔ Download +6 packages in /),
    expect.stringMatching(/^└ ✔ Build +done in /),
  ]);
  expect(statSync(join(folder, 'shop/packages/ink.tgz')).size).toBe(1e6);
});
