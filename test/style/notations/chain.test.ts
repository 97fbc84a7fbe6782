import { format } from 'node:util';
import { backgroundColorNames, Chalk, foregroundColorNames, modifierNames } from 'chalk';
import fc from 'fast-check';
import { createStyle, hasColor, strip } from 'gaugeline/style';
import { expect, test } from 'vitest';
import { cells } from '../cells.ts';

const style = createStyle({ level: 3 });

test.each([
  [style.blue('Hello world!'), '<blue>Hello world!</>'],
  [`${style.blue('Hello')}World${style.red('!')}`, '<blue>Hello</>World<red>!</>'],
  [style.blue.bgRed.bold('Hello world!'), '<bold blue bg-red>Hello world!</>'],
  [style.blue('Hello', 'World!', 'Foo', 1, null), '<blue>Hello World! Foo 1 null</>'],
  [style.red('Hello', `${style.underline.bgBlue('world')}!`), '<red>Hello </><underline red bg-blue>world</><red>!</>'],
  [style.green(`a ${style.blue.underline.bold('b')} c`), '<green>a </><bold underline blue>b</><green> c</>'],
  [style.bold.red('Error!'), '<bold red>Error!</>'],
  [format(style.green('Hello %s'), 'you'), '<green>Hello you</>'],
  [style.red.yellow.green('x'), '<green>x</>'],
  [`${style.red.open}Hello${style.red.close}.`, '<red>Hello</>.'],
  [style.bold(`a${style.dim('b')}c`), '<bold>a</><bold dim>b</><bold>c</>'],
  [style.color('green').bgColor('RebeccaPurple')('x'), '<#008000 bg-#663399>x</>'],
  [style.hex('f80').bgRgb(1, 2, 2.6)('x'), '<#ff8800 bg-#010203>x</>'],
  [style.red`a ${1} b`, '<red>a 1 b</>'],
  [style.bold(style.red(`a${style.reset(`b${style.blue('c')}d`)}e`)), '<bold red>a</>b<blue>c</>d<bold red>e</>'],
  [style.red.reset.bold('x'), '<bold>x</>'],
])('%j shows as %s', (text, shown) => {
  expect(cells(text)).toBe(shown);
});

test('random nestings show the same cells as chalk', () => {
  const byte = fc.integer({ min: 0, max: 255 });
  const names = [...modifierNames.filter((name) => name !== 'reset'), ...foregroundColorNames, ...backgroundColorNames];
  const step = fc.oneof(
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom(...names)) },
    fc.tuple(fc.constantFrom('bold', 'dim')),
    fc.tuple(fc.constantFrom('rgb', 'bgRgb'), byte, byte, byte),
    fc.tuple(fc.constantFrom('ansi256', 'bgAnsi256'), byte),
  );
  const { node } = fc.letrec((tie) => ({
    node: fc.record({
      steps: fc.array(step, { maxLength: 4 }),
      children: fc.array(fc.oneof({ maxDepth: 4 }, fc.constantFrom('a', 'b\nc', '', '日'), tie('node')), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
  }));
  const render = (library, tree) => {
    if (typeof tree === 'string') return tree;
    const styled = tree.steps.reduce((at, [name, ...args]) => (args.length ? at[name](...args) : at[name]), library);
    return styled(...tree.children.map((child) => render(library, child)));
  };
  const chalk = new Chalk({ level: 3 });
  fc.assert(
    fc.property(node, (tree) => {
      expect(cells(`${render(style, tree)}.`)).toBe(cells(`${render(chalk, tree)}.`));
    }),
    { numRuns: 200 },
  );
});

test('no arguments give the empty string', () => {
  expect(style.red()).toBe('');
});

test('a saved style follows the level of its own instance only', () => {
  const own = createStyle({ level: 3 });
  const saved = own.hex('#f80');
  expect(saved('x')).toBe('\x1b[38;2;255;136;0mx\x1b[39m');
  own.level = 2;
  expect(saved('x')).toBe('\x1b[38;5;208mx\x1b[39m');
  own.enabled = false;
  expect([saved('x'), saved.open, own.level, style.level]).toEqual(['x', '', 0, 3]);
  expect(() => Object.assign(own, { level: 4 })).toThrow('0, 1, 2 or 3');
});

test('an instance judges its own stream', () => {
  const own = createStyle({ stream: { isTTY: true, getColorDepth: () => 8 } });
  own.enabled = false;
  expect(own.supportsColor).toBe(true);
  const piped = createStyle({ stream: {} });
  expect([piped.supportsColor, piped.enabled]).toEqual([false, false]);
  piped.enabled = true;
  expect(piped.level).toBe(1);
});

test('links nest, and their target cannot end the sequence', () => {
  const open = (url) => `\x1b]8;;${url}\x07`;
  expect(style.link('a:1')(`x${style.link('a:2')('y')}z`)).toBe(
    `${open('a:1')}x${open('a:2')}y${open('')}${open('a:1')}z${open('')}`,
  );
  expect(style.link('a:\x07\x1b[2J é').open).toBe(open('a:%07%1B[2J%20%C3%A9'));
  expect(createStyle({ level: 0 }).link(new URL('https://example.com'))('x')).toBe('x');
});

test('bad colours throw', () => {
  expect(() => style.color('salmn')).toThrow('"salmon"');
  for (const bad of [() => style.hex('red'), () => style.rgb(NaN, 0, 0), () => style.ansi256(256)]) {
    expect(bad).toThrow(expect.objectContaining({ code: 'ERR_INVALID_COLOR' }));
  }
});

test('strip and hasColor', () => {
  expect(strip(`a\x1b[2Kb hmm${style.link('a:1').red('!')}\x1b[1;31m`)).toBe('ab hmm!');
  expect([style.red('a'), style.link('a:1')('a'), 'a', '\x1b[2K'].map(hasColor)).toEqual([true, true, false, false]);
});
