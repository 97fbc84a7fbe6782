import { TaskList, TrackerGroup } from 'gaugeline/ink';
import { renderTrackers } from 'gaugeline/plumbing';
import { createClock, renderInk } from 'gaugeline/testing';
import { renderToString, Text } from 'ink';
import { describe, expect, test } from 'vitest';
import { cellsOf, mount, Tracker } from './support.tsx';

describe('TaskList', () => {
  test('shows plain data, in order and without a root', () => {
    const tasks = [
      { name: 'Lint', state: 'succeeded', message: 'clean' },
      {
        name: 'Build',
        state: 'running',
        children: [
          { name: 'Fetch', state: 'running', value: 1.5e6, total: 4e6, unit: 'bytes', detail: 'react' },
          { name: 'Compile', state: 'failed', message: 'two errors', output: 'a.ts:1\nb.ts:2\n' },
          { name: 'Link' },
        ],
      },
      { name: 'Upload', state: 'skipped' },
    ];
    expect(renderToString(<TaskList tasks={tasks} />)).toMatchInlineSnapshot(`
      "✔ Lint        clean
      ⠋ Build
      ├ ⠋ Fetch     ━━━━━━━━──────────────  37%  1.5/4.0 MB  react
      ├ ✖ Compile   two errors
      │ ┆ a.ts:1
      │ ┆ b.ts:2
      └ ○ Link
      ↷ Upload      skipped"
    `);
    expect(renderToString(<TaskList tasks={[]} />)).toBe('');
  });

  test('rounding error does not keep a task from its total', () => {
    const tasks = [{ name: 'Sum', state: 'running', value: 0.7 + 0.1 + 0.1 + 0.1, total: 1 }];
    expect(renderToString(<TaskList tasks={tasks} />)).toMatch(/━ 100% +1\/1$/);
  });

  test('lets any state follow any other, and moves only while a task runs', async () => {
    const view = (state) => <TaskList tasks={[{ name: 'First', state, message: 'why' }, { name: 'Second' }]} />;
    const app = await mount(view(undefined));
    for (const [state, row, timers] of [
      ['failed', '✖ First   why', 0],
      ['running', '⠙ First', 1],
      ['succeeded', '✔ First   why', 0],
      ['pending', '○ First', 0],
    ]) {
      await app.rerender(view(state));
      await app.advance(80);
      expect([app.screen(), app.clock.timers]).toEqual([`${row}\n○ Second`, timers]);
    }
  });

  test('draws a snapshot as the plumbing does', async () => {
    const clock = createClock();
    const root = new Tracker('Install', { clock });
    root.add('Resolve').succeed('412 packages');
    const fetch = root.add('Fetch', { total: 10 });
    fetch.advance();
    clock.advance(2000);
    fetch.advance(3);
    const app = await mount(<TaskList tasks={[root.snapshot()]} />);
    expect(app.screen({ styled: true })).toBe(cellsOf(renderTrackers(root.snapshot(), { colorLevel: 3 })));
  });

  test('fits the window, and keeps what runs or has failed', async () => {
    const tasks = Array.from({ length: 100 }, (_, index) => ({ name: `task ${index}`, state: 'succeeded' }));
    tasks[40].state = 'failed';
    tasks[90] = { name: 'group', children: [{ name: 'inner', state: 'running' }] };
    const app = await mount(
      <>
        <Text>title</Text>
        <TaskList tasks={tasks} />
      </>,
      { rows: 6 },
    );
    expect(app.terminal.text()).toMatch(/^title\n✖ task 40.*\n○ group\n└ ⠋ inner\n… 98 done$/);
  });

  test('keeps text as text, and takes odd numbers', () => {
    const tasks = [{ name: 'a\x1b[2J\nb', state: 'running', value: Number.NaN, total: -1, output: ['c\x1b[Ad'] }];
    expect(renderToString(<TaskList tasks={tasks} />)).toBe('⠋ a b\n┆ cd');
  });

  test('gives a screen reader words, and CI a line now and then', async () => {
    const element = <TaskList tasks={[{ name: 'Build', children: [{ name: 'Link', state: 'running' }] }]} />;
    expect((await mount(element, { screenReader: true })).screen()).toBe('Build: waiting\n  Link: running');
    const app = await mount(element, { env: { CI: 'true' } });
    await app.advance(10_000);
    expect(app.screen()).toBe('Link: running, 10s so far\n○ Build\n└ ⠋ Link');
  });

  test.each([
    [undefined, '"tasks" must be a list'],
    [['Build'], 'an object such as'],
    [[{ name: 'a', children: 'b' }], '"children" must be a list'],
    [[{ name: 'a', state: 'success' }], 'Unknown state "success"'],
  ])('names the mistake in %j', async (tasks, message) => {
    await expect(renderInk(<TaskList tasks={tasks} />)).rejects.toThrow(message);
  });
});

describe('TrackerGroup', () => {
  function job(clock = createClock()) {
    const root = new Tracker('Job', { clock });
    root.add('One').succeed();
    root.add('Two').fail('broken');
    root.add('Three').advance(0);
    root.add('Four');
    return root;
  }

  test('without its root, the spinners still turn', async () => {
    const clock = createClock();
    const app = await mount(<TrackerGroup tracker={job(clock)} showRoot={false} />, { clock });
    await app.advance(80);
    expect(app.screen()).toBe('✔ One\n✖ Two     broken\n⠙ Three\n○ Four');
  });

  test('without ended rows, they are counted', () => {
    expect(renderToString(<TrackerGroup tracker={job()} showEnded={false} />)).toMatch(
      /^⠋ Job .*%\n├ ⠋ Three\n├ ○ Four\n└ … 1 failed, 1 done$/,
    );
  });

  test('waiting rows get the room that ended ones leave', () => {
    const root = job();
    for (let index = 0; index < 100; index++) root.add('More').succeed();
    const element = <TrackerGroup tracker={root} showRoot={false} showEnded={false} maxRows={3} />;
    expect(renderToString(element)).toBe('⠋ Three\n○ Four\n… 1 failed, 101 done');
  });

  test('comes back to life after a restart', async () => {
    const clock = createClock();
    const root = new Tracker('Job', { total: 10, clock });
    root.fail('broken');
    const app = await mount(<TrackerGroup tracker={root} columns={['name', 'percent']} />, { clock });
    root.restart();
    root.advance(4);
    await app.advance(80);
    expect(app.terminal.screen()).toBe('⠙ Job  40%');
  });

  test.each([
    ['plain', (line) => line, ['Job: failed, broken', 'Job: done', '✔ Job']],
    ['json', (line) => JSON.parse(line).state ?? 'removed', ['pending', 'failed', 'running', 'removed', 'succeeded']],
  ])('reports each attempt in the mode %s', async (mode, read, expected) => {
    const clock = createClock();
    const root = new Tracker('Job', { clock });
    const env = { CI: 'true', GAUGELINE_MODE: mode };
    const app = await mount(<TrackerGroup tracker={root} />, { clock, env, columns: 300 });
    root.fail('broken');
    root.restart();
    await app.advance(0);
    root.succeed();
    expect(app.screen().split('\n').map(read)).toEqual(expected);
  });
});
