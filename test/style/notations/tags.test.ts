import fc from 'fast-check';
import { createStyle, escapeMarkup, strip } from 'gaugeline/style';
import { describe, expect, test } from 'vitest';
import { cells } from '../cells.ts';

const style = createStyle({ level: 3 });
const { ansi, markup } = style;
const plain = createStyle({ level: 0 });

describe('ansi', () => {
  test.each([
    [ansi`%{f.green}Hello %{f.red;bold;under}World!`, '<green>Hello </><bold underline red>World!</>'],
    [ansi`Your name is %{f.green;bold}${'Ann'}%{normal}!`, 'Your name is <bold green>Ann</>!'],
    [
      ansi`%{bold;strike}a%{italic;blink;invert}b`,
      '<bold strikethrough>a</><bold italic blink inverse strikethrough>b</>',
    ],
    [ansi`%{F.violet;b.purple}a%{B.cyan;f.#f80}b`, '<magenta-bright bg-magenta>a</><#ff8800 bg-cyan-bright>b</>'],
    [ansi`%{31;1}a%{22}b%{0}c%{92;104}d`, '<bold red>a</><red>b</>c<green-bright bg-blue-bright>d</>'],
    [ansi`%{38;5;208;bold;48;2;1;2;3}a`, '<bold ansi256(208) bg-#010203>a</>'],
    [ansi`%{f.magenta;underline}a`, '<underline magenta>a</>'],
    [ansi`%{f.red}a${style.blue('b')}c`, '<red>a</><blue>b</><red>c</>'],
    [ansi`${'%{bold}'} %${'{bold}'} %{not a tag}`, '%{bold} %{bold} %{not a tag}'],
    [ansi`a${'\x1b[2J\x1b[H\b\x1b[31mb'}c`, 'a<red>b</>c'],
    [ansi`C:\users`, 'C:\\users'],
    [ansi('%{bold}a'), '<bold>a</>'],
    [style.underline(ansi`%{bold}a%{normal}b`), '<bold underline>a</><underline>b</>'],
  ])('%j shows as %s', (text, shown) => {
    expect(cells(`${text}.`)).toBe(`${shown}.`);
  });

  test('follows the level, and can be turned off alone', () => {
    const own = createStyle({ level: 1 });
    expect(own.ansi`%{38;5;21}a`).toBe('\x1b[94ma\x1b[39m');
    own.ansi.enabled = false;
    expect(own.ansi`Your name is %{f.green;bold}${'Ann'}%{normal}!`).toBe('Your name is Ann!');
    expect(own.level).toBe(1);
    expect(strip(ansi`%{bold}a`)).toBe('a');
  });

  test.each([
    ['%{f.gren}', '"f.green"'],
    ['%{blod}', '"bold"'],
    ['%{1;999}', 'no style code'],
    ['%{38;5}', 'no style code'],
  ])('%s throws', (text, hint) => {
    expect(() => plain.ansi(text)).toThrow(
      expect.objectContaining({ code: 'ERR_UNKNOWN_TAG', message: expect.stringContaining(hint) }),
    );
  });
});

describe('markup', () => {
  test.each([
    ['[fg=red]fox[/>] and [fg=00FF00]bear[/>]', '<red>fox</> and <#00ff00>bear</>'],
    ['[fg=ffaa00 st=blink]warm[/>] [bg=#181818 fg=orange]day[/>]', '<blink #ffaa00>warm</> <#ffa500 bg-#181818>day</>'],
    ['[st=bold,underscore fg=rgb(1, 2, 3)]a[/>]', '<bold underline #010203>a</>'],
    ['[fg=red]a[fg=blue st=bold]b[/>]c[/>]', '<red>a</><bold blue>b</><red>c</>'],
    ['[fg=red]never closed', '<red>never closed</>'],
    ['[info] [id=5] a[0] C:\\dir \\[fg=red]', '[info] [id=5] a[0] C:\\dir [fg=red]'],
  ])('%s shows as %s', (text, shown) => {
    expect(cells(`${markup(text)}.`)).toBe(`${shown}.`);
  });

  test('a value stays text, escaped or interpolated', () => {
    const fragments = fc.constantFrom('[', ']', '\\', 'fg=red', '[/>]', '[fg=red]', '=', ' ', 'a');
    fc.assert(
      fc.property(fc.string({ unit: fragments }), (value) => {
        const expected = style.bold(`[${value}`);
        expect(markup(`[st=bold][${escapeMarkup(value)}[/>]`)).toBe(expected);
        expect(markup`[st=bold][${value}[/>]`).toBe(expected);
      }),
    );
  });

  test('any text is painted or refused with a code', () => {
    const fragments = fc.constantFrom('[', ']', 'fg=', 'st=', 'x=', 'red', 'bold', ' ', ',', '\r', '[/>]', '[fg=red');
    fc.assert(
      fc.property(fc.string({ unit: fragments }), (text) => {
        try {
          expect(strip(markup(text))).toBe(plain.markup(text));
        } catch (error) {
          expect(error.code).toMatch(/^ERR_(UNKNOWN|INVALID)_/);
        }
      }),
      { numRuns: 1000 },
    );
  });

  test.each([
    ['[fg=rde]a[/>]', '"red"'],
    ['[st=blod]a[/>]', '"bold"'],
    ['[fg=red sd=bold]a[/>]', '"st"'],
    ['[fgg=red]a[/>]', '"fg"'],
    ['a[/>]', 'closes no tag'],
  ])('%s throws', (text, hint) => {
    expect(() => plain.markup(text)).toThrow(hint);
  });
});

test('a value cannot be part of a tag', () => {
  for (const paint of [
    () => ansi`%{f.${'red'}}x`,
    () => plain.ansi`%{${'bold'}}x`,
    () => markup`[fg=${'red'}]x[/>]`,
    () => markup`[st=bold ${'bg'}=red]x`,
  ]) {
    expect(paint).toThrow(expect.objectContaining({ code: 'ERR_VALUE_IN_TAG' }));
  }
  expect(() => markup`[${'fg=red'}]x[/>]`).toThrow('a value cannot be part of one');
  expect(markup`[${'info'}] [id=${5}] \\[fg=${'red'}]`).toBe('[info] [id=5] [fg=red]');
  expect(ansi`${5}%{normal}% {${6}}`).toBe('5% {6}');
});
