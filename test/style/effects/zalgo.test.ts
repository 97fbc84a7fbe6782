import fc from 'fast-check';
import { createStyle, souls, strip, unzalgo, zalgo } from 'gaugeline/style';
import { expect, test } from 'vitest';
import { textWidth } from '../../../src/text/width.ts';

const style = createStyle({ level: 3 });

test('picks up to the limit from each place', () => {
  const [above, through, below] = souls().map((marks) => marks.at(-1));
  expect(zalgo('a', 1, [2, 1, 3], () => 0.999)).toBe(`a${above.repeat(2)}${through}${below.repeat(3)}`);
});

test('the probability decides, and 0 means never', () => {
  expect(zalgo('calm', 0, [5, 3, 5], () => 0)).toBe('calm');
  expect(zalgo('calm', undefined, undefined, () => 0.21)).toBe('calm');
  expect(zalgo('a', undefined, undefined, () => 0.19)).toHaveLength(3);
  expect(zalgo('a', 0.7, [2, 1, 2], () => 0.6)).toHaveLength(4);
  expect(zalgo('a', 0.2, [10, 5, 10], () => 0.19)).toHaveLength(6);
});

test('keeps width, emoji, escapes and accents, and unzalgo undoes it', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', 'e\u0301', '日', '👩‍💻', ' ', '\n', style.red('r')) });
  const randoms = fc.infiniteStream(fc.double({ min: 0, max: 1, maxExcluded: false, noNaN: true }));
  fc.assert(
    fc.property(text, randoms, (before, stream) => {
      const after = zalgo(before, 1, [5, 3, 5], () => stream.next().value);
      expect(unzalgo(after)).toBe(before.normalize('NFC'));
      expect(unzalgo(strip(after))).toBe(strip(before).normalize('NFC'));
      expect(textWidth(after)).toBe(textWidth(before));
    }),
  );
});

test('refuses odd parameters', () => {
  expect(() => zalgo('a', 2)).toThrow('"probability"');
  expect(() => zalgo('a', 1, [Infinity, 0, 0])).toThrow('"maxPicks"');
});
