import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { themes } from 'gaugeline/themes';
import { expect, test } from 'vitest';
import { ROOT, runInPty } from '../support/pty.ts';
import { CLI, execute, folderWith, gaugeline } from './support.ts';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

test.concurrent('--version and --help', async () => {
  expect(await execute(CLI, ['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  const { stdout, status } = await gaugeline(['--help']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/pipe.*run.*show.*queue.*themes/s)]);
  expect(await gaugeline([])).toMatchObject({ status: 2, stdout: '', stderr: stdout });
  expect((await gaugeline(['pipe', '-h'])).stdout).toContain('--total SIZE');
  expect((await gaugeline(['help', 'run'])).stdout).toContain('--tail LINES');
});

test.concurrent.each([
  ['--bogus', 'Unknown flag "--bogus"'],
  ['pip', 'Did you mean "pipe"?'],
  ['pipe --totl 5', 'Did you mean "--total"?'],
  ['pipe --desc x', 'Did you mean "--name"?'],
  ['pipe --limit 1M', 'Did you mean "--rate-limit"?'],
  ['run --size 5', 'Unknown flag "--size". Choose from'],
  ['run --spinner dot', 'Did you mean "--theme"?'],
  ['run -l', 'Unknown flag "-l". Choose from'],
  ['big.bin', 'Unknown command "big.bin". Choose from'],
  ['package.json', 'Did you mean "gaugeline pipe package.json"?'],
  ['spin', 'Did you mean "run"?'],
  ['pipe -L fast', '--rate-limit must be a size'],
  ['pipe -s', '-s needs a value'],
  ['pipe --total', '--total needs a value'],
  ['pipe --name --lines', '--name needs a value'],
  ['pipe --total 1,5MB', 'must be a size'],
  ['pipe --lines=3', '--lines takes no value'],
  ['pipe --theme nmp', 'Did you mean "npm"?'],
  ['run --', 'run needs a command'],
  ['run --tail x -- true', '--tail must be a number'],
  ['show a b', 'show takes one file'],
  ['themes pink', 'Unknown theme "pink"'],
])('%s gets one line and status 2', async (args, cause) => {
  const { status, stdout, stderr } = await gaugeline(args.split(' '));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^gaugeline: .*\n$/)]);
  expect(stderr).toContain(cause);
});

test.concurrent.each(['pipe -cN Raw', 'run --show-error --title Raw true'])(
  '%s takes a flag of pv or gum that is not needed here',
  async (args) => {
    expect(await gaugeline(args.split(' '))).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Raw: done/) });
  },
);

test('themes previews each theme within the window, whatever theme is in force', async () => {
  const { terminal, exit, until } = runInPty(process.execPath, [CLI, 'themes'], {
    columns: 40,
    env: { GAUGELINE_THEME: 'ascii' },
  });
  await until(/sunset\n(.*\n){6}/);
  expect((await exit).exitCode).toBe(0);
  const previews = terminal.text().split('\n\n');
  expect(previews.map((preview) => preview.split('\n')[0])).toEqual(Object.keys(themes));
  expect(previews[0]).toContain('━');
  expect(terminal.text({ unwrap: true })).toBe(terminal.text());
});

test('every command runs where only the dependencies are installed', async () => {
  const folder = folderWith({ 'package.json': JSON.stringify(manifest) });
  cpSync(join(ROOT, 'dist'), join(folder, 'dist'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of Object.keys(manifest.dependencies)) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  for (const args of [['pipe'], ['run', 'true'], ['show'], ['themes'], ['--version']]) {
    expect(await execute(process.execPath, [join(folder, 'dist/cli.js'), ...args])).toMatchObject({ status: 0 });
  }
});
