// The built ora in a real terminal.
import { expect, test } from 'vitest';
import { nodeArgs, runInPty } from '../support/pty.ts';

const program = (source: string) =>
  runInPty(
    process.execPath,
    nodeArgs(`import ora from 'gaugeline/ora'; import { execSync } from 'node:child_process'; ${source}`),
  );

test('a new text shows before a block, and the cursor survives a kill', async () => {
  const { terminal, exit, until, pty } = program(
    `ora('First').start().text = 'Second'; execSync('read line', { stdio: 'inherit' })`,
  );
  await until('Second');
  pty.kill('SIGKILL');
  await exit;
  expect(terminal.cursor.visible).toBe(true);
});

test('a blocking spinner turns, and the lines of a child stay whole', async () => {
  const { terminal, exit, until, pty } = program(`
    const spinner = ora({ text: 'Install', blocking: true }).start();
    execSync('stty -echo; echo one; read line; echo two', { stdio: 'inherit' });
    spinner.succeed();`);
  await until(/one\n+[⠼⠴⠦⠧] Install/);
  pty.write('\r');
  await exit;
  expect(terminal.text()).toBe('one\ntwo\n✔ Install');
});

test("a child's line stays whole in a program that has been synchronous so far", async () => {
  const { terminal, exit } = program(`
    const spinner = ora('Installing dependencies').start();
    execSync('echo ok', { stdio: 'inherit' });
    spinner.succeed();`);
  await exit;
  expect(terminal.text()).toBe('ok\n✔ Installing dependencies');
});

test('hideCursor hides it until the end', async () => {
  const { terminal, exit, until, pty } = program(`ora({ hideCursor: true }).start(); setInterval(() => {}, 1000)`);
  await until(() => !terminal.cursor.visible);
  pty.write('\x03');
  expect([(await exit).signal, terminal.cursor.visible]).toEqual([2, true]);
});

test.each([[[]], [['--no-experimental-require-module']]])(
  'require gives the function, with flags %j',
  async (flags) => {
    const source = `const ora = require('gaugeline/ora');
    ora('Called').start().succeed();
    ora.default('Transpiled').start().warn();
    ora.oraPromise(async () => {}, { text: 'Promised', spinner: ora.spinners.line });`;
    const { terminal, exit } = runInPty(process.execPath, [...flags, '--input-type=commonjs', '-e', source]);
    await exit;
    expect(terminal.text()).toBe('✔ Called\n⚠ Transpiled\n✔ Promised');
  },
);
