import { expect, test } from 'vitest';
import { testDisplay } from '../support/test-display.ts';

test.each(['roots', 'children'])('%s left at their total make way for the one at work', (kind) => {
  const { display, frame } = testDisplay({ rows: 6 });
  const parent = kind === 'children' ? display.progress('all', { total: 70 }) : undefined;
  for (let index = 0; index < 70; index++) {
    const name = `file ${index}`;
    const bar = parent?.add(name, { total: 2 }) ?? display.progress(name, { total: 2 });
    for (const percent of [' 50%', '100%']) {
      bar.advance();
      if (index % 23 === 0) expect(frame().find((row) => row.includes(`${name} `))).toContain(percent);
    }
  }
});

test('plain lines name the one at work too', () => {
  const { display, terminal, clock } = testDisplay({}, { mode: 'plain' });
  for (let index = 0; index < 70; index++) display.progress(`file ${index}`, { total: 2 }).advance(2);
  const group = display.progress('group', { total: 3 });
  group.add('full', { total: 2 }).advance(2);
  group.add('active', { total: 2 }).advance();
  clock.advance(5000);
  expect(terminal.writes[0]).toMatch(/^group: 50%.*; active: 50%/);
});
