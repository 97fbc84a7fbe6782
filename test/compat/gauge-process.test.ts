// The built gauge in a real terminal.
import { expect, test } from 'vitest';
import { nodeArgs, runInPty } from '../support/pty.ts';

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
  await until(() => /a line\n+.*working/.test(terminal.text()) && !terminal.cursor.visible);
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
