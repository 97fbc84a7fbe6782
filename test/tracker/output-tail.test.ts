import { execFileSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import xterm from '@xterm/headless';
import fc from 'fast-check';
import { Tracker } from 'gaugeline';
import { describe, expect, test } from 'vitest';
import { OutputTail } from '../../src/tracker/output-tail.ts';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { ROOT } from '../support/pty.ts';

const tailOf = (tracker) => nodeOf(tracker).tail as OutputTail;
const allOf = (tracker) => tailOf(tracker).slice(0, Infinity);
const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

function written(...chunks) {
  const tracker = new Tracker();
  const output = tracker.output();
  for (const chunk of chunks) output.write(chunk);
  return tracker;
}

describe('what is kept', () => {
  test('is every line, with its colours and without its tabs', () => {
    const tracker = written('a\tb\n\n\x1b[31mc\nd\x1b[0m\x07\n1\n2\n3\n4\n\n \n');
    expect(tailOf(tracker)).toHaveLength(8);
    expect(tailOf(tracker).slice(0, 4)).toEqual(['a       b', '', '\x1b[31mc\x1b[39m', '\x1b[31md\x1b[39m']);
    expect(tailOf(tracker).slice(6, 99)).toEqual(['3', '4']);
  });

  test('an excerpt leaves out the middle, and counts it', () => {
    const tail = OutputTail.from(numbers(1, 9));
    expect([tail.excerpt(9), tail.excerpt(5), tail.excerpt(0)]).toEqual([
      { head: numbers(1, 9), leftOut: 0, end: [] },
      { head: ['1', '2'], leftOut: 4, end: ['7', '8', '9'] },
      { head: [], leftOut: 9, end: [] },
    ]);
  });

  test('is the start and the end of a flood', () => {
    const tail = tailOf(written(numbers(1, 100_000).join('\n')));
    expect(tail.excerpt()).toEqual({ head: numbers(1, 10_000), leftOut: 80_000, end: numbers(90_001, 100_000) });
    expect(tail.excerpt(4)).toEqual({ head: ['1', '2'], leftOut: 99_996, end: ['99999', '100000'] });
  });

  test('counts every line of a flood, whenever it is read, and keeps its colour', () => {
    const tracker = written(numbers(1, 40_000).join('\n'));
    const output = tracker.output();
    output.write('un');
    tracker.snapshot();
    output.write(`finished\n\x1b[31m${'y\r\n'.repeat(50_000)}last`);
    expect(tailOf(tracker).excerpt(2)).toEqual({ head: ['1'], leftOut: 90_000, end: ['\x1b[31mlast\x1b[39m'] });
  });

  test('is a million characters at each end, and 100,000 of a line', () => {
    const { head, leftOut, end } = tailOf(written(`${'x'.repeat(150_000)}\n`.repeat(50))).excerpt();
    expect([head.length, leftOut, end.length, end[9] === `${'x'.repeat(100_000)}…`]).toEqual([10, 30, 10, true]);
  });

  test("a writer's unfinished line follows the lines of another, and leaves no gap when it is erased", () => {
    const tracker = new Tracker();
    const [out, err] = [tracker.output({ lines: 2 }), tracker.output()];
    err.write('10%');
    out.write('a\nb\n');
    err.write('\r20%');
    out.write('c\n');
    expect(allOf(tracker)).toEqual(['a', 'b', '20%', 'c']);
    err.write('\r\x1b[K');
    expect(allOf(tracker)).toEqual(['a', 'b', 'c']);
  });

  test.each([
    ['succeed', ['report']],
    ['fail', ['token', 'report']],
  ])('after %s, when one of two writers has `keep`', (ending, lines) => {
    const tracker = written('token\n');
    tracker.output({ keep: true }).write('report\n');
    tracker[ending]();
    expect([tracker.snapshot().output, allOf(tracker)]).toEqual([lines, lines]);
  });

  test('`keep` must be true or false', () => {
    expect(() => new Tracker().output({ keep: 3 as never })).toThrow(/keep/);
  });

  test('stays small when each chunk leaves one short line', () => {
    const program = `
      import { Tracker } from 'gaugeline';
      const output = new Tracker().output();
      const chunk = Buffer.from('x'.repeat(60_000) + '\\rthis line is all that stays\\n');
      for (let count = 0; count < 1700; count++) output.write(chunk);
      gc();
      console.log(process.memoryUsage().heapUsed, output.writable);`;
    const printed = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program], {
      cwd: ROOT,
    });
    expect(Number.parseInt(String(printed), 10)).toBeLessThan(30e6);
  });
});

describe('redraws', () => {
  test.each([
    ['erase and column', '\x1b[2K\x1b[1GBuilding 0%\x1b[2K\x1b[1GBuilding 10%', ['Building 10%']],
    ['a frame of lines', 'log\na 1\nb 1\n\x1b[2K\x1b[1A\x1b[2K\x1b[1A\x1b[2K\x1b[Ga 2\n', ['log', 'a 2']],
    ['one line of several', 'a: wait\nb: wait\n\x1b[2A\x1b[2K\ra: done\r\x1b[2Bend', ['a: done', 'b: wait', 'end']],
    ['backspaces', 'Build ... -\b \b\\\b \bdone', ['Build ... done']],
    ['a shorter text after a bare return', 'Downloading\rDone', ['Done']],
    ['a return before nothing to see', '100%\r\x1b[0m\x1b[?25h\n', ['100%']],
    ['colours around a change', '\x1b[31mabc\x1b[0m\b\bX', ['\x1b[31ma\x1b[39mX\x1b[31mc\x1b[39m']],
    ['a cleared screen', 'error\n\x1b[2J\x1b[3J\x1b[Hagain', ['error', 'again']],
  ])('%s', (_name, text, lines) => {
    expect([allOf(written(text)), allOf(written(...text))]).toEqual([lines, lines]);
  });

  test('leave what a terminal shows, wherever the chunks end', async () => {
    const move = fc.tuple(fc.constantFrom('', 0, 1, 2, 5), fc.constantFrom(...'ABCDEFG'));
    const part = fc.oneof(
      fc.constantFrom('a', 'word', 'two words', '日本', '\t', '\n', '\n', '\r\n', '\b', '\x1b[31m', '\x1b[0m'),
      fc.constantFrom('\r\x1b[K', '\x1b[K', '\x1b[0K', '\x1b[1K', '\x1b[2K', '\x1b[J', '\x1b[?25l', 'text', '\n'),
      move.map(([count, command]) => `\x1b[${count}${command}`),
    );
    const terminal = new xterm.Terminal({ cols: 400, rows: 210, convertEol: true, allowProposedApi: true });
    const joined = (lines) => lines.map((line) => stripVTControlCharacters(line).trimEnd()).join('\n');
    await fc.assert(
      fc.asyncProperty(
        fc.array(part, { maxLength: 40, size: 'max' }),
        fc.integer({ min: 1, max: 60 }),
        async (parts, size) => {
          const text = parts.join('');
          await new Promise<void>((resolve) => terminal.write(`\x1bc${text}`, resolve));
          const screen = Array.from({ length: 210 }, (_, row) =>
            terminal.buffer.active.getLine(row)?.translateToString(true),
          );
          const chunks = text.match(new RegExp(`.{1,${size}}`, 'gs')) ?? [];
          expect(joined(allOf(written(...chunks)))).toBe(joined(screen).trimEnd());
        },
      ),
      { seed: 8, numRuns: 200 },
    );
  });
});
