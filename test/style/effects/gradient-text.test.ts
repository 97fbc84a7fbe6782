import { createStyle } from 'gaugeline/style';
import { expect, test } from 'vitest';
import { cells } from '../cells.ts';

const style = createStyle({ level: 3 });

test('a gradient colours by grapheme, and ends cleanly', () => {
  expect(cells(`${style.gradient('e\u0301👩‍💻日', ['red', 'blue'])}.`)).toBe(
    '<#ff0000>e\u0301</><#800080>👩‍💻</><#0000ff>日</>.',
  );
});

test('a gradient lines up across lines, and keeps other styles', () => {
  expect(cells(style.gradient(`a${style.bold.green('b')}c\nd`, ['red', 'blue']))).toBe(
    '<#ff0000>a</><bold #800080>b</><#0000ff>c</>\n<#ff0000>d</>',
  );
});

test('a rainbow has all six hues in 16 colours, and none without colour', () => {
  const shown = cells(createStyle({ level: 1 }).rainbow('x'.repeat(30)));
  expect([...new Set(shown.match(/(?<=<)[a-z]+/g))]).toEqual(['red', 'yellow', 'green', 'cyan', 'blue', 'magenta']);
  expect(createStyle({ level: 0 }).rainbow('a\r\nb')).toBe('a\r\nb');
  expect(style.rainbow('')).toBe('');
});
