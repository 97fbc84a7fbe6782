import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recipesWith } from '../../test/testing/recipes.ts';
import { createProject } from './project.ts';

// Loading Ink inside the test can take most of Jest's five seconds.
const WITH_INK = `
jest.setTimeout(60_000);
test('fake timers move an Ink app, and configure reaches the ES module', async () => {
  const [{ Spinner }, imported] = [await import('gaugeline/ink'), await import('gaugeline')];
  jest.useFakeTimers();
  const app = await require('gaugeline/testing').renderInk(require('react').createElement(Spinner));
  jest.advanceTimersByTime(160);
  await app.press('escape');
  await app.unmount();
  const restore = require('gaugeline').configure({ stream: app.terminal.stream });
  imported.progress('Job').succeed();
  restore();
  expect(app.screen()).toBe('⠹\\n✔ Job');
});`;

test('the recipe of docs/testing.md runs under Jest, and so does renderInk', async () => {
  const project = await createProject(['jest@30', '@xterm/headless@6', 'ink@6.8', 'react@19']);
  const recipe = recipesWith("require('node:test')").join('').replace(/.*\n/, '');
  writeFileSync(join(project.folder, 'recipe.test.js'), recipe);
  writeFileSync(join(project.folder, 'with-ink.test.js'), WITH_INK);
  expect((await project.run(project.bin('jest'), 'recipe.test')).stderr).toMatch(/Tests: +1 passed/);
  const withInk = await project.run(
    process.execPath,
    '--experimental-vm-modules',
    project.bin('jest'),
    'with-ink',
    '--testTimeout=60000',
  );
  expect(withInk.stderr).toMatch(/Tests: +1 passed/);
});
