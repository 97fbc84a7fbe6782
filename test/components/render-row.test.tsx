import { TaskList, TrackerGroup } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { Box, renderToString, Static, Text } from 'ink';
import { useState } from 'react';
import { expect, test, vi } from 'vitest';
import { mount, mountRaw, Tracker, turns } from './support.tsx';

const many = (count, state = 'running') => Array.from({ length: count }, (_, index) => ({ name: `t${index}`, state }));
const byName = ({ task }) => <Text>[{task.name}]</Text>;
const joined = ({ cells }) =>
  `${cells.guide}${cells.glyph} ${cells.name} ${cells.bar} ${cells.percent} ${cells.detail}`;
const boxed = ({ task }) => (
  <Box borderStyle="single">
    <Text>{task.name}</Text>
  </Box>
);

function install() {
  const clock = createClock();
  const root = new Tracker('Install', { clock });
  const fetch = root.add('Fetch');
  const tasks = ['react', 'typescript'].map((name) => fetch.add(name, { total: 10, detail: `${name}.tgz` }));
  for (const task of tasks) task.advance(4);
  return { clock, root, fetch, tasks };
}

test.each([100, 60, 30])(
  'the cells are those of the row that would have been drawn, at %i columns',
  async (columns) => {
    const { clock, root } = install();
    const join = ({ cells }) => {
      const figures = [cells.counts, cells.rate, cells.eta, cells.detail].filter(Boolean);
      const head = [`${cells.guide}${cells.glyph} ${cells.name}`, cells.bar].filter(Boolean).join('  ');
      return <Text wrap="truncate">{[`${head} ${cells.percent}`, ...figures].join('  ')}</Text>;
    };
    const plain = await mount(<TrackerGroup tracker={root} />, { clock, columns });
    const composed = await mount(<TrackerGroup tracker={root} renderRow={join} />, { clock, columns });
    expect(composed.screen({ styled: true })).toBe(plain.screen({ styled: true }));
  },
);

test('cells line up whatever the state, and follow the tracker', async () => {
  const { clock, root, tasks } = install();
  root.add('Link');
  const row = ({ depth, cells }) => (
    <Text>
      {cells.guide}
      {cells.glyph} {cells.name}|{cells.percent}|{cells.size}|{cells.detail}|{depth}
    </Text>
  );
  const columns = ['name', 'percent', { type: 'size', value: (task) => task.total }, 'detail'];
  const app = await mount(<TrackerGroup tracker={root} columns={columns} renderRow={row} />, { clock });
  tasks[0].fail('not found');
  tasks[1].advance(5);
  await app.advance(80);
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
    ⠙ Install       | 32%|  |              |0
    ├ ⠙ Fetch       | 65%|  |              |1
    │ ├ ✖ react     |    |  |not found     |2
    │ └ ⠙ typescript| 90%|10|typescript.tgz|2
    └ ○ Link        |    |  |              |1"
  `);
});

test('screen() has every change so far', async () => {
  const { clock, root } = install();
  const app = await mount(<TrackerGroup tracker={root} renderRow={joined} />, { clock });
  root.add('Compile', { total: 4 }).advance();
  expect(app.screen()).toMatch(/Compile .* 25%$/);
});

test.each([80, 60, 40])('at %i columns, padding cuts no row and a long name takes no words', async (columns) => {
  for (const name of ['long', 'x'.repeat(65)]) {
    const clock = createClock();
    const root = new Tracker('Job', { clock });
    const [short, broken] = ['short', 'broken', 'waits'].map((task) => root.add(task));
    root.add(name, { total: 9 }).advance();
    short.advance(0);
    clock.advance(3200);
    short.succeed();
    broken.fail('HTTP 403 from registry');
    const screen = (await mount(<TrackerGroup tracker={root} renderRow={joined} />, { clock, columns })).screen();
    expect(screen).toMatch(/short +done in 3.2s\n.*broken +HTTP 403 from registry\n.*waits\n/);
    expect(screen).not.toMatch(/…$/m);
  }
});

test('a row keeps its state as others come and go', async () => {
  let mounts = 0;
  const Row = ({ task }) => <Text>{`${task.name} ${useState(() => ++mounts)[0]}`}</Text>;
  const list = (...names) => (
    <TaskList tasks={names.map((name) => ({ name }))} renderRow={(row) => <Row task={row.task} />} />
  );
  const app = await mount(list('a', 'b', 'b'));
  await app.rerender(list('z', 'b', 'b'));
  expect(app.screen()).toBe('z 4\nb 2\nb 3');
});

test('no frame is taller than the window, however tall the rows are', async () => {
  const screen = (lines) => (
    <>
      <Text>{'head\n'.repeat(lines).trim()}</Text>
      <TaskList tasks={many(40)} renderRow={boxed} />
      <Text>foot</Text>
    </>
  );
  const { frames } = mountRaw(screen(3), { rows: 12, columns: 12 });
  await turns();
  expect(Math.max(...frames.map((frame) => frame.split('\n').length))).toBeLessThan(12);

  const app = await mount(screen(1), { rows: 12, columns: 14 });
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
    head
    ┌────────────┐
    │t0          │
    └────────────┘
    ┌────────────┐
    │t1          │
    └────────────┘
    … 38 running
    foot"
  `);
  await app.rerender(screen(6));
  expect(app.screen()).toMatch(/t0 +│\n└─+┘\n… 39 running\nfoot$/);
  await app.resize(14, 20);
  expect(app.screen()).toContain('… 37 running');
});

