// node-gyp 9 logs through npmlog. It runs here with the override, and in this checkout with the original.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, runInPty } from '../../test/support/pty.ts';
import { createProject, type Project, tarballOf } from './project.ts';

const ORIGINALS = ['npmlog', 'gauge', 'are-we-there-yet'];
const aliases = Object.fromEntries(ORIGINALS.map((name) => [name, `file:${tarballOf(`gaugeline-${name}`)}`]));
const manifestOf = (root: string, name: string) =>
  JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8'));

let project: Project;
beforeAll(async () => {
  project = await createProject([`node-gyp@${manifestOf(ROOT, 'node-gyp').version}`], { overrides: aliases });
  mkdirSync(join(project.folder, 'headers/1.2.3'), { recursive: true });
});

const roots = () => [project.folder, resolve(ROOT)];
const gypArgs = (root: string, args: string[]) => [
  join(root, 'node_modules/node-gyp/bin/node-gyp.js'),
  `--devdir=${join(project.folder, 'headers')}`,
  ...args,
];
const withoutPlace = (text: string) => text.replace(/[\w./-]+\/node_modules\//g, '');
// With no Python to find, `configure` stops with a long report before it would fetch anything.
const configure = ['configure', '--nodedir=.'];
const env = { PATH: '/nowhere' };

test('the override takes the originals and their deprecation warnings away', () => {
  expect(manifestOf(project.folder, 'npmlog').name).toBe('gaugeline-npmlog');
  expect(project.installWarnings).not.toMatch(/deprecated (npmlog|gauge|are-we-there-yet)@/);
});

test.each([
  [['list'], 0, 'gyp info ok'],
  [['clean', '--loglevel=silly'], 0, 'gyp verb clean'],
  [['remove', '9.9.9', '--verbose'], 0, 'gyp verb remove'],
  [configure, 1, 'gyp ERR! find Python'],
  [['build', '--silent'], 1, ''],
])('node-gyp %j prints the same in a pipe', (args, status, line) => {
  const [ours, theirs] = roots().map((root) => {
    const run = spawnSync(process.execPath, gypArgs(root, args), { cwd: project.folder, env, encoding: 'utf8' });
    return { status: run.status, stdout: run.stdout, stderr: withoutPlace(run.stderr) };
  });
  expect(ours).toEqual({ ...theirs, status });
  expect(ours?.stderr).toContain(line);
});

test('node-gyp prints the same in colour on a terminal', async () => {
  const runs = roots().map((root) =>
    runInPty(process.execPath, gypArgs(root, [...configure, '--verbose']), { env, columns: 500 }),
  );
  await Promise.all(runs.map((run) => run.exit));
  const [ours, theirs] = runs.map((run) => withoutPlace(run.terminal.text({ styled: true })));
  expect(ours).toBe(theirs);
  expect(ours).toContain('<red bg-black>ERR!</>');
});

test('every path of the aliases leads to gaugeline', async () => {
  const direct = await createProject(Object.entries(aliases).map(([name, tarball]) => `${name}@${tarball}`));
  for (const flags of [[], ['--no-experimental-require-module']]) {
    expect(await direct.run(process.execPath, ...flags, 'aliases.mjs')).toEqual({ stdout: 'ok\n', stderr: '' });
  }
});
