import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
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

test.each([
  [undefined, 'ERR_XTERM_MISSING gaugeline/testing needs @xterm/headless 5.5 or 6: npm install'],
  ['5.4.0', 'ERR_UNSUPPORTED_PEER gaugeline/testing needs @xterm/headless 5.5 or 6, but found 5.4.0: npm install'],
])('with @xterm/headless %s, createTerminal names the versions that work', (version, error) => {
  const folder = temporaryFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const peer = join(folder, 'node_modules/@xterm/headless');
  mkdirSync(peer, { recursive: true });
  if (version) writeFileSync(join(peer, 'package.json'), JSON.stringify({ version }));
  const source = `for (const kit of [require('./dist/testing.cjs'), require('./dist/testing.js')]) {
    try { kit.createTerminal(); } catch (error) { console.log(error.code, error.message); }
  }`;
  const { stdout } = spawnSync(process.execPath, ['--eval', source], { cwd: folder, env: {}, encoding: 'utf8' });
  expect(stdout).toBe(`${error} --save-dev @xterm/headless@6\n`.repeat(2));
});
