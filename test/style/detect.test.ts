import { execFileSync } from 'node:child_process';
import { WriteStream } from 'node:tty';
import { detectColorLevel } from 'gaugeline/style';
import { expect, test } from 'vitest';

const streams = {
  pipe: {},
  tty: { isTTY: true, getColorDepth: () => 8 },
  node: { isTTY: true, getColorDepth: WriteStream.prototype.getColorDepth },
  bare: { isTTY: true },
};

test.each([
  ['pipe', {}, [], 0],
  ['pipe', { CI: 'true', GITHUB_ACTIONS: 'true', COLORTERM: 'truecolor' }, [], 0],
  ['pipe', { FORCE_COLOR: '' }, [], 1],
  ['pipe', { FORCE_COLOR: '3' }, ['--no-color'], 3],
  ['pipe', { FORCE_COLOR: '9', NO_COLOR: '1' }, [], 3],
  ['pipe', {}, ['--color'], 1],
  ['pipe', {}, ['--color=256'], 2],
  ['pipe', {}, ['--color=16m'], 3],
  ['pipe', {}, ['--', '--color'], 0],
  ['pipe', {}, ['--color', '--color=auto'], 0],
  ['pipe', {}, ['--colorful', '--color=red'], 0],
  ['tty', {}, [], 2],
  ['tty', { NO_COLOR: '1' }, [], 0],
  ['tty', { NO_COLOR: '1' }, ['--color'], 2],
  ['tty', { FORCE_COLOR: '0' }, ['--color'], 0],
  ['tty', { FORCE_COLOR: 'false' }, [], 0],
  ['tty', { FORCE_COLOR: '1' }, [], 1],
  ['tty', { FORCE_COLOR: 'true' }, [], 2],
  ['tty', { TERM: 'dumb' }, [], 0],
  ['tty', {}, ['--color', '--no-color'], 0],
  ['node', { TERM: 'xterm-256color', CI: 'true', NO_COLOR: '' }, [], 2],
  ['bare', {}, [], 1],
  ['bare', { TERM: 'xterm-256color' }, [], 2],
  ['bare', { COLORTERM: 'truecolor' }, [], 3],
])('a %s stream with %j and %j has level %i', (stream, env, argv, level) => {
  expect(detectColorLevel(streams[stream], env, argv)).toBe(level);
});

test('the shared instance reads the real process', () => {
  const source = "import { dye } from 'gaugeline/style'; process.stdout.write(dye('#f80')('x'))";
  const run = (env) => `${execFileSync(process.execPath, ['--input-type=module', '-e', source], { env })}`;
  expect(run({})).toBe('x');
  expect(run({ FORCE_COLOR: '2' })).toBe('\x1b[38;5;208mx\x1b[39m');
});
