// Follows the override recipe of docs/migration.md to the letter, but for the folder of the tarballs.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, inject, test } from 'vitest';
import { ROOT } from '../../test/support/pty.ts';
import { createProject, type Project } from './project.ts';

const run = promisify(execFile);
const page = readFileSync(join(ROOT, 'docs/migration.md'), 'utf8').replaceAll('/opt/gaugeline', inject('scratch'));
const { dependencies, overrides } = JSON.parse(/^```json\n(.*?)^```/ms.exec(page)?.[1] ?? '');

let managers: Project;
let registry: string;
beforeAll(async () => {
  managers = await createProject(['npm@10', 'pnpm@10', 'yarn@1'], { dependencies: {} });
  registry = (await run('npm', ['config', 'get', 'registry'])).stdout.trim();
});

// Yarn's cache would answer with an earlier tarball of the same name.
test.each([
  ['npm', { overrides }, ['--no-audit', '--prefer-offline']],
  ['pnpm', { pnpm: { overrides: { ...overrides, ...dependencies } } }, ['--store-dir', '.store']],
  ['yarn', { resolutions: { ...overrides, ...dependencies } }, ['--cache-folder', '.cache']],
])("with %s, a dependency's npmlog is gaugeline's", async (manager, fields, flags) => {
  const cwd = mkdtempSync(join(inject('scratch'), 'recipe-'));
  const client = { '@mapbox/node-pre-gyp': '1.0.11' };
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ dependencies: { ...dependencies, ...client }, ...fields }));
  await run(managers.bin(manager), ['install', '--registry', registry, ...flags], { cwd });
  const source = `const requireThere = module.constructor.createRequire(require.resolve('@mapbox/node-pre-gyp'));
    requireThere('npmlog') === require('gaugeline/npmlog')`;
  expect((await run(process.execPath, ['--print', source], { cwd })).stdout).toContain('true');
});
