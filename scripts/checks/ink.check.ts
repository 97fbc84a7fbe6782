import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { checkTypes, createProject, installNode } from './project.ts';

let node24: string;
beforeAll(async () => {
  node24 = await installNode('24');
});

// The fork is Gemini CLI's.
test.each([
  ['5', '18', '5.5'],
  ['npm:@jrichman/ink@6.6.9', '19', '5.5'],
  ['6.8', '19', '6'],
  ['7', '19', '6'],
  ['8', '19', '6'],
])('Ink %s, with React %s and xterm %s', async (ink, react, xterm) => {
  const types = [`@types/react@${react}`, '@types/node@20'];
  const project = await createProject([`ink@${ink}`, `react@${react}`, `@xterm/headless@${xterm}`, ...types]);
  const node = /^[78]/.test(ink) ? node24 : process.execPath;
  for (const program of readdirSync(project.folder).filter((name) => /^ink-.*\.mjs$/.test(name))) {
    await project.run(node, program);
  }
  await project.run(node, '--no-experimental-require-module', 'render-ink.cjs');
  await checkTypes(project, '--module', 'nodenext', '--skipLibCheck', 'types.tsx');
});

test('beside Ink 3, `progress` works and the Ink entry names the versions that it needs', async () => {
  const project = await createProject(['ink@3', 'react@17']);
  expect((await project.run(process.execPath, 'module.mjs')).stdout).toBe('ok\n');
  const source = "import('gaugeline/ink').catch(({ code, message }) => console.log(code, message))";
  expect((await project.run(process.execPath, '--eval', source)).stdout).toMatch(
    /^ERR_UNSUPPORTED_PEER .* needs Ink 5 with React 18, or Ink 6, 7 or 8 with React 19, but found Ink 3/,
  );
});
