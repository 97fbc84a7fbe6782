// In a file of its own, so that the fake timers are there before anything of ours is set up.
import { spawnSync } from 'node:child_process';
import { createDisplay } from 'gaugeline';
import { createTerminal } from 'gaugeline/testing';
import { expect, test, vi } from 'vitest';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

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

test("a tracker that is left over from Node's mock timers freezes no later one", () => {
  const source = `import { mock } from 'node:test'; import { createDisplay } from 'gaugeline'; import { createTerminal } from 'gaugeline/testing';
    const terminal = createTerminal(); const display = createDisplay({ stream: terminal.stream });
    mock.timers.enable(); display.progress('left'); mock.timers.reset();
    display.progress('later'); const first = terminal.screen();
    while (terminal.screen() === first) await new Promise((done) => setTimeout(done, 5));`;
  expect(spawnSync(process.execPath, nodeArgs(source), { cwd: ROOT, env: CLEAN_ENV, timeout: 20_000 }).status).toBe(0);
});
