import { Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { lookOf } from '../../src/plumbing/look.ts';
import { untoldRows } from '../../src/plumbing/summary.ts';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { testDisplay } from '../support/test-display.ts';

const URL = `https://example.com/${'deployments/'.repeat(8)}42`;
const ENDINGS = ['succeed', 'warn', 'fail', 'skip', 'cancel'] as const;

test.each(ENDINGS)('%s() keeps a long URL in one piece, on a root and on a child', (ending) => {
  const { display, terminal } = testDisplay();
  const root = display.progress('Deploy');
  root.add('step')[ending](`step at ${URL}`);
  root[ending](`deployed to ${URL}`);
  expect(terminal.writes.join('')).toContain(`step at ${URL}`);
  expect(terminal.writes.join('')).toContain(`deployed to ${URL}`);
});

test('a long message wraps beneath a row that says how it ended', () => {
  const { display, terminal, clock } = testDisplay({ columns: 30 });
  const job = display.progress('Deploy');
  clock.advance(1200);
  job.succeed('all twelve services answer on their new addresses');
  expect(terminal.text().split('\n')).toEqual([
    '✔ Deploy  done in 1.2s',
    '┆ all twelve services answer',
    '┆ on their new addresses',
  ]);
});

test.each([
  ['live', ['✖ Lint  2 problems', '┆   a.js: no semicolon', '┆', '┆   b.js: unused x']],
  ['plain', ['Lint: failed, 2 problems', '    a.js: no semicolon', '', '    b.js: unused x']],
] as const)('a reason keeps its lines in %s mode', (mode, lines) => {
  const { display, terminal } = testDisplay({}, { mode });
  display.progress('Lint').fail('\n2 problems\r\n  a.js: no semicolon\n\n  b.js: unused x\n');
  expect(terminal.text().split('\n')).toEqual(lines);
});

test('a plain line holds a message of any length', () => {
  const { display, terminal } = testDisplay({}, { mode: 'plain' });
  const message = `${'x'.repeat(5000)}!`;
  display.progress('job').succeed(message);
  expect(terminal.writes).toEqual([`job: done\n  ${message}\n`]);
});

test('columns without a place for a message leave it out, unless it is a failure', () => {
  const { display, terminal } = testDisplay({}, { template: [{ type: 'section' }] });
  display.progress('one').succeed('fine');
  display.progress('two').fail('broken');
  expect(terminal.text().split('\n')).toEqual(['one', 'two', '┆ broken']);
});

test('what a last frame cuts or leaves out is told, and nothing else', () => {
  const root = new Tracker('root', { clock: createClock() });
  root.add('short').warn('fits');
  root.add('long').succeed(URL);
  root.succeed('first\nsecond');
  const untold = (height: number) => untoldRows(nodeOf(root), { width: 40, height }, 40, lookOf({}));
  expect(untold(5)).toEqual(['✔ root  first', '┆ second', '✔ long', `┆ ${URL}`]);
  expect(untold(1)).toEqual(['✔ root  first', '┆ second', '▲ short  fits']);
});
