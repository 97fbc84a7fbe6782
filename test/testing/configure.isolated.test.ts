import { spawnSync } from 'node:child_process';
import { configure, map, progress, suspend, track } from 'gaugeline';
import { createClock, createTerminal } from 'gaugeline/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { otherRelease } from '../support/other-release.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

function onTerminal(options = {}) {
  const [terminal, clock] = [createTerminal(), createClock()];
  onTestFinished(configure({ stream: terminal.stream, clock, ...options }));
  const lastLine = () => {
    progress('Job').succeed();
    return terminal.screen().split('\n').at(-1);
  };
  return { terminal, clock, lastLine };
}

test('points all four functions at a terminal and a clock', async () => {
  const { terminal, clock } = onTerminal();
  for (const _ of track([1, 2], 'Loop')) clock.advance(500);
  await map([1], 'Map', () => clock.advance(200));
  const job = progress('Job');
  clock.advance(80);
  expect(suspend(() => terminal.screen())).toBe('✔ Loop  2/2 in 1.0s\n✔ Map  1/1 in 200ms');
  job.cancel();
});

test('calls add up, and each restores only its own options, in any order and once', () => {
  const { lastLine } = onTerminal();
  const restoreTheme = configure({ theme: 'ascii' });
  const restoreMode = configure({ mode: 'plain', theme: undefined });
  expect(lastLine()).toBe('Job: done');
  restoreMode();
  expect(lastLine()).toBe('+ Job');
  const restoreAgain = configure({ mode: 'plain' });
  restoreTheme();
  restoreMode();
  expect(lastLine()).toBe('Job: done');
  restoreAgain();
  expect(lastLine()).toBe('✔ Job');
});

test('later columns take the place of a template', () => {
  const { lastLine } = onTerminal({ template: ['template'] });
  onTestFinished(configure({ columns: ['name'] }));
  expect(lastLine()).toBe('✔ Job');
});

test('work that is under way stays where it started', () => {
  const first = onTerminal();
  const job = progress('Job');
  const second = onTerminal();
  job.succeed();
  expect([first.terminal.text(), second.terminal.text()]).toEqual(['✔ Job', '']);
});

test.each([
  [{ them: 'ascii' }, 'Did you mean "theme"?'],
  [{ theme: 'nope' }, 'Unknown theme'],
  [{ mode: 'loud' }, 'Unknown mode'],
  [{ stream: createTerminal() }, 'a writable stream'],
  [{ clock: {} }, 'now() and schedule()'],
  [{ columns: ['nam'] }, 'Did you mean "name"?'],
  [undefined, 'an object'],
])('a mistake throws at the call, and changes nothing: %#', (options, message) => {
  const { lastLine } = onTerminal();
  expect(() => configure(options)).toThrow(message);
  expect(lastLine()).toBe('✔ Job');
});

test('without it, the functions follow process.stderr', () => {
  for (const terminal of [createTerminal(), createTerminal()]) {
    const spy = vi.spyOn(process, 'stderr', 'get').mockReturnValue(terminal.stream as never);
    progress('Job').succeed();
    spy.mockRestore();
    expect(terminal.text({ stable: true })).toBe('✔ Job');
  }
});

test('it holds for the CommonJS build and for another release', () => {
  const source = `
    import { createRequire } from 'node:module';
    import * as imported from 'gaugeline';
    import * as other from ${JSON.stringify(`${otherRelease()}/index.js`)};
    const copies = [imported, other, createRequire(process.cwd() + '/')('./dist/index.cjs')];
    for (const { configure } of copies) {
      const restore = configure({ stream: process.stdout, clock: { now: () => 0, schedule: () => () => {} } });
      for (const { progress } of copies) progress('In').succeed();
      restore();
    }
    for (const { progress } of copies) progress('Out').fail();
  `;
  const run = spawnSync(process.execPath, nodeArgs(source), { cwd: ROOT, env: CLEAN_ENV, encoding: 'utf8' });
  expect([run.stdout, run.stderr]).toEqual(['In: done\n'.repeat(9), 'Out: failed\n'.repeat(3)]);
});