test('rows that wrap only beside a long name settle', async () => {
  const tasks = [...many(4), { name: 'a name that is rather long', state: 'running' }];
  const row = ({ cells }) => <Text>{`${cells.name} and more words`}</Text>;
  const app = await mount(<TaskList tasks={tasks} renderRow={row} />, { columns: 30, rows: 7 });
  const screen = app.screen();
  await app.advance();
  expect(app.screen()).toBe(screen);
  expect(screen).toMatch(/^t0 +and more words\n.*running$/s);
});

test('it takes the room of its box, and draws only the rows in view', async () => {
  const row = vi.fn(({ cells }) => <Text>{`${cells.name} ${cells.bar}`}</Text>);
  const tasks = many(5000).map((task) => ({ ...task, value: 1, total: 2 }));
  const app = await mount(
    <Box height={5} width={36} borderStyle="single">
      <Text>side </Text>
      <TaskList tasks={tasks} renderRow={row} />
    </Box>,
  );
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
    ┌──────────────────────────────────┐
    │side t0 ━━━━━━╸──────             │
    │     t1 ━━━━━━╸──────             │
    │     … 4,998 running              │
    └──────────────────────────────────┘"
  `);
  expect(new Set(row.mock.calls.map(([{ key }]) => key)).size).toBeLessThan(30);
});

test('<Static> and renderToString have every line', async () => {
  const list = <TaskList key="list" tasks={many(30, 'succeeded')} renderRow={boxed} />;
  const app = await mount(<Static items={[list]}>{(item) => item}</Static>, { rows: 10 });
  for (const text of [app.terminal.text(), renderToString(list)]) expect(text.match(/t\d+|└/g)).toHaveLength(60);
});

test('a failure that tall rows leave out is printed at the end', async () => {
  const { clock, root, tasks } = install();
  const app = await mount(<TrackerGroup tracker={root} renderRow={boxed} />, { clock, rows: 8 });
  tasks[1].fail('not found');
  await app.advance(80);
  root.fail();
  await app.advance(80);
  expect(app.terminal.text()).toContain('not found');
});

test('where Ink would echo every frame, a tracker gets plain lines and no rows', async () => {
  const { clock, root } = install();
  const env = { GAUGELINE_MODE: 'plain' };
  const app = await mount(<TrackerGroup tracker={root} renderRow={byName} />, { clock, env });
  await app.advance(11_000);
  expect(app.terminal.text()).toMatch(/^Install: [^[]*$/);
});

test('a screen reader gets sentences', async () => {
  const app = await mount(<TaskList tasks={many(1)} renderRow={byName} />, { screenReader: true });
  expect(app.screen()).toBe('t0: running');
});

const jsx = <Text>x</Text>;
test.each([
  ['name', { tasks: [{ name: jsx }] }],
  ['detail', { tasks: [{ name: 'a', detail: ['at ', jsx] }] }],
  ['message', { tasks: [{ name: 'a', children: [{ name: 'b', message: jsx }] }] }],
  ['column', { tasks: [], columns: [jsx] }],
  ['column', { tasks: many(1), columns: ['name', () => jsx] }],
  ['column', { tasks: many(1), columns: ['name', () => jsx], renderRow: byName }],
  ['template item', { tasks: many(1), template: [() => jsx] }],
])('JSX in a %s throws', async (what, props) => {
  const error = { code: 'ERR_JSX_AS_TEXT', message: expect.stringMatching(`^The ${what} .* renderRow`) };
  await expect(mount(<TaskList {...props} />)).rejects.toMatchObject(error);
});

test('a renderRow that is no function throws', async () => {
  await expect(mount(<TaskList tasks={[]} renderRow={jsx} />)).rejects.toMatchObject({ code: 'ERR_INVALID_OPTION' });
});

test.each([
  ['name', (job) => job.add(jsx)],
  ['name', (job) => job.run(jsx, () => {})],
  ['detail', (job) => job.update({ detail: jsx })],
  ['message', (job) => job.succeed(jsx)],
])('JSX in the %s of a tracker throws', (what, use) => {
  expect(() => use(new Tracker('job'))).toThrow(new RegExp(`^The ${what} .* renderRow`));
});
