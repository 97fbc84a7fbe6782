import { expect, test } from 'vitest';
import { gradientPainters } from '../../../src/style/color/gradient.ts';

const opens = (stops, steps) => gradientPainters(stops, steps, 3).map(({ open }) => open.slice(7, -1));

test('passes through every stop', () => {
  expect(opens(['red', '#0f0', 'blue'], 5)).toEqual(['255;0;0', '128;128;0', '0;255;0', '0;128;128', '0;0;255']);
});

test('copes with few steps and stops', () => {
  expect(opens(['red', 'blue'], 1)).toEqual(['255;0;0']);
  expect(opens(['red'], 2)).toEqual(['255;0;0', '255;0;0']);
  for (const steps of [0, -1, NaN, Infinity]) expect(opens(['red'], steps)).toEqual([]);
});

test('shares a painter between neighbours that look alike', () => {
  expect(new Set(gradientPainters(['#c00', '#00c'], 40, 1)).size).toBe(3);
});

test('refuses bad stops without colour too', () => {
  expect(() => gradientPainters(['ornage'], 0, 0)).toThrow('"orange"');
  expect(() => gradientPainters([], 3, 0)).toThrow('one or more');
});
