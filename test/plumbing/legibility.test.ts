import { Tracker } from 'gaugeline';
import { renderBar, renderGauge, renderTrackers } from 'gaugeline/plumbing';
import { createClock } from 'gaugeline/testing';
import { describe, expect, test } from 'vitest';
import { taskbarProgressOf } from '../../src/terminal/taskbar.ts';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { pipe, testDisplay } from '../support/test-display.ts';

/** A group whose children have each fetched 30 MB in three seconds. */
function downloads(names: string[], options = {}) {
  const clock = createClock();
  const group = new Tracker('Install', { clock });
  const children = names.map((name) => group.add(name, { total: 50e6, unit: 'bytes', ...options }));
  for (const child of children) child.advance(0);
  clock.advance(3000);
  for (const child of children) child.advance(30e6);
  return { group, children, clock };
}
const rowsOf = (tracker: Tracker, width = 80) => renderTrackers(tracker.snapshot(), { width }).split('\n');

describe('work that has passed its total', () => {
  test.each([0, 10e6])('of %d is drawn as work without one', (total) => {
    const [passed] = downloads(['page'], { total }).children as [Tracker];
    const [unknown] = downloads(['page'], { total: undefined }).children as [Tracker];
    expect(rowsOf(passed)).toEqual(rowsOf(unknown));
    expect(rowsOf(passed)[0]).toMatch(/[─━] +30\.0 MB +10\.0 MB\/s$/);
    expect(renderGauge(passed.snapshot())).toBe(renderGauge(unknown.snapshot()));
    expect(taskbarProgressOf(nodeOf(passed)).fraction).toBeUndefined();
    expect(passed.fraction).toBe(1);
  });

  test('by a little is still full', () => {
    expect(rowsOf(downloads(['page'], { total: 29e6 }).children[0] as Tracker)[0]).toContain('100%  30.0/29.0 MB');
  });

  test('has no percentage in plain lines', () => {
    const { stream, lines } = pipe();
    const { display, clock } = testDisplay({}, { stream });
    display.progress('page', { total: 3e5, unit: 'bytes' }).advance(12e5);
    clock.advance(11_000);
    expect(lines()[0]).toMatch(/^page: running, 1\.2 MB, /);
  });
});

describe('a name', () => {
  const names = ['Downloading chrome 131.0.6778.204', 'Downloading chrome-headless-shell 131.0.6778.204'];

  test('is cut only once the figures have gone', () => {
    const { group } = downloads(names);
    expect(`\n${[120, 100, 80, 60, 50].map((width) => rowsOf(group, width)[2]).join('\n')}`).toMatchInlineSnapshot(`
      "
      └ ⠧ Downloading chrome-headless-shell 131.0.6778.204  ━━━━━━━━━━━━━─────────  60%  30.0/50.0 MB   10.0 MB/s     2s left
      └ ⠧ Downloading chrome-headless-shell 131.0.6778.204  ━━━━━━━━━──────  60%  30.0/50.0 MB     2s left
      └ ⠧ Downloading chrome-headless-shell 131.0.6778.204  ━━━━━━━━━━━━╸────────  60%
      └ ⠧ Downloading chrome-headless-shell 131.0.6778.204  60%
      └ ⠧ Downloading chrome-headless-…  ━━━━━━────  60%"
    `);
  });

  test('leaves a row without a total its count, and a detail its file name', () => {
    expect(rowsOf(downloads(names, { total: undefined }).children[1] as Tracker, 56)[0]).toContain('30.0 MB');
    expect(rowsOf(downloads(names, { detail: 'cache/chrome.zip' }).group)[2]).toContain('chrome.zip');
  });

  test('that is long takes nothing from other rows once it has ended', () => {
    const { group, children } = downloads(['x'.repeat(65), 'lint', 'fetch'], { unit: undefined });
    children[0]?.succeed();
    children[1]?.succeed('clean');
    expect(rowsOf(group)[2]).toMatch(/^├ ✔ lint +clean in 3\.0s$/);
    expect(rowsOf(group)[3]).toContain('10.0M/s');
  });

  test('that is long leaves its siblings their time', () => {
    const clock = createClock();
    const group = new Tracker('Check', { clock });
    const steps = ['lint', 'x'.repeat(65)].map((name) => group.add(name));
    for (const step of steps) step.advance(0);
    clock.advance(3200);
    steps[0]?.succeed();
    expect(rowsOf(group)[1]).toMatch(/^├ ✔ lint +done in 3\.2s$/);
  });
});

test.each(['राष्ट्रीय परीक्षण', 'น้ำท่วมกรุงเทพที่นี่', 'Thumbs 👍🏽'])(
  'a row named %s keeps its end in a terminal that measures each code point alone',
  (name) => {
    for (const columns of [50, 64, 70, 80]) {
      const { display, frame } = testDisplay({ columns, joinsEmoji: false });
      const { children, group } = downloads([name]);
      display.attach(children[0] as Tracker);
      expect(frame().at(-1)).toMatch(/ \ds left$/);
      group.cancel();
    }
  },
);

test('skipped work fills the bar, and cancelled work does not', () => {
  const barsOf = (end: 'skip' | 'cancel') => {
    const group = new Tracker('group', { total: 10 });
    group.add('a', { weight: 2 }).succeed();
    group.add('b', { weight: 3 })[end]();
    const { segments } = group.snapshot();
    return (['default', 'blocks', 'dots', 'npm', 'sunset', 'ascii'] as const).map((theme) =>
      renderBar(group.fraction, { width: 12, segments, theme }),
    );
  };
  expect(`\n${barsOf('skip').join('  ')}\n${barsOf('cancel').join('  ')}`).toMatchInlineSnapshot(`
    "
    ━━╍╍╍╍──────  ▕██▓▓▓     ▏  ⣿⣿⣶⣶⣶⣶⣀⣀⣀⣀⣀⣀  (##===⠂⠂⠂⠂⠂)  ■■▣▣▣▣······  [==~~~     ]
    ━━╌╌╌╌──────  ▕██░░░     ▏  ⣿⣿⠶⠶⠶⠶⣀⣀⣀⣀⣀⣀  (##---⠂⠂⠂⠂⠂)  ■■□□□□······  [==~~~     ]"
  `);
});

test('a map over an async source has a rate, and steps have none', async () => {
  const clock = createClock();
  const [items, steps] = [new Tracker('Items', { clock }), new Tracker('Steps', { clock })];
  async function* source() {
    for (let item = 0; item < 8; item++) yield item;
    await new Promise(() => {});
  }
  items.map(source(), () => clock.advance(250));
  await new Promise(setImmediate);
  expect(rowsOf(items)[0]).toMatch(/Items +8 done {2}\d(\.\d)?\/s {2}2s$/);
  for (const name of ['a', 'b']) steps.run(name, () => clock.advance(1000));
  expect(rowsOf(steps)[0]).toMatch(/Steps +2 done {2}2s$/);
});
