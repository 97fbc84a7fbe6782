import { readdirSync } from 'node:fs';
import { beforeAll, test } from 'vitest';
import { checkTypes, createProject, installNode } from './project.ts';

const PACKAGES = ['react@19', '@xterm/headless@6', 'ink-testing-library@4', '@types/react@19', '@types/node@20'];

let node24: string;
beforeAll(async () => {
  node24 = await installNode('24');
});

test.each(['6.8', '7', '8'])('Ink %s', async (ink) => {
  const project = await createProject([`ink@${ink}`, ...PACKAGES]);
  const node = ink === '6.8' ? process.execPath : node24;
  for (const program of readdirSync(project.folder).filter((name) => /^ink-.*\.mjs$/.test(name))) {
    await project.run(node, program);
  }
  await project.run(node, '--no-experimental-require-module', 'render-ink.cjs');
  await checkTypes(project, '--module', 'nodenext', '--skipLibCheck', 'types.tsx');
});
