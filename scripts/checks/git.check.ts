import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT } from '../../test/support/pty.ts';
import { createProject } from './project.ts';

test('it builds itself when it is installed from git', async () => {
  const project = await createProject([], { dependencies: { gaugeline: `git+${pathToFileURL(ROOT).href}` } });
  expect((await project.run(process.execPath, 'paths.mjs')).stdout).toBe('ok\n');
});
