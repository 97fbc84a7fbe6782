// Runs the recipes of docs/testing.md as they stand there.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { CLEAN_ENV, ROOT } from '../support/pty.ts';
import { recipesWith } from './recipes.ts';

// Inside the project, so that imports resolve as they do in the examples.
mkdirSync(join(ROOT, '.scratch'), { recursive: true });
const folder = mkdtempSync(join(ROOT, '.scratch', 'recipes-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'cli.cjs'), recipesWith("const { map } = require('gaugeline')").join(''));

describe('under vitest', async () => {
  const recipes = recipesWith("from 'vitest'");
  test('there is one for each task', () => expect(recipes).toHaveLength(4));
  for (const [index, code] of recipes.entries()) {
    writeFileSync(join(folder, `${index}.tsx`), code);
    await import(join(folder, `${index}.tsx`));
  }
});

test('under node:test, whose fake timers move an Ink app too', () => {
  const withMockTimers = `
    test('mock timers', async ({ mock }) => {
      const { Spinner } = await import('gaugeline/ink');
      mock.timers.enable();
      const app = await require('gaugeline/testing').renderInk(require('react').createElement(Spinner));
      mock.timers.tick(160);
      await app.press('escape');
      assert.equal(app.screen(), '⠹');
      await app.unmount();
    });`;
  writeFileSync(join(folder, 'node.cjs'), recipesWith("require('node:test')").join('') + withMockTimers);
  const args = ['--test-reporter=tap', 'node.cjs'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, env: CLEAN_ENV, encoding: 'utf8' });
  expect(stdout).toContain('# pass 2\n# fail 0');
});
