import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { ROOT } from '../support/pty.ts';

test('the kit can be required without Ink and React, and renderInk says what is missing', () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const name of ['@xterm', 'cli-spinners']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  const source = `
    const { createTerminal, renderInk } = require('./dist/testing.js');
    console.log(createTerminal().stream.columns);
    renderInk({}).catch((error) => console.log(error.code));
  `;
  const { stdout } = spawnSync(process.execPath, ['--eval', source], { cwd: folder, env: {}, encoding: 'utf8' });
  expect(stdout).toBe('80\nERR_INK_MISSING\n');
});
