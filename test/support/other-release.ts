import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { RELEASE } from '../../src/tracker/release.ts';
import { ROOT } from './pty.ts';

/** Copies the built package under another version, and gives the path of its `dist`. It shares our React and Ink. */
export function otherRelease(): string {
  const folder = mkdtempSync(join(tmpdir(), 'gaugeline-other-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const path = join(folder, name);
    if (/\.(c?js|json)$/.test(name))
      writeFileSync(path, readFileSync(path, 'utf8').replaceAll(`"${RELEASE}"`, '"9.9.9"'));
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return join(folder, 'dist');
}
