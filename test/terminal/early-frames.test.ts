// The clock stands still here, as no regular frame comes before a block.
import { expect, test } from 'vitest';
import { testDisplay } from '../support/test-display.ts';

test('each of a burst of names and details is drawn at once', () => {
  const { display, terminal } = testDisplay();
  const job = display.progress('job');
  for (let round = 0; round < 32; round++) {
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

test('after a hot loop of details, a step is drawn at once, and so is a detail after a pause', () => {
  const { display, terminal, clock } = testDisplay();
  const job = display.progress('job');
  for (let file = 0; file < 1000; file++) job.update({ detail: `file ${file}` });
  job.run('link', () => expect(terminal.screen()).toContain('link'));
  clock.advance(10);
  job.update({ detail: 'compile' });
  expect(terminal.screen()).toContain('compile');
});
