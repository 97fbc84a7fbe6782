import fc from 'fast-check';
import { createStyle } from 'gaugeline/style';
import { expect, test } from 'vitest';
import { painter } from '../../src/style/paint.ts';
import { cells } from './cells.ts';

test.each([
  ['\x1b[22;39m', '<bold red>b</>'],
  ['\x1b[39m', '<bold red>b</>'],
  ['\x9b39m', '<bold red>b</>'],
  ['\x1b[;4m', '<bold underline red>b</>'],
  ['\x1b[0m', '<bold red>b</>'],
  ['\x1b[m', '<bold red>b</>'],
  ['\x1b[0;32m', '<bold green>b</>'],
  ['\x1b[38;2;0;39;0m', '<bold #002700>b</>'],
])('a style comes back after %j as far as that ends it', (sequence, shown) => {
  expect(cells(painter('bold red', 3)(`\x1b[34m${sequence}b`))).toBe(shown);
});

test('a link comes back after the 8-bit end of another', () => {
  const link = createStyle({ level: 3 }).link('https://example.com');
  expect(link('\x1b[1m\x9d8;;\x9cb')).toBe(`${link.open}\x1b[1m\x9d8;;\x9c${link.open}b${link.close}`);
});

test('reading sequences in place gives what the reader of all sequences gives', () => {
  // It is neither a short code nor a colour, so all that follows it goes to that reader.
  const ERASE = '\x1b[K';
  const fragment = fc.constantFrom('\x1b', '\x1b[', '\x1b]', 'm', ';', '0', '39', 'a', '\n', '\x07');
  const parameters = fc.constantFrom('', '0;0', '22', '39', '38;5;39', '48;2;0;39;0', '38;2;1;2;3;39', '38;39');
  const sequence = fc
    .tuple(fc.constantFrom('[', '[', '[', ']'), fc.oneof(parameters, fc.nat(110)))
    .map(([kind, codes]) => `\x1b${kind}${codes}m`);
  const spec = fc.constantFrom('red', 'bold dim bg-blue', 'reset underline');
  fc.assert(
    fc.property(spec, fc.array(fc.oneof(fragment, sequence), { minLength: 1 }), (tokens, parts) => {
      const paint = painter(tokens, 3);
      const text = parts.join('');
      expect(paint(text)).toBe(paint(ERASE + text).replace(ERASE, ''));
    }),
    { numRuns: 1000 },
  );
});
