import fc from 'fast-check';
import { Tracker } from 'gaugeline';
import { type Column, renderBar, renderGauge, renderLogLine, renderTrackers } from 'gaugeline/plumbing';
import { createClock } from 'gaugeline/testing';
import { themes } from 'gaugeline/themes';
import stringWidth from 'string-width';
import { expect, test, vi } from 'vitest';
import { lookOf } from '../../src/plumbing/look.ts';
import { drawTree } from '../../src/plumbing/tree.ts';
import { TrackerNode } from '../../src/tracker/node.ts';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { richText } from '../support/arbitraries.ts';
import { installTree } from '../support/install-tree.ts';

const install = installTree().snapshot();

test('a tree lines up its columns', () => {
  expect(`\n${renderTrackers(install, { width: 100, height: 8 })}`).toMatchInlineSnapshot(`
    "
    ⠴ Install my-app          ━━━━━━━━━━────────────  47%                               8s left
    ├ ✔ Resolve               412 packages in 1.2s
    ├ ⠴ Fetch                 ━━━━━━━━━××××─────────  45%  27.0/60.0 MB    6.7 MB/s     8s left
    │ ├ ⠴ typescript@6.0.3    ━━━━━━━╸──────────────  35%   7.0/20.0 MB    1.8 MB/s     8s left
    │ ├ ✖ left-pad@1.3.0      checksum mismatch
    │ └ … 20 done, 10 waiting
    └ ○ Link"
  `);
});

test('a narrow tree keeps its names', () => {
  expect(`\n${renderTrackers(install, { width: 40, height: 8 })}`).toMatchInlineSnapshot(`
    "
    ⠴ Install my-app        ━━━━━──────  47%
    ├ ✔ Resolve             412 packages
    ├ ⠴ Fetch               ━━━━××─────  45%
    │ ├ ⠴ typescript@6.0.3  ━━━╸───────  35%
    │ ├ ✖ left-pad@1.3.0   checksum mismatch
    │ └ … 20 done, 10 waiting
    └ ○ Link"
  `);
});

test('rate goes first, then counts, ETA and the bar; name and percent stay', () => {
  const parts = { rate: 'MB/s', counts: '/60.0', eta: 'left', bar: '━', percent: '45%', name: 'Fetch' };
  const lost: string[] = [];
  for (let width = 120; width >= 14; width--) {
    const row = renderTrackers(install, { width, height: 8 }).split('\n')[2] as string;
    const missing = Object.entries(parts)
      .filter(([, text]) => !row.includes(text))
      .map(([part]) => part);
    expect(missing.slice(0, lost.length)).toEqual(lost);
    lost.push(...missing.slice(lost.length));
  }
  expect(lost).toEqual(['rate', 'counts', 'eta', 'bar']);
});

test('columns keep their place as the numbers change', () => {
  const clock = createClock();
  const tracker = new Tracker('Download', { total: 900e6, unit: 'bytes', clock });
  const places = new Set<string>();
  for (let step = 1; tracker.value + step < 900e6; step *= 2) {
    clock.advance(500);
    tracker.advance(step);
    const row = renderTrackers(tracker.snapshot(), { width: 80 });
    if (row.includes('left')) places.add(['%', ' MB ', '/s', 'left'].map((text) => row.indexOf(text)).join());
  }
  expect(places.size).toBe(1);
});

test('a column is a function', () => {
  const columns: Column[] = [
    'name',
    { value: (task) => task.state.toUpperCase(), pre: '<', post: '>' },
    (task) => task.weight,
    'elapsed',
  ];
  expect(`\n${renderTrackers(install, { columns, height: 4 })}`).toMatchInlineSnapshot(`
    "
    ⠴ Install my-app  <RUNNING>    1       5s
    ├ ✔ Resolve       <SUCCEEDED>  1       1s
    ├ ⠴ Fetch         <RUNNING>    3       4s
    └ ○ Link          <PENDING>    1"
  `);
  expect(() => renderTrackers(install, { columns: ['etta' as never] })).toThrow(/Did you mean "eta"/);
});

