import { inspect } from 'node:util';
import fc from 'fast-check';
import { createStyle, defaultProfile, strip } from 'gaugeline/style';
import { expect, test } from 'vitest';
import { cells } from './cells.ts';

const style = createStyle({ level: 3 });
const { highlight, markup } = style;
const plain = createStyle({ level: 0 }).highlight;

test('the default profile', () => {
  expect(cells(highlight('Hello World!'))).toBe('<green>Hello World!</>');
  expect(cells(highlight({ hello: 'world', n: 1 }))).toBe(
    "<black-bright>{</> <cyan>hello</><black-bright>:</> <green>'world'</><black-bright>,</> <cyan>n</><black-bright>:</> <yellow>1</> <black-bright>}</>",
  );
});

test('objects and arrays have styles of their own, and types beat them', () => {
  const profile = {
    number: '#b5cea8',
    object: { default: 'white', key: 'bold blue', value: 'cyan', brackets: 'red' },
    array: { default: style.magenta, brackets: 'green' },
  };
  expect(cells(highlight({ a: true, b: [1, null] }, profile))).toBe(
    '<red>{</> <bold blue>a</><white>:</> <cyan>true</><white>,</> <bold blue>b</><white>:</> <green>[</> <#b5cea8>1</><magenta>,</> <magenta>null</> <green>]</> <red>}</>',
  );
});

test('overrides go on top of the type, and markup wins over them', () => {
  const profile = {
    default: 'white',
    overrides: [
      { match: [/"[^"]*"/g], style: 'yellow' },
      { match: /[0-9]+/, style: 'green' },
      { match: [/ERROR/g, /danger/gi], style: '#be0000 bold flash underscore' },
      { match: 'Hello World.', style: 'blink invert' },
    ],
  };
  expect(cells(highlight(markup('[fg=red]fox 1[/>] "a 2" 13 DANGER'), profile))).toBe(
    '<red>fox 1</><white> </><yellow>"a 2"</><white> </><green>13</><white> </><bold underline blink #be0000>DANGER</>',
  );
  expect(cells(highlight('Hello World. Hello World!', profile))).toBe(
    '<blink inverse white>Hello World.</><white> Hello World!</>',
  );
  expect(cells(highlight([['ok']], { overrides: [{ match: /^ok$/, style: 'red' }] }))).toBe("[ [ '<red>ok</>' ] ]");
});

test('an override never splits a character', () => {
  expect(highlight('😀a', { overrides: [{ match: /^./, style: 'red' }] })).toBe(`${style.red('😀')}a`);
});

test('profiles extend one another', () => {
  const base = { extends: defaultProfile, array: { brackets: 'red' }, overrides: [{ match: /[12]/, style: 'blue' }] };
  const child = { extends: base, brackets: '', punctuation: '', overrides: [{ match: '1', style: 'cyan' }] };
  expect(cells(highlight([1, 2, 3], child))).toBe('[ <cyan>1</>, <blue>2</>, <yellow>3</> ]');
});

test.each([
  [new Map([['a', new Set([1n])]])],
  [[new Date(0), new Date(NaN), /a/g, -0, Symbol('s'), undefined]],
  [{ 'a-b': "it's\n", f() {}, empty: {}, none: [] }],
  [[Buffer.from('a'), new WeakMap(), Object(1)]],
  [
    new (class Point {
      x = 1;
    })(),
  ],
  [{ [inspect.custom]: () => 'mine' }],
  [Object.defineProperty({}, 'a', { enumerable: true, get: () => expect.unreachable() })],
])('value %# is spelled as in console.log', (value) => {
  expect(plain(value)).toBe(inspect(value, { breakLength: Infinity }));
});

test('cycles are marked, and a repeat is no cycle', () => {
  const shared = { a: 1 };
  const value = { one: shared, two: shared, map: new Map() };
  value.map.set('up', value);
  expect(plain(value)).toBe("{ one: { a: 1 }, two: { a: 1 }, map: Map(1) { 'up' => [Circular] } }");
});

test('an error shows its stack, properties and cause', () => {
  const cause = Object.assign(new TypeError('inner'), { stack: undefined });
  const error = Object.assign(new Error('outer', { cause }), { code: 'E', stack: 'Error: old\n    at here' });
  expect(plain(error)).toBe("Error: outer\n    at here { cause: TypeError: inner, code: 'E' }");
});

test('long and deep values are laid out and cut', () => {
  expect(plain({ a: 'x'.repeat(40), b: { c: 'y'.repeat(40) } })).toBe(
    `{\n  a: '${'x'.repeat(40)}',\n  b: { c: '${'y'.repeat(40)}' }\n}`,
  );
  const rows = plain(Array(100_000).fill(7)).split('\n');
  expect(rows.length).toBeLessThan(10);
  expect(rows.at(-2)).toContain('... 99900 more items');
  expect(plain({ a: { b: [] } }, { depth: 1 })).toBe('{ a: { b: [Array] } }');
});

test('a value that throws while printing is reported in its place', () => {
  const hostile = {
    [inspect.custom]() {
      throw new Error('no');
    },
  };
  expect(plain([hostile, 1])).toBe('[ [Unprintable: no], 1 ]');
});

test('any value prints the same text at every level, and nothing that moves the cursor', () => {
  const options = { withMap: true, withSet: true, withDate: true, withNullPrototype: true, withSparseArray: true };
  const text = fc.string({ unit: fc.constantFrom('a', '\x1b[2J', '\x9b', '\r', '\b', "'", '"', '\u202e') });
  fc.assert(
    fc.property(fc.anything({ ...options, key: text, values: [text, text.map(Error), text.map(Symbol)] }), (value) => {
      expect(strip(highlight(value))).toBe(plain(value));
      expect(plain(value)).not.toMatch(/[\x1b\x9b\r\b\u202e]/);
    }),
  );
});

test('a mistake in a profile throws even if the value does not need it', () => {
  const loop = {};
  loop.extends = loop;
  expect(() => plain(1, { date: 'magneta' })).toThrow('"magenta"');
  expect(() => plain(1, { object: { keys: 'red' } })).toThrow('"key"');
  expect(() => plain(1, { overrides: [{ match: 5, style: '' }] })).toThrow('"match"');
  expect(() => plain(1, loop)).toThrow('back to itself');
});
