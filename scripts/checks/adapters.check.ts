import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkTypes, createProject, tarballOf } from './project.ts';

test('programs written for ora compile and run with the alias', async () => {
  const project = await createProject([`ora@file:${tarballOf('gaugeline-ora')}`, '@types/node@20']);
  await checkTypes(project, '--noEmit', 'false', '--module', 'node16', 'ora-alias.mts', 'ora-alias.cts');
  for (const flags of [[], ['--no-experimental-require-module']]) {
    const run = async (file: string) => (await project.run(process.execPath, ...flags, file)).stderr;
    expect(await run('ora-alias.mjs')).toBe('✔ Imported\n✔ 3\n');
    expect(await run('ora-alias.cjs')).toBe('✔ Required\n✔ Transpiled\n✔ Default\n✔ Promised\n');
  }
});

const LIST = `import { GaugelineRenderer } from 'gaugeline/listr2';
import { Listr } from 'listr2';

await new Listr(
  [
    { title: 'Lint', task() {}, skip: 'no files' },
    { title: 'Test', task: () => Promise.reject(new Error('2 failures')), rendererOptions: { persistentOutput: true } },
  ],
  { renderer: GaugelineRenderer, fallbackRenderer: GaugelineRenderer, rendererOptions: { columns: ['name'] } },
).run().catch(() => {});`;

test.each(['8.0.0', '12'])('the renderer compiles and runs with listr2 %s', async (version) => {
  const project = await createProject([`listr2@${version}`, '@types/node@20']);
  writeFileSync(join(project.folder, 'list.mts'), LIST);
  await checkTypes(project, '--noEmit', 'false', '--module', 'node16', '--skipLibCheck', 'list.mts');
  const { stdout } = await project.run(process.execPath, 'list.mjs');
  expect(stdout).toBe('Lint: skipped, no files\nTest: failed, 2 failures\n');
});
