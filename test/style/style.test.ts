import { createStyle, strip } from 'gaugeline/style';
import { afterEach, expect, test, vi } from 'vitest';
import { cells } from './cells.ts';

const style = createStyle({ level: 3 });
const { dye } = style;
const bold = dye('bold');

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function printed(method = 'log') {
  const lines = [];
  vi.spyOn(console, method).mockImplementation((line) => lines.push(line));
  return lines;
}

test.each([
  [['bold'], 'bold'],
  [['italic', 'bg-red', '0,0,255'], 'italic #0000ff bg-red'],
  [['*5,0,0', 'bg*5,0,0'], 'ansi256(196) bg-ansi256(196)'],
  [['#f00', 'bg255,0,0'], '#ff0000 bg-#ff0000'],
  [['gray05', 'bg-gray01'], 'ansi256(237) bg-ansi256(233)'],
  [['red-bright', 'bg-red-bright'], 'red-bright bg-red-bright'],
  [['dim', 'underscore', 'inverse', 'hidden', 'crossed'], 'dim underline inverse hidden strikethrough'],
  [[style.red, 'bg#00ff00'], 'red bg-#00ff00'],
])('dye(%j)', (tokens, tag) => {
  const made = dye(...tokens);
  expect(cells(`${made('a')} ${made.open}b${made.close}.`)).toBe(`<${tag}>a</> <${tag}>b</>.`);
  expect(dye.strip(made('a'))).toBe('a');
});

test('it is the same kind of style as the chain', () => {
  expect(dye('red').bold('a')).toBe(style.red.bold('a'));
  expect(style.red.prefix('>').bold('a')).toBe(style.red.bold('>a'));
});

test('an inner colour with 39 in it is no close', () => {
  expect(cells(dye('red')(`a${dye('0,139,0')('b')}c`))).toBe('<red>a</><#008b00>b</><red>c</>');
});

test('prefix and suffix print through the chosen method', () => {
  const lines = printed('error');
  dye('red').prefix('[ERROR]').attachConsole('error')('Text');
  dye('red').prefix(dye('bold', 'inverse')('[ERROR]')).suffix('!!!').attachConsole('error')('a', 'b', { c: 1 });
  expect(cells(lines.join('\n'))).toBe('<red>[ERROR]Text</>\n<bold inverse red>[ERROR]</><red>a b { c: 1 }!!!</>');
});

test('a prefix function runs once for each printed line', () => {
  const lines = printed('debug');
  let count = 0;
  const step = dye('cyan')
    .prefix(() => bold(`Step ${count++}. `))
    .attachConsole('debug');
  step('Do this');
  step.disable();
  step('Unseen');
  step.enable();
  step('Do %s', 'that');
  expect(cells(lines.join('\n'))).toBe(
    '<bold cyan>Step 0. </><cyan>Do this</>\n<bold cyan>Step 1. </><cyan>Do that</>',
  );
  expect(strip(step.asStylist()('x'))).toBe('Step 2. x');
});

test('named styles inside printers', () => {
  const lines = [];
  const keyword = dye('bold', 'underscore').prefix('`').suffix('`');
  const error = dye('red-bright')
    .prefix(`\n${dye('inverse')(' ERROR ')}\n`)
    .attachConsole((line) => lines.push(line));
  error('Unexpected token', keyword('weird'), 'found');
  expect(cells(lines[0])).toBe(
    '\n<inverse red-bright> ERROR </>\n<red-bright>Unexpected token </><bold underline red-bright>`weird`</><red-bright> found</>',
  );
});

test('format takes typed arguments', () => {
  const repeat = dye<[string, number]>('bold').format((text, times) => text.repeat(times));
  expect(cells(repeat('TEST_', 3))).toBe('<bold>TEST_TEST_TEST_</>');
});

test('a banner from one base style', () => {
  const lines = printed();
  const blue = dye('bg-blue');
  const edge = (left, right) =>
    blue
      .prefix(left)
      .suffix(right)
      .format((width) => '─'.repeat(width - 2));
  const middle = blue
    .prefix('│')
    .suffix('│')
    .format((text, width) => text + ' '.repeat(width - 2 - dye.strip(text).length));
  dye()
    .prefix((_title, { width }) => `${edge('┌', '┐')(width)}\n`)
    .format((title, { width }) => `${middle(bold(title), width)}\n`)
    .suffix((_title, { width }) => edge('└', '┘')(width))
    .attachConsole()('Hi', { width: 6 });
  expect(cells(lines[0])).toBe(
    '<bg-blue>┌────┐</>\n<bg-blue>│</><bold bg-blue>Hi</><bg-blue>  │</>\n<bg-blue>└────┘</>',
  );
});

test('errors get no colour when only stdout is a terminal', () => {
  const own = createStyle({ stream: { isTTY: true, getColorDepth: () => 4 } });
  vi.stubEnv('TERM', 'xterm');
  const label = own.bold('E ');
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY: false });
  const lines = printed('error');
  own.red.prefix(label).attachConsole('error')('x');
  expect([label, lines]).toEqual(['\x1b[1mE \x1b[22m', ['E x']]);
});

test('mistakes name the fix', () => {
  expect(() => dye('undrscore')).toThrow('"underscore"');
  expect(() => bold.attachConsole('eror')).toThrow('"error"');
});

test.each([
  ['gray23', 'gray22'],
  ['bg-gray99', 'bg-gray22'],
  ['gray00', 'gray01'],
  ['gray5', 'gray05'],
])('%s is nearest to %s', (token, nearest) => {
  expect(() => dye(token)).toThrow(`Did you mean "${nearest}"?`);
});

test('the sequences that end a style follow the level', () => {
  const own = createStyle({ enabled: false });
  expect([own.red('x'), own.dye.reset]).toEqual(['x', '']);
  own.level = 1;
  expect([own.dye.reset, own.dye.bold_off, own.dye.bg_off]).toEqual(['\x1b[0m', '\x1b[22m', '\x1b[49m']);
});
