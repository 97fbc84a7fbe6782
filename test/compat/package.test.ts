// The built package, as plain Node and tsc see it.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';
import { original } from './support.ts';

const FIXTURES = join(ROOT, 'test/compat/fixtures');
const node = (args: string[], options = {}) =>
  spawnSync(process.execPath, args, { cwd: ROOT, env: CLEAN_ENV, encoding: 'utf8', ...options });

test('require() and import give the same values', () => {
  const run = node(
    nodeArgs(`
      import { createRequire } from 'node:module';
      import { Tracker } from 'gaugeline/are-we-there-yet';
      import { up } from 'gaugeline/console-control-strings';
      const require = createRequire(process.cwd() + '/');
      for (const name of ['gauge', 'gauge/plumbing', 'gauge/themes', 'gauge/theme-set', 'gauge/base-theme', 'npmlog']) {
        const value = require('gaugeline/' + name);
        console.log(typeof value, value === (await import('gaugeline/' + name)).default);
      }
      for (const [name, key, value] of [['are-we-there-yet', 'Tracker', Tracker], ['console-control-strings', 'up', up]]) {
        console.log(require('gaugeline/' + name)[key] === value, (await import('gaugeline/' + name)).default[key] === value);
      }
      const log = require('gaugeline/npmlog');
      log.heading = 'app';
      (await import('gaugeline/npmlog')).warn('gauge', new (require('gaugeline/gauge'))().getWidth());`),
  );
  expect(run.stdout).toBe(`${'function true\n'.repeat(4)}${'object true\n'.repeat(2)}${'true true\n'.repeat(2)}`);
  expect(run.stderr).toBe('app WARN gauge 79\n');
});

test('the types work from CommonJS and from ESM', () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');
  const files = ['consumer.cts', 'consumer.mts'].map((file) => join(FIXTURES, file));
  const { stdout, status } = node([original.resolve('typescript/bin/tsc'), ...flags, ...files]);
  expect([stdout, status]).toEqual(['', 0]);
});

describe('in a real terminal', () => {
  const program = (options: string, rest: string) =>
    runInPty(
      process.execPath,
      nodeArgs(`
        import Gauge from 'gaugeline/gauge';
        const gauge = new Gauge({ theme: 'ASCII', fixedFramerate: false, ${options} });
        gauge.show('working', 0.5);
        console.log('a line');
        ${rest}`),
    );

  test.each(['', 'process.exit()', "process.on('exit', () => gauge.show('late'))"])(
    'the gauge is gone after the end: %s',
    async (ending) => {
      const { terminal, exit } = program('', ending);
      await exit;
      expect([terminal.text(), terminal.cursor.visible]).toEqual(['a line', true]);
    },
  );

  test('Ctrl+C erases it and still ends the process', async () => {
    const { terminal, exit, until, pty } = program('', 'setInterval(() => {}, 1000)');
    // The cursor is hidden once signals are caught.
    await until(() => /a line\n.*working/.test(terminal.text()) && !terminal.cursor.visible);
    pty.kill('SIGINT');
    expect((await exit).signal).toBe(2);
    expect([terminal.text(), terminal.cursor.visible]).toEqual(['a line', true]);
  });

  test('cleanupOnExit: false leaves the last frame', async () => {
    const { terminal, exit } = program('cleanupOnExit: false', '');
    await exit;
    expect([terminal.text(), terminal.cursor.visible]).toEqual(['a line\n[#########.........] - working', true]);
  });

  test('a redirected standard error gets nothing', async () => {
    const source = `new (require('gaugeline/gauge'))({ fixedFramerate: false }).show('a', 0)`;
    const { terminal, exit } = runInPty('sh', [
      '-c',
      `{ "$0" -e "$1" 2>&1 >&3 | wc -c; } 3>&1`,
      process.execPath,
      source,
    ]);
    await exit;
    expect(terminal.text().trim()).toBe('0');
  });

  test('the example runs', async () => {
    const { terminal, exit, until } = runInPty(process.execPath, ['--import', 'tsx', 'examples/classic-gauge.ts']);
    await until(/\(#+⠂+\) . .*% .+ > /);
    expect((await exit).exitCode).toBe(0);
    expect(terminal.text()).toMatch(/^(demo info read \S+ .+\n)+demo notice done \d+ files$/);
  });
});

describe('node-gyp prints the same with its npmlog import pointed at ours', () => {
  const folder = mkdtempSync(join(tmpdir(), 'gaugeline-gyp-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'headers/1.2.3'), { recursive: true });
  const gyp = [original.resolve('node-gyp/bin/node-gyp.js'), `--devdir=${join(folder, 'headers')}`];
  const both = (args: string[]) => [
    ['--require', join(FIXTURES, 'redirect-npmlog.cjs'), ...gyp, ...args],
    [...gyp, ...args],
  ];
  // With no Python to find, `configure` stops with a long report before it would fetch anything.
  const env = { PATH: folder };

  test.each([
    [['list'], 0, 'gyp info ok'],
    [['clean', '--loglevel=silly'], 0, 'gyp verb clean'],
    [['remove', '9.9.9', '--verbose'], 0, 'gyp verb remove'],
    [['configure', `--nodedir=${folder}`], 1, 'gyp ERR! find Python'],
    [['build', '--silent'], 1, ''],
  ])('%j in a pipe', (args, status, line) => {
    const [ours, theirs] = both(args).map((all) => node(all, { cwd: folder, env }));
    expect([ours?.stdout, ours?.stderr, ours?.status]).toEqual([theirs?.stdout, theirs?.stderr, status]);
    expect(ours?.stderr).toContain(line);
  });

  test('in colour on a terminal', async () => {
    const runs = both(['configure', `--nodedir=${folder}`, '--verbose']).map((all) =>
      runInPty(process.execPath, all, { env }),
    );
    await Promise.all(runs.map((run) => run.exit));
    const [ours, theirs] = runs.map((run) => run.terminal.text({ styled: true }));
    expect(ours).toBe(theirs);
    expect(ours).toContain('<red bg-black>ERR!</>');
  });
});
