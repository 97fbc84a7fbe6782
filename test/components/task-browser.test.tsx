import fc from 'fast-check';
import { TaskBrowser, TaskList, TrackerGroup, useTask } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { renderToString, Text } from 'ink';
import { expect, test, vi } from 'vitest';
import { lookOf } from '../../src/plumbing/look.ts';
import { TaskCursor } from '../../src/plumbing/task-cursor.ts';
import { drawEntries, drawTree } from '../../src/plumbing/tree.ts';
import { snapshotBranch } from '../../src/tracker/branch.ts';
import { ChildList } from '../../src/tracker/child-list.ts';
import { TrackerNode } from '../../src/tracker/node.ts';
import { mount, Tracker } from './support.tsx';

async function browse(count, props = {}, options = {}) {
  const clock = createClock();
  const root = new Tracker('Build', { clock });
  const tasks = Array.from({ length: count }, (_, index) => root.add(`t${index}`));
  const app = await mount(<TaskBrowser tracker={root} showRoot={false} {...props} />, { clock, rows: 7, ...options });
  const press = async (...keys) => {
    for (const key of keys) await app.press(key);
    return app.screen();
  };
  return { app, root, tasks, press };
}
const markedIn = (screen) => /^› .*?(t\d+|\w+$)/m.exec(screen)?.[1];

test('keys move the mark, and the list scrolls with it', async () => {
  const { press } = await browse(40);
  expect(`\n${await press('up', 'down')}`).toMatchInlineSnapshot(`
    "
      ○ t0
    › ○ t1
      ○ t2
      ○ t3
      ○ t4
      … more below"
  `);
  expect(`\n${await press('pageDown', 'up')}`).toMatchInlineSnapshot(`
    "
      ○ t2
      ○ t3
      ○ t4
    › ○ t5
      ○ t6
      … more above and below"
  `);
  expect(await press('end', 'down')).toMatch(/› ○ t39\n {2}… more above$/);
  expect(markedIn(await press('pageUp'))).toBe('t34');
  expect(await press('home')).toMatch(/^› ○ t0\n/);
});

test('the mark stays on its tracker, and passes to the next when that goes', async () => {
  const { app, tasks, press } = await browse(8, { showEnded: false });
  await press('down', 'down', 'down', 'down', 'down');
  for (const task of tasks.slice(0, 5)) task.remove();
  expect(markedIn(app.screen())).toBe('t5');
  tasks[5].succeed();
  expect(markedIn(app.screen())).toBe('t6');
  for (const task of tasks.slice(6)) task.succeed();
  expect(await press('down', 'enter', 'end')).toBe('');
});

test('the mark stays on its item', async () => {
  const onSelect = vi.fn();
  const list = (...names) => (
    <TaskBrowser tasks={names.map((name) => ({ name, output: `of ${name}` }))} onSelect={onSelect} />
  );
  const app = await mount(list('a', 'b'));
  await app.press('down');
  await app.rerender(list('y', 'z', 'a', 'b', 'c'));
  expect(markedIn(app.screen())).toBe('b');
  await app.press('enter');
  expect(app.screen()).toContain('of b');
  expect(onSelect.mock.calls).toMatchObject([[{ name: 'b' }]]);
});