test('a tall tree keeps running and failed rows and counts the rest', () => {
  const root = new Tracker('root', { clock: createClock() });
  const tasks = Array.from({ length: 500 }, (_, index) => root.add(`task ${index}`, { total: 2 }));
  for (const task of tasks.slice(0, 300)) task.succeed();
  for (const task of tasks.slice(300, 400)) task.fail('no');
  for (const task of tasks.slice(450, 453)) task.advance();
  expect(`\n${renderTrackers(root.snapshot(), { width: 60, height: 9 })}`).toMatchInlineSnapshot(`
    "
    ⠋ root        ━━━━━━━━×××───  60%
    ├ ✖ task 396  no
    ├ ✖ task 397  no
    ├ ✖ task 398  no
    ├ ✖ task 399  no
    ├ ⠋ task 450  ━━━━━━━───────  50%  1/2
    ├ ⠋ task 451  ━━━━━━━───────  50%  1/2
    ├ ⠋ task 452  ━━━━━━━───────  50%  1/2
    └ … 96 failed, 300 done, 97 waiting"
  `);
});

test('no row is wider than the width, from 1 to 300', () => {
  // The wide windows, where little is cut, are sampled.
  const widths = Array.from({ length: 300 }, (_, index) => index + 1).filter(
    (width) => width <= 60 || width % 10 === 0,
  );
  fc.assert(
    fc.property(
      richText,
      richText,
      fc.constantFrom(...Object.values(themes)),
      fc.boolean(),
      (name, text, theme, unicode) => {
        const root = new Tracker(name, { clock: createClock() });
        const child = root.add(name, { total: 10, unit: text, detail: text });
        child.advance(3);
        child.output().write(text);
        root.add(text).add(name).fail(text);
        const snapshot = root.snapshot();
        // string-width is slow: each row is measured once, at the narrowest width that drew it.
        const measured = new Set<string>();
        for (const width of widths) {
          const options = { width, theme, unicode, colorLevel: 3 } as const;
          const rows = [
            renderTrackers(snapshot, options),
            renderGauge({ section: name, subsection: text, completed: 0.4 }, options),
            renderLogLine({ level: 'warn', prefix: name, message: text }, options),
          ].flatMap((drawn) => drawn.split('\n'));
          expect(rows.filter((row) => !measured.has(row) && stringWidth(row) > width)).toEqual([]);
          for (const row of rows) measured.add(row);
          expect(stringWidth(renderBar(0.4, options))).toBe(width);
        }
      },
    ),
    { numRuns: 12 },
  );
});

test('any tree fits any height, shows all when it can, and draws the same live as from a snapshot', () => {
  const actions = ['add', 'add', 'add', 'advance', 'write', 'succeed', 'warn', 'fail', 'pause', 'remove'] as const;
  const steps = fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat()), { maxLength: 70, size: 'max' });
  fc.assert(
    fc.property(steps, fc.integer({ min: 1, max: 20 }), (plan, height) => {
      const root = new Tracker('root', { clock: createClock() });
      const all = [root];
      for (const [action, pick] of plan) {
        const tracker = all[pick % 3 === 0 ? 0 : pick % all.length] as Tracker;
        if (action === 'add') all.push(tracker.add(`task ${all.length}`, { total: 3 }));
        else if (action === 'write') tracker.output().write('one\ntwo\n');
        else if (tracker !== root) tracker[action]();
      }
      const whole = renderTrackers(root.snapshot());
      const drawn = renderTrackers(root.snapshot(), { height });
      expect(drawn.split('\n').length).toBeLessThanOrEqual(height);
      if (whole.split('\n').length <= height) expect(drawn).toBe(whole);
      expect(drawTree(nodeOf(root), { width: 80, height }, lookOf({})).join('\n')).toBe(drawn);
    }),
    { numRuns: 400 },
  );
});

test('a frame looks only at the trackers that it shows', () => {
  const root = new Tracker('root');
  for (let index = 0; index < 5000; index++) root.add('task', { total: 2 }).advance();
  const view = vi.spyOn(TrackerNode.prototype, 'view');
  drawTree(nodeOf(root), { width: 80, height: 20 }, lookOf({}));
  expect(view).toHaveBeenCalledTimes(19);
  view.mockRestore();
});
