import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { createProject, installNode, type Project } from './project.ts';

/** The lowest release of each range in `engines`. */
const LOWEST = manifest.engines.node.match(/\d+\.\d+/g)?.map((version) => `${version}.0`) ?? [];

let project: Project;
beforeAll(async () => {
  project = await createProject();
});

test('React is not installed with it', () => {
  expect(existsSync(join(project.folder, 'node_modules/react'))).toBe(false);
});

test('the command is installed', async () => {
  expect((await project.run(project.bin('gaugeline'), '--version')).stdout).toBe(`${manifest.version}\n`);
});

// 22.11 is the last release that cannot require an ES module, and there `require` loads a second copy.
describe.each([...LOWEST, '22.11.0', '24', 'this one'])('Node: %s', (version) => {
  let node = process.execPath;
  beforeAll(async () => {
    if (version !== 'this one') node = await installNode(version);
  });

  test.each(['paths.mjs', 'commonjs.cjs', 'module.mjs', 'both.mjs'])('%s', async (program) => {
    expect(await project.run(node, program)).toEqual({ stdout: 'ok\n', stderr: '' });
  });

  test('import and require share one region', async () => {
    const { terminal, exit, shows, pty } = project.runInPty(node, ['both-live.mjs']);
    await shows(/^one\ninfo two\n+. Imported.*\n. Required.*$/);
    pty.write('\r');
    expect((await exit).exitCode).toBe(0);
    expect(terminal.text()).toMatch(/^one\ninfo two\n✔ Imported.*\n✔ Required.*$/);
  });

  test('wide text and require() work while an import of the same modules is under way', async () => {
    for (const turns of [0, 3, 6, 9, 12, 15]) {
      expect((await project.run(node, 'import-under-way.mjs', `${turns}`)).stdout).toBe('ok\n');
    }
  });
});

test("the installed string-width is the one that measures, so that a user's update takes effect", async () => {
  const updated = await createProject();
  writeFileSync(join(updated.folder, 'node_modules/string-width/index.js'), 'export default () => 1;');
  const source = `import { renderGauge } from 'gaugeline/plumbing';
    console.log(renderGauge({}, { template: ['日本語です'], width: 3 }));`;
  expect((await updated.run(process.execPath, '--input-type=module', '--eval', source)).stdout).toBe('日本語\n');
});
