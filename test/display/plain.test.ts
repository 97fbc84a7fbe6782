import { createDisplay, createLogger } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { pipe, testDisplay } from '../support/test-display.ts';

function piped() {
  const { stream, lines } = pipe();
  const clock = createClock();
  return { stream, lines, clock, display: createDisplay({ stream, clock }) };
}

test('a line when a task ends, sparse progress, and no control codes', () => {
  const { lines, clock, display } = piped();
  const root = display.progress('\x1b[31mInstall\x1b[2J');
  const fetch = root.add('Fetch', { total: 12e6, unit: 'bytes' });
  const link = root.add('Link');
  fetch.advance(0);
  for (let tick = 0; tick < 120; tick++) {
    clock.advance(100);
    fetch.advance(100_000);
  }
  fetch.succeed();
  link.output().write('\x1b[31mEACCES\n');
  link.fail(new Error('no\raccess'));
  root.fail();
  expect(lines()).toMatchInlineSnapshot(`
    [
      "Install: 20%, 20s left; Fetch: 40%, 4.9/12.0 MB, 1.0 MB/s, 8s left",
      "Install: 41%, 15s left; Fetch: 82%, 9.9/12.0 MB, 1.0 MB/s, 3s left",
      "Install > Fetch: done, 12.0 MB in 12s",
      "Install > Link: failed, no access",
      "  EACCES",
      "Install: failed, 1 of 2 failed",
    ]
  `);
});

test('long silence gets signs of life, further and further apart', () => {
  const { lines, clock, display } = piped();
  display.progress('Compile');
  clock.advance(20_000);
  expect(lines()).toEqual(['Compile: running, 10s so far', 'Compile: running, 20s so far']);
  clock.advance(3_600_000);
  expect(lines().length).toBeGreaterThan(60);
  expect(lines().length).toBeLessThan(90);
  display.stop();
});

test('10,000 tasks make a short log with every failure', () => {
  const { lines, clock, display } = piped();
  const root = display.progress('Install', { total: 10_000 });
  for (let index = 0; index < 10_000; index++) {
    const task = root.add(`task-${index}`);
    clock.advance(10);
    if (index % 1000 === 999) task.fail(`no ${index}`);
    else task.succeed();
  }
  root.succeed();
  expect(lines().length).toBeLessThan(110);
  expect(lines().filter((line) => /failed, no \d+$/.test(line))).toHaveLength(10);
  expect(lines().at(-1)).toBe('Install: done, 10,000/10,000 in 1m 40s (10 failed, 9,990 done)');
});

test('a retry leaves a line', async () => {
  const { lines, display } = piped();
  let attempts = 0;
  const work = () => {
    if (++attempts === 1) throw new Error('ECONNRESET');
  };
  const root = display.progress('Install');
  await root.run('Fetch', work, { retries: 1, retryDelayMs: 0 });
  root.succeed();
  expect(lines()).toEqual(['Install > Fetch: attempt 2 of 2 (ECONNRESET)', 'Install > Fetch: done', 'Install: done']);
});

test("a stream in memory gets the same lines in CI as on a developer's machine", () => {
  vi.stubEnv('GITHUB_ACTIONS', 'true');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { lines, display } = piped();
  display.progress('Build').run((build) => build.output({ keep: true }).write('built\n'));
  expect(lines()).toEqual(['Build: done', '  built']);
});

test('a log line in a file stays whole', () => {
  const { stream, lines } = piped();
  createLogger({ stream }).info('word '.repeat(100).trim());
  expect(lines()).toHaveLength(1);
});

describe('the mode', () => {
  test.each([
    [{}, undefined, 'live'],
    [{ NO_COLOR: '1' }, undefined, 'live'],
    [{ CI: 'false' }, undefined, 'live'],
    [{ CI: '1' }, undefined, 'plain'],
    [{ TERM: 'dumb' }, undefined, 'plain'],
    [{ CI: '1' }, 'live', 'live'],
    [{ GAUGELINE_MODE: 'json' }, 'plain', 'json'],
    [{ GAUGELINE_MODE: 'off' }, 'live', 'off'],
    [{ GAUGELINE_MODE: 'nonsense' }, undefined, 'live'],
  ] as const)('with %o, asked for %s, is %s', (env, mode, expected) => {
    expect(testDisplay({ env }, { mode }).display.mode).toBe(expected);
  });

  test('`off` shows logs and no progress', () => {
    const { terminal, clock, display, log } = testDisplay(
      { env: { GAUGELINE_MODE: 'off', NO_COLOR: '1' } },
      { mode: 'live' },
    );
    const job = display.progress('job');
    log.warn('still here');
    expect(clock.timers).toBe(0);
    job.fail();
    expect(terminal.writes).toEqual(['WARN still here\n']);
  });

  test('`plain` on a terminal has no codes either', () => {
    const { terminal, display, log } = testDisplay({ env: { GAUGELINE_MODE: 'plain' } });
    display.progress('job').succeed();
    log.info('text');
    expect(terminal.writes).toEqual(['job: done\n', 'info text\n']);
  });

  test('without colour the rows are still redrawn, in the theme that the user names', () => {
    const { terminal, display, frame } = testDisplay(
      { env: { NO_COLOR: '1', GAUGELINE_THEME: 'ascii' } },
      { theme: 'blocks' },
    );
    const job = display.progress('job', { total: 2 });
    job.advance();
    frame();
    expect(terminal.screen({ styled: true })).toBe('- job  [=========-         ]  50%  1/2');
  });

  test.each([
    { mode: 'quiet' },
    { theme: 'nope' },
    { fps: 0 },
    { maxRows: 0 },
    { columns: ['speed'] },
    { template: [{ type: 'x' }] },
    { stream: {} },
    { clock: {} },
  ])('%o throws at the call', (options) => {
    expect(() => createDisplay({ stream: pipe().stream, ...(options as object) })).toThrow(
      expect.objectContaining({ code: expect.stringMatching(/^ERR_/) }),
    );
  });
});

test.each([
  ['25 done, 1 failed', 'media: failed, 25 done, 1 failed'],
  ['1 failed', 'media: failed, 1 failed (1 failed, 25 done)'],
])('a group of counted items that ends with "%s" gives its counts once', async (message, line) => {
  const { display, frame } = testDisplay({}, { mode: 'plain' });
  const media = display.progress('media');
  await media.run(async () => {
    await media.map(Array(25).keys(), () => {});
    media.add('job').fail();
    media.fail(message);
  });
  expect(frame().at(-1)).toBe(line);
});