test('output follows its end until it is scrolled, and stays open after a success', async () => {
  const { app, tasks, press } = await browse(2, {}, { columns: 40 });
  const output = tasks[1].output();
  for (let line = 1; line <= 20; line++) output.write(`line ${line}\n`);
  await press('down', 'enter');
  output.write(`${'long '.repeat(9)}end\n`);
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
    ⠋ t1
    line 19
    line 20
    long long long long long long long long
    long end
    Lines 19-21 of 21. Escape goes back."
  `);
  expect(await press('pageUp', 'up')).toContain('Lines 14-17 of 21');
  output.write('line 22\n');
  expect(app.screen()).toContain('Lines 14-17 of 22');
  expect(await press('home', 'pageDown')).toContain('Lines 5-8 of 22');
  await press('end');
  output.write('line 23\n');
  tasks[1].succeed();
  expect(app.screen()).toContain('line 23');
  expect(markedIn(await press('escape'))).toBe('t1');
  expect(await press('up', 'enter')).toBe('○ t0\nNo output. Escape goes back.');
});

test('an open task has its whole reason above its output, which still scrolls', async () => {
  const { tasks, press } = await browse(1, {}, { columns: 40 });
  tasks[0].output().write('one\ntwo\nthree\n');
  tasks[0].fail(new Error('a long reason for the failure that does not fit in forty columns'));
  const head = '✖ t0  failed\na long reason for the failure that does\nnot fit in forty columns';
  expect(await press('enter')).toBe(`${head}\ntwo\nthree\nLines 2-3 of 3. Escape goes back.`);
  expect(await press('up')).toBe(`${head}\none\ntwo\nLines 1-2 of 3. Escape goes back.`);
});

test.each([
  [true, '› ✔ Job\n  └ ✔ Step'],
  [false, '✔ Job\nNo output. Escape goes back.'],
])('with exitWhenDone %s, an ending leaves %j', async (exitWhenDone, screen) => {
  let finish = () => {};
  const work = (job) => job.run('Step', () => new Promise<void>((resolve) => (finish = resolve)));
  const Job = () => <TaskBrowser tracker={useTask('Job', work, { exitWhenDone }).tracker} />;
  const app = await mount(<Job />);
  await app.press('enter');
  finish();
  await app.advance();
  expect(app.screen()).toBe(screen);
});

test('rows of your own are marked and scrolled too', async () => {
  const { press } = await browse(9, { renderRow: ({ task }) => <Text>{`${task.name}\n-`}</Text> });
  expect(await press('down', 'down')).toBe('  t1\n  -\n› t2\n  -\n  … more above and below');
});

test.each([
  ['TrackerGroup', (root) => <TrackerGroup tracker={root} collapse />],
  ['TaskList', (root) => <TaskList tasks={[root.snapshot()]} collapse />],
  ['TaskBrowser', (root) => <TaskBrowser tracker={root} collapse />],
])('%s folds a success that has nothing to tell', async (_name, list) => {
  const root = new Tracker('Build', { clock: createClock() });
  const [lint, check] = [root.add('Lint'), root.add('Check')];
  lint.add('quiet').succeed();
  check.add('loud').fail('slow');
  for (const step of [lint, check]) step.succeed();
  const screen = (await mount(list(root))).screen();
  expect(screen.match(/Lint|quiet|Check|loud/g)).toEqual(['Lint', 'Check', 'loud']);
});

test('it ignores keys when it is not active', async () => {
  const { press } = await browse(3, { isActive: false });
  expect(await press('down', 'end', 'enter')).toBe('› ○ t0\n  ○ t1\n  ○ t2');
});

test('without a keyboard it is a TrackerGroup', () => {
  const root = new Tracker('Build');
  root.add('a').fail('no');
  root.fail();
  expect(renderToString(<TaskBrowser tracker={root} />)).toBe(renderToString(<TrackerGroup tracker={root} />));
});

test('a key reads as much of a long list as of a short one', async () => {
  const reads = [];
  for (const count of [100, 10_000]) {
    const { app, press } = await browse(count);
    const spies = [vi.spyOn(TrackerNode.prototype, 'view'), vi.spyOn(ChildList.prototype, 'from')];
    const lists = vi.spyOn(TrackerNode.prototype, 'firstChildren');
    await press('end', 'pageUp', 'down', 'home');
    reads.push([...spies.map((spy) => spy.mock.calls.length), lists.mock.results.flatMap(({ value }) => value).length]);
    vi.restoreAllMocks();
    await app.unmount();
  }
  expect(reads[1]).toEqual(reads[0]);
});

test('going down and up visits the rows of the whole tree, with their guides', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
  }));
  const look = lookOf({});
  fc.assert(
    fc.property(tree, fc.boolean(), (shape, hidesRoot) => {
      let count = 0;
      const taskOf = (below) => ({
        name: `t${count++}`,
        state: 'pending',
        value: 0,
        elapsedMs: 0,
        children: below.map(taskOf),
      });
      const top = snapshotBranch(taskOf(shape));
      const options = { hidesRoot, width: 80, height: 1 };
      const cursor = new TaskCursor({ top, options, keyOf: (task) => task.view().name });
      const visit = (step) => () => {
        const [row] = drawEntries(top, cursor.entries(options, look), options, look);
        cursor.move(step, 1);
        return row;
      };
      const all = drawTree(top, { ...options, height: Infinity }, look);
      expect(all.map(visit(1))).toEqual(all);
      expect(all.map(visit(-1)).reverse()).toEqual(all);
    }),
  );
});

test('a reason that the mark leaves no room for is printed in full', async () => {
  const job = new Tracker('Job');
  const app = await mount(<TaskBrowser tracker={job} />, { columns: 30 });
  job.fail('it just fits the window');
  await app.advance();
  expect(app.screen()).toBe('✖ Job  it just fits the window\n› ✖ Job  it just fits the win…');
});

test('a screen reader gets a sentence for each row, and the mark', async () => {
  const app = await mount(<TaskBrowser tasks={[{ name: 'One' }, { name: 'Two' }]} />, { screenReader: true });
  await app.press('down');
  expect(app.screen()).toBe('  One: waiting\n› Two: waiting');
});
