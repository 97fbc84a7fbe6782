import fc from 'fast-check';

const GRAPHEMES = ['a', 'word', ' ', '日本語', '😀', '👨‍👩‍👧', '🇯🇵', 'e\u0301', '❤️', '한', 'ｶﾞ', '━', '-'];
const STYLES = [
  '\x1b[31m',
  '\x1b[1;38;2;1;2;3m',
  '\x1b[0m',
  '\x1b[39m',
  '\x1b]8;;https://example.com\x07',
  '\x1b]8;;\x1b\\',
];
const FRAGMENTS = [
  '\x1b',
  '[',
  ']',
  '\\',
  'P',
  '_',
  '8;;',
  '52;c;',
  '2J',
  '38;5;',
  ';',
  ':',
  'm',
  '\x07',
  '\x9b',
  '\x9d',
  '\x9c',
  '\r',
  '\n',
  '\u202e',
  '\ud83d',
];

const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength, size: 'max' }).map((parts) => parts.join(''));

/** Wide, joined and combining characters, in colours and links. */
export const richText = joined(fc.constantFrom(...GRAPHEMES, ...STYLES), 40);

/** Random bytes, enriched with pieces of escape sequences. */
export const hostileText = joined(
  fc.oneof(
    fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code)),
    fc.constantFrom(...FRAGMENTS, ...STYLES),
  ),
  60,
);
