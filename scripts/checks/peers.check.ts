import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { createProject } from './project.ts';

/** A package that is nothing but its version. npm looks no further. */
function release(name: string, version: string) {
  const folder = mkdtempSync(join(inject('scratch'), 'peer-'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, version }));
  return `${name}@file:${folder}`;
}

test.each(['1.0.0', '99.0.0-rc.1', '0.0.0-experimental-1'])(
  'it installs beside version %s of every peer',
  async (version) => {
    const peers = Object.keys(manifest.peerDependencies).map((name) => release(name, version));
    const project = await createProject(['--install-links', ...peers]);
    expect(project.installWarnings).not.toMatch(/ERESOLVE/);
    expect((await project.run(process.execPath, 'module.mjs')).stdout).toBe('ok\n');
  },
);
