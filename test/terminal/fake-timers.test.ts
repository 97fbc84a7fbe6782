// In a file of its own, so that the fake timers are there before anything of ours is set up.
import { createDisplay } from 'gaugeline';
import { createTerminal } from 'gaugeline/testing';
import { expect, test, vi } from 'vitest';

test("a display runs on a test runner's fake timers", () => {
  vi.useFakeTimers();
  const terminal = createTerminal();
  const job = createDisplay({ stream: terminal.stream }).progress('job');
  vi.advanceTimersByTime(2500);
  expect(terminal.screen()).toMatch(/job {2}2s$/);
  job.succeed();
  expect(terminal.screen()).toBe('✔ job  done in 2.5s');
  vi.useRealTimers();
});
