import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { Tracker } from 'gaugeline';
import { describe, expect, test, vi } from 'vitest';
import { show } from '../../src/display/root-owner.ts';
import { RELEASE } from '../../src/tracker/release.ts';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { run } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';
import { testDisplay } from '../support/test-display.ts';

const node = (source, ...flags) =>
  promisify(execFile)(process.execPath, [...flags, ...nodeArgs(source)], { cwd: ROOT, env: CLEAN_ENV }).catch(
    (error) => error,
  );
const brief = (lines) =>
  lines.map((line) =>
    line
      .replace(/(,? +[\d/]+)?( in [\d.]+m?s)?$/, '')
      .replace(/ +/g, ' ')
      .trim(),
  );

describe('a restarted root', () => {
  test('shows again below its summary, and no timer runs between', () => {
    const { display, frame, clock } = testDisplay();
    const build = display.progress('Build', { total: 4 });
    build.fail('typo');
    expect(clock.timers).toBe(0);
    build.restart();
    build.advance();
    expect(frame()).toEqual(['✖ Build  typo', expect.stringMatching(/Build .* 25%/)]);
    display.stop();
    expect(frame()).toEqual(['✖ Build  typo', '⊘ Build  cancelled at 25%']);
  });

  test('stays away once it was detached or removed, and while a component has the screen', async () => {
    const { display, frame, clock } = testDisplay({}, { clear: true });
    const [detached, removed, borrowed] = ['a', 'b', 'c'].map((name) => new Tracker(name, { clock })) as Tracker[];
    const [detach] = [detached, removed, borrowed].map((tracker) => display.attach(tracker));
    const giveBack = show(nodeOf(borrowed), { screen: 'takes', follow: () => undefined });
    display.stop();
    detach();
    removed.remove();
    for (const tracker of [detached, removed, borrowed]) tracker.restart();
    expect(frame()).toEqual(['']);
    giveBack();
    await null;
    expect(frame()).toEqual([expect.stringMatching(/ c$/)]);
  });

  test('is no reason for a display to keep ended roots', async () => {
    const { stdout } = await node(
      `import { createDisplay } from 'gaugeline';
      const display = createDisplay({ mode: 'live' });
      const signal = new WeakRef((() => { const job = display.progress('job'); job.succeed(); return job.signal; })());
      setTimeout(() => { gc(); console.log(display.mode, String(signal.deref())); });`,
      '--expose-gc',
    );
    expect(stdout).toBe('live undefined\n');
  });
});

describe('work that has reached its total', () => {
  const FULL = `import { progress } from 'gaugeline'; progress('x', { total: 5 }).advance(5);`;

  test.each([
    ['', 'done'],
    ['process.exit()', 'done'],
    ['process.exitCode = 2', 'cancelled'],
    ['process.exit(1)', 'cancelled'],
    ['throw Error("late")', 'cancelled'],
    ['setTimeout(() => Promise.reject(Error("late")))', 'cancelled'],
    ['await new Promise(() => {})', 'cancelled'],
  ])('after "%s" is %s', async (ending, word) => {
    expect((await node(FULL + ending)).stderr).toMatch(new RegExp(`^x: ${word}`, 'm'));
  });

  test('is cancelled by a signal', async () => {
    const { until, pty, exit, terminal } = run(`progress('x', { total: 5 }).advance(5);
      setImmediate(() => console.log('listening'));
      setInterval(() => {}, 1000);`);
    await until('listening');
    pty.kill('SIGTERM');
    await exit;
    expect(terminal.text()).toMatch(/^⊘ x +cancelled$/m);
  });

  test('is cancelled by stop(), which cannot know how the program is doing', () => {
    const { display } = testDisplay();
    const job = display.progress('x', { total: 1, value: 1 });
    display.stop();
    expect(job.state).toBe('cancelled');
  });

  test('succeeds wherever it is in a tree, but not above a failure or an unfinished function', async () => {
    const { stderr } = await node(`import { progress } from 'gaugeline';
      const fill = (tracker) => { for (let step = 0; step < 10; step++) tracker.advance(0.1); return tracker; };
      const part = (name) => progress(name).add('part', { total: 1 });
      fill(part('whole'));
      const half = progress('half', { total: 2 });
      fill(half.add('part', { total: 1 }));
      fill(part('broken')).fail('no');
      fill(part('hanging')).run(() => new Promise(() => {}));`);
    expect(brief(stderr.trim().split('\n'))).toEqual([
      'broken > part: failed, no',
      'whole > part: done',
      'whole: done',
      'half > part: done',
      'half: cancelled at 50%',
      'broken: cancelled',
      'hanging > part: cancelled',
      'hanging: cancelled',
    ]);
  });

  test.each([
    [0, ['succeeded', 'failed', 'failed']],
    [3, ['failed', 'failed', 'failed']],
  ])('is told so by a sender that exits with %i', async (status, states) => {
    const { stdout } = await node(`import { Tracker } from 'gaugeline'; import { send } from 'gaugeline/relay';
      const job = new Tracker('job', { clock: { now: () => 0, schedule: () => () => {} } });
      send(job, process.stdout);
      for (const total of [1, 2]) job.add('part', { total }).advance();
      process.exitCode = ${status};`);
    const events = stdout.trim().split('\n').map(JSON.parse);
    expect(events.slice(-3).map(({ state }) => state)).toEqual(states);
  });
});

describe('another copy of gaugeline', () => {
  test('of this release shares trackers, the screen and inner loops', async () => {
    vi.resetModules();
    const other = await import('gaugeline');
    const owner = await import('../../src/display/root-owner.ts');
    const { display, frame, clock, stream } = testDisplay();
    const job = new other.Tracker('theirs', { clock });
    expect(job).not.toBeInstanceOf(Tracker);
    display.attach(job);
    expect(frame()).toEqual(['○ theirs']);
    owner.show(nodeOf(job), { screen: 'takes', follow: () => undefined });
    const { track } = other.createDisplay({ stream, clock });
    for (const _ of display.track([1, 2, 3], 'outer')) for (const _ of track([1], 'inner'));
    expect(brief(frame())).toEqual(['✔ inner', '✔ outer']);
  });

  test('of another release is named as the cause', () => {
    expect(RELEASE).toBe(JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8')).version);
    expect(() => testDisplay().display.attach({ advance() {}, snapshot() {} } as never)).toThrow(
      expect.objectContaining({ code: 'ERR_NOT_A_TRACKER', message: expect.stringContaining('another release') }),
    );
  });
});
