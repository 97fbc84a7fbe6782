// The clock stands still here, as no regular frame comes before a block.
import { expect, test } from 'vitest';
import { testDisplay } from '../support/test-display.ts';

test('each of a burst of names and details is drawn at once', () => {
  const { display, terminal } = testDisplay();
  const job = display.progress('job');
  for (let round = 0; round < 10; round++) {
    job.update({ detail: `file ${round}` });
    expect(terminal.screen()).toContain(`file ${round}`);
    job.update({ name: `job ${round}` });
    expect(terminal.screen()).toContain(`job ${round}`);
  }
});

test('a hot loop of details draws few frames', () => {
  const { display, terminal, clock } = testDisplay();
  const job = display.progress('job');
  for (let ms = 0; ms < 800; ms++) {
    clock.advance(1);
    job.update({ detail: `file ${ms}` });
  }
  expect(terminal.writes.length).toBeLessThan(80);
});
