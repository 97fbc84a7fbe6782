import fc from 'fast-check';
import { renderLogLine } from 'gaugeline/plumbing';
import { strip } from 'gaugeline/style';
import { createTerminal } from 'gaugeline/testing';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { cells } from '../style/cells.ts';

const record = { level: 'warn', prefix: 'peer', message: 'react-dom wants react@19 but found react@18' };

test('a line wraps under a hanging indent, and stays whole without a width', () => {
  expect(renderLogLine(record, { width: 38 })).toBe(
    'WARN peer    react-dom wants react@19\n             but found react@18',
  );
  expect(renderLogLine(record, { width: 20 })).toBe('WARN peer react-dom\nwants react@19 but\nfound react@18');
  expect(renderLogLine(record, { width: Infinity })).toBe(`WARN peer    ${record.message}`);
});

test("further lines are indented, or led in again in npm's theme", () => {
  const lines = { level: 'error', prefix: 'p', message: 'a\r\n\nb', indent: '> ' };
  expect(renderLogLine(lines)).toBe('ERR! p       > a\n\n             > b');
  expect(renderLogLine(lines, { theme: 'npm' })).toBe('ERR! p > a\nERR! p\nERR! p > b');
});

test('a style carries over a wrap and leaves the indent alone', () => {
  const line = renderLogLine({ ...record, style: 'bg-blue' }, { width: 38, colorLevel: 1 });
  expect(cells(line).split('\n')).toEqual([
    '<bold yellow>WARN</> <magenta>peer</>    <bg-blue>react-dom wants react@19</>',
    '             <bg-blue>but found react@18</>',
  ]);
});

test('a lead-in is never taken for that of another line', () => {
  const variants = ['level', 'prefix', 'heading', 'badge', 'label', 'timestamp', 'badgeStyle', 'labelStyle'].flatMap(
    (key) => ['red', 'blue'].map((value) => ({ ...record, label: 'l', [key]: value })),
  );
  const draw = () => variants.flatMap((variant) => renderLogLine(variant, { colorLevel: 1 }));
  expect(new Set(draw()).size).toBe(variants.length);
  expect(draw()).toEqual(draw());
});

test.each(['default', 'npm'])('at widths 1 to 300 no row is too wide and no text is lost: %s', (theme) => {
  const message = `日本語のテキスト \x1b[31me\u0301clair 👨‍👩‍👧 ${'x'.repeat(310)}\x1b[39m\ttab\n  second 🇯🇵 line`;
  const full = { ...record, message, label: '標', heading: 'npm', indent: 2, sinceMs: 5, caller: 'a.js:1:1' };
  const letters = (text) => strip(text).replace(/\s/g, '');
  const whole = letters(renderLogLine(full, { width: Infinity, theme, colorLevel: 3 }));
  for (let width = 1; width <= 300; width++) {
    const drawn = renderLogLine(full, { width, theme, colorLevel: 3 });
    expect(Math.max(...drawn.split('\n').map((row) => stringWidth(row)))).toBeLessThanOrEqual(width);
    // One column cannot show a wide character.
    if (width > 1) expect(letters(drawn)).toBe(whole);
  }
});

test('hostile text in any part keeps to its rows and leaves no style behind', () => {
  const units = [
    'a',
    'word ',
    '日',
    '😀',
    'ae\u0301',
    '\ud83d',
    '\u202e',
    '\t',
    '\n',
    '\r',
    '\b',
    '\x07',
    '\x9b',
    '\x1b',
  ];
  const codes = ['[2J', '[5A', '[?25l', '[41m', '[38:2:1:2:3m', ']0;title', ']8;;http://a\x07', 'c', '[?1049h', 'P'];
  const text = fc.string({ unit: fc.constantFrom(...units, ...codes.map((code) => `\x1b${code}`)), maxLength: 20 });
  const keys = [
    'level',
    'message',
    'prefix',
    'heading',
    'badge',
    'label',
    'indent',
    'timestamp',
    'caller',
    'highlighted',
  ];
  const records = fc.record(Object.fromEntries(keys.map((key) => [key, text])), { requiredKeys: ['level', 'message'] });
  fc.assert(
    fc.property(records, fc.integer({ min: 2, max: 100 }), fc.constantFrom(0, 1, 3), (hostile, width, colorLevel) => {
      const drawn = renderLogLine(hostile, { width, colorLevel });
      const terminal = createTerminal({ columns: width, rows: 2 });
      terminal.stream.write(`<\n${drawn}\n>`);
      const rows = terminal.text({ styled: true }).split('\n');
      expect([rows[0], rows.at(-1), rows.length]).toEqual(['<', '>', drawn.split('\n').length + 2]);
      expect(drawn.replace(/\x1b\[[\d;]+m|\x1b\]8;;[!-~]*\x07/g, '')).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f\u202e]/);
    }),
    { numRuns: 300 },
  );
});
