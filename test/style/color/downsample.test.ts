import { stockColorPalette } from 'gaugeline/style';
import { expect, test } from 'vitest';
import { painter } from '../../../src/style/paint.ts';

test.each([
  ['#3b6ea5', 34],
  ['#4e7a4e', 32],
  ['#8b3a3a', 31],
  ['#5f8787', 36],
  ['#7a4a8a', 35],
  ['#ff8800', 93],
  ['#000', 30],
  ['#666', 90],
  ['#ccc', 37],
  ['#fff', 97],
  ['ansi256(9)', 91],
  ['*0,0,2', 34],
])('%s keeps its hue in 16 colours', (color, code) => {
  expect(painter(color, 1).open).toBe(`\x1b[${code}m`);
  expect(painter(`bg-${color}`, 1).open).toBe(`\x1b[${code + 10}m`);
});

test('each colour of the cube and the ramp finds its own entry', () => {
  for (let index = 16; index < 256; index++) {
    expect(painter(stockColorPalette[index], 2).open).toBe(`\x1b[38;5;${index}m`);
  }
});
