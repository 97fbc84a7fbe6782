// The rule: after any run the terminal holds what it held, every printed line once and in order, and the summaries.
import fc from 'fast-check';
import { createDisplay, createLogger, type Tracker } from 'gaugeline';
import { createClock, createTerminal } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { eraseRows, paintRows } from '../../src/terminal/paint-rows.ts';
import { truncate } from '../../src/text/fit.ts';
import { sanitizeLabel } from '../../src/text/sanitize.ts';
import { hostileText, richText } from '../support/arbitraries.ts';

const ACTIONS = [
  'root',
  'add',
  'add',
  'advance',
  'advance',
  'frame',
  'frame',
  'log',
  'write',
  'half',
  'output',
  'resize',
  'suspend',
  'end',
  'finish',
] as const;
const step = fc.record({ action: fc.constantFrom(...ACTIONS), pick: fc.nat(), text: fc.oneof(richText, hostileText) });

test('holds for random runs', () => {
  fc.assert(
    fc.property(
      fc.array(step, { maxLength: 70, size: 'max' }),
      fc.nat(15),
      fc.boolean(),
      (steps, earlier, joinsEmoji) => {
        const terminal = createTerminal({ columns: 70, rows: 8, joinsEmoji });
        const { stream } = terminal;
        const clock = createClock();
        const displays = [createDisplay({ stream, clock }), createDisplay({ stream, clock, theme: 'blocks' })] as const;
        const log = createLogger({ stream, clock });
        const expected = Array.from({ length: earlier }, (_, index) => `old${index}`);
        for (const line of expected) stream.write(`${line}\n`);

        // Roots that hold the random rows are cleared; `kept` ones leave a summary that is known.
        const trackers: Tracker[] = [];
        const kept: Tracker[] = [];
        let half = '';
        const finishLine = (line: string) => {
          stream.write(`${line}\n`);
          expected.push(half + line);
          half = '';
        };
        const finishKept = () => {
          const root = kept.pop();
          root?.fail('no');
          if (root) expected.push(`✖ ${root.name}  no`);
        };
        const holder = displays[0].progress('holder', { clear: true });

        steps.forEach(({ action, pick, text }, index) => {
          const tracker = trackers[pick % trackers.length];
          const display = displays[pick % 2] as (typeof displays)[0];
          if (action === 'root' && pick % 3 === 0) kept.push(display.progress(`r${index}`, { total: 5 }));
          else if (action === 'root') trackers.push(display.progress(text, { clear: true }));
          else if (action === 'add') trackers.push((tracker ?? holder).add(text, { total: 7, detail: text }));
          else if (action === 'advance') tracker?.advance();
          else if (action === 'frame') clock.advance(pick % 400);
          else if (action === 'output') tracker?.output().write(text);
          else if (action === 'end') tracker?.[(['succeed', 'fail', 'remove'] as const)[pick % 3] ?? 'fail']();
          else if (action === 'finish') finishKept();
          else if (action === 'resize') terminal.resize(20 + (pick % 100), 2 + (pick % 13));
          else if (action === 'write') finishLine(`w${index}${'-'.repeat(pick % 90)}`);
          else if (action === 'half') {
            stream.write(`h${index}`);
            half += `h${index}`;
          } else if (action === 'log') {
            log.info(`l${index}`);
            expected.push(`info l${index}`);
          } else {
            display.suspend(() => {
              log.info(`s${index}`);
              expect(terminal.cursor.visible).toBe(true);
              finishLine(`prompt${index}`);
            });
            expected.push(`info s${index}`);
          }
        });
        while (kept.length > 0) finishKept();
        for (const display of displays) display.stop();
        finishLine('end');

        expect(terminal.text({ unwrap: true, styled: false }).split('\n')).toEqual(expected);
        expect([terminal.cursor.visible, clock.timers]).toEqual([true, 0]);
        expect(terminal.screen({ styled: true })).toMatch(/end$/);
      },
    ),
    { numRuns: 120 },
  );
});

test('a frame over any other shows its own cells alone, and leaves the cursor and its line as they were', () => {
  const cell = fc.constantFrom('a', 'b', ' ', '━', '\x1b[31m', '\x1b[2m', '\x1b[44m', '\x1b[0m');
  const row = fc.oneof(
    { weight: 5, arbitrary: fc.array(cell, { maxLength: 24, size: 'max' }).map((cells) => cells.join('')) },
    richText,
  );
  const frame = fc.array(
    row.map((text) => truncate(sanitizeLabel(text, true), 12)),
    { minLength: 1, maxLength: 5 },
  );
  fc.assert(
    fc.property(fc.array(frame, { maxLength: 5 }), fc.boolean(), fc.nat(8), (frames, linksRows, earlier) => {
      const before = `${'old\n'.repeat(earlier)}half`;
      const placement = { offset: 1, sparesText: false, linksRows, columns: 12 };
      const terminal = createTerminal({ columns: 12, rows: 6 });
      terminal.stream.write(before);
      for (const rows of frames) {
        terminal.stream.write(paintRows(rows, placement));
        const afresh = createTerminal({ columns: 12, rows: 6 });
        afresh.stream.write([before, ...rows].join('\n'));
        expect(terminal.text({ styled: true })).toBe(afresh.text({ styled: true }));
      }
      terminal.stream.write(`${eraseRows(placement)} rest`);
      expect(terminal.text({ styled: true })).toBe(`${before} rest`);
    }),
    { numRuns: 120 },
  );
});
