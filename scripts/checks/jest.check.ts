import { expect, test } from 'vitest';
import { createProject } from './project.ts';

test.each([29, 30])('Jest %i, with its default settings', async (major) => {
  const project = await createProject([`jest@${major}`, '@xterm/headless@6']);
  expect((await project.run(project.bin('jest'))).stderr).toMatch(/Tests: +\d+ passed/);
});
