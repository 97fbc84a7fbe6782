import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { stripEscapes } from '../../src/text/escapes.ts';
import { fit, truncate } from '../../src/text/fit.ts';
import { Pen } from '../../src/text/pen.ts';
import { sanitizeLabel } from '../../src/text/sanitize.ts';
import { graphemes, isNarrow, textWidth } from '../../src/text/width.ts';
import { wrap } from '../../src/text/wrap.ts';
import { richText } from '../support/arbitraries.ts';

const label = richText.map((text) => sanitizeLabel(text, true));
const openAtEnd = (text: string) => {
  const pen = new Pen();
  pen.read(text);
  return pen.open;
};

test('each character on the fast path is one cell and one grapheme to string-width', () => {
  const narrow = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(isNarrow);
  expect(narrow.length).toBeGreaterThan(1000);
  expect(narrow.filter((character) => stringWidth(`${character}${character}a${character}`) !== 4)).toEqual([]);
});

test('widths agree with string-width', () => {
  fc.assert(fc.property(label, (text) => textWidth(text) === stringWidth(text)));
});

test('graphemes stay whole across the windows that long text is read in', () => {
  for (let shift = 0; shift < 9; shift++) {
    const found = [...graphemes('é'.repeat(shift) + '👨‍👩‍👧🇯🇵'.repeat(100))].slice(shift);
    expect(found).toEqual(Array.from({ length: 100 }, () => ['👨‍👩‍👧', '🇯🇵']).flat());
  }
});

test.each([
  ['日本語です', 5, '', '日本'],
  ['😀😀😀', 3, '', '😀'],
  ['abcdef', 4, '…', 'abc…'],
  ['abcd', 4, '…', 'abcd'],
  ['abcdef', 2, '...', 'ab'],
  ['\x1b[31mabcdef\x1b[39m', 3, '', '\x1b[31mabc\x1b[39m'],
])('truncate(%j, %i, %j)', (text, width, ellipsis, expected) => {
  expect(truncate(text, width, ellipsis)).toBe(expected);
});

test('fit gives exactly the width and leaves no style open', () => {
  fc.assert(
    fc.property(label, fc.nat(60), (text, width) => {
      const fitted = fit(text, width, 'center', '…');
      expect([stringWidth(fitted), openAtEnd(fitted)]).toEqual([width, '']);
    }),
  );
});

test('wrap breaks between words, and inside one that is too long', () => {
  expect(wrap('one two three abcdefghijkl', 9)).toEqual(['one two', 'three', 'abcdefghi', 'jkl']);
  expect(wrap('\x1b[31maa bb\x1b[39m', 3)).toEqual(['\x1b[31maa\x1b[39m', '\x1b[31mbb\x1b[39m']);
  expect(wrap('  日本 e\u0301   語 abcdefghijkl', 9)).toEqual(['  日本 e\u0301 ', ' 語', 'abcdefghi', 'jkl']);
  expect(wrap('a\tb', 20)).toEqual(['a       b']);
});

test('a line breaks at the same places with and without colour', () => {
  const line = fc
    .array(fc.constantFrom('a', 'bcd', ' '), { minLength: 1, maxLength: 30 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(line, fc.integer({ min: 1, max: 9 }), (text, width) => {
      expect(wrap(`\x1b[31m${text}\x1b[39m`, width).map(stripEscapes)).toEqual(wrap(text, width));
    }),
    { numRuns: 500 },
  );
});

test('wrap keeps every visible character within the width', () => {
  const visible = (text: string) => stripEscapes(text).replaceAll(' ', '');
  fc.assert(
    fc.property(label, fc.integer({ min: 2, max: 40 }), (text, width) => {
      const rows = wrap(text, width);
      expect(rows.filter((row) => stringWidth(row) > width || openAtEnd(row) !== '')).toEqual([]);
      expect(visible(rows.join(''))).toBe(visible(text));
    }),
  );
});
