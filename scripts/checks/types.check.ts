import { beforeAll, test } from 'vitest';
import { checkTypes, createProject, type Project, tarballOf } from './project.ts';

let project: Project;
beforeAll(async () => {
  project = await createProject(['@types/node@20', '@arethetypeswrong/cli@0.18']);
});

// The strictest setting: it lets no CommonJS file require the types of an ES module.
test('programs compile with "module": "node16"', async () => {
  await checkTypes(project, '--module', 'node16', 'types.mts', 'types.cts', 'types-compat.mts', 'types-compat.cts');
});

test("a program compiles with a later Node's types", async () => {
  await checkTypes(await createProject(['@types/node@26']), '--module', 'nodenext', 'types.mts');
});

test('a program compiles with the old resolution, which ignores `exports`', async () => {
  const flags = '--module commonjs --moduleResolution node10 --ignoreDeprecations 6.0 --skipLibCheck'.split(' ');
  await checkTypes(project, ...flags, 'types-compat.cts');
});

test('@arethetypeswrong/cli finds no fault', async () => {
  const attw = (...flags: string[]) => project.run(project.bin('attw'), tarballOf('gaugeline'), ...flags);
  await attw('--profile', 'node16', '--exclude-entrypoints', './ink');
  await attw('--profile', 'esm-only', '--entrypoints', './ink');
});
