import fc from 'fast-check';
import { createTerminal } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { escapeEnd, nextEscape, splitEscapes, stripEscapes, UNFINISHED } from '../../src/text/escapes.ts';
import { MAX_LABEL_LENGTH, sanitizeLabel, sanitizeLines } from '../../src/text/sanitize.ts';
import { readSgr } from '../../src/text/sgr.ts';
import { hostileText } from '../support/arbitraries.ts';

test.each([
  ['a\x1b[2J\r\nb', 'a b'],
  ['a\x9b2Jb\x85c\x8d', 'ab c'],
  ['a\x1b]0;title\x07b', 'ab'],
  ['a\x1b]52;c;aGk=\x1b\\b', 'ab'],
  ['a\x1bPq#0\x1b\\b\x1bc', 'ab'],
  ['a\x1b]0;never ended', 'a0;never ended'],
  ['gpj.\u202eexe\u2066', 'gpj.exe'],
  ['a\b\b\x07\tb\u2028c', 'a b c'],
  ['half \ud83d', 'half \ufffd'],
  ['\x1b[31mred', '\x1b[31mred\x1b[39m'],
  ['\x1b[1;38:5:9mx\x1b[0my', '\x1b[1m\x1b[38;5;9mx\x1b[39m\x1b[22my'],
  ['\x1b]8;id=1;https://example.com/é\x1b\\x', '\x1b]8;;https://example.com/%C3%A9\x07x\x1b]8;;\x07'],
])('%j becomes %j', (text, expected) => {
  expect(sanitizeLabel(text, true)).toBe(expected);
});

test('styles go where there is no colour', () => {
  expect(sanitizeLabel('\x1b[31m\x1b]8;;https://example.com\x07red', false)).toBe('red');
});

test('each line opens and closes its own styles', () => {
  expect(sanitizeLines('\x1b[32ma\r\nb\rc', true)).toEqual(['\x1b[32ma\x1b[39m', '\x1b[32mb c\x1b[39m']);
});

test('a label is cut at the limit and a message is not', () => {
  const long = '\x9d'.repeat(200_000) + 'x'.repeat(100_000);
  expect(sanitizeLabel('x'.repeat(1e6), true)).toHaveLength(MAX_LABEL_LENGTH);
  expect(sanitizeLines(long, true)).toEqual(['x'.repeat(100_000)]);
});

test('random bytes leave one row, and nothing open', () => {
  const terminal = createTerminal({ columns: 400, rows: 3 });
  fc.assert(
    fc.property(hostileText, (text) => {
      const safe = sanitizeLabel(text, true);
      const rest = safe.replace(/\x1b\[[\d;]+m|\x1b\]8;;[!-~]*\x07/g, '');
      expect(rest).not.toMatch(/[\x00-\x1f\x7f-\x9f\u202a-\u202e]/);
      expect(sanitizeLabel(safe, false)).toBe(sanitizeLabel(text, false));
      terminal.stream.write(`\x1b[H\x1b[Jabove\n${safe}\nbelow`);
      const rows = terminal.screen({ styled: true }).split('\n');
      expect([rows[0], rows[2], terminal.scrollback(), terminal.cursor.visible]).toEqual(['above', 'below', '', true]);
    }),
    { numRuns: 500 },
  );
});

test('the escape reader accounts for every byte, and agrees with itself on any prefix', () => {
  fc.assert(
    fc.property(hostileText, fc.nat(100), (text, cut) => {
      const parts: string[] = [];
      splitEscapes(
        text,
        (run) => parts.push(run),
        (sequence) => parts.push(sequence),
      );
      expect(parts.join('')).toBe(text);
      expect(nextEscape(stripEscapes(text), 0)).toBe(-1);
      const start = nextEscape(text.slice(0, cut), 0);
      if (start !== -1) expect([UNFINISHED, escapeEnd(text, start)]).toContain(escapeEnd(text.slice(0, cut), start));
    }),
    { numRuns: 1000 },
  );
});

test('the SGR reader gives only well-formed codes', () => {
  const parameters = fc.array(fc.constantFrom('38', '48', '58', '2', '5', '4', '0', '999', '1e9', ';', ';', ':'), {
    maxLength: 14,
  });
  fc.assert(
    fc.property(parameters, (parts) => {
      readSgr(parts.join('').replaceAll('e', ''), (_attribute, code) =>
        expect(code).toMatch(/^(\d{1,3}|[34]8;5;\d{1,3}|[34]8;2(;\d{1,3}){3})$/),
      );
    }),
    { numRuns: 1000 },
  );
});
