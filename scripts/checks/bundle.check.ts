import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createProject, type Project } from './project.ts';

let project: Project;
beforeAll(async () => {
  project = await createProject();
});

test.each([
  ['commonjs.cjs', 'cjs'],
  ['commonjs.cjs', 'esm'],
  ['module.mjs', 'cjs'],
  ['module.mjs', 'esm'],
] as const)('esbuild bundles %s as %s', async (program, format) => {
  // Away from any node_modules, so that the bundle has only what it holds.
  const folder = mkdtempSync(join(tmpdir(), 'gaugeline-bundle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  const entryPoints = [join(project.folder, program)];
  expect((await build({ entryPoints, bundle: true, platform: 'node', format, outfile })).warnings).toEqual([]);
  expect(await project.run(process.execPath, outfile)).toEqual({ stdout: 'ok\n', stderr: '' });
});
