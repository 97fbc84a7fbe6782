import { setImmediate } from 'node:timers/promises';
import { GaugelineRenderer } from 'gaugeline/listr2';
import { createClock, createTerminal } from 'gaugeline/testing';
import { Listr } from 'listr2';
import { expect, test } from 'vitest';
import { nodeArgs, runInPty } from '../support/pty.ts';
import { createSink } from './support.ts';

const fail = (message: string) => () => Promise.reject(new Error(message));
const pass = (title: string) => ({ title, task: async () => {} });

function run(stream, tasks, options = {}, clock = createClock()) {
  const rendererOptions = { stream, clock };
  const list = new Listr(tasks, {
    renderer: GaugelineRenderer,
    rendererOptions,
    registerSignalListeners: false,
    ...options,
  });
  return list.run().catch(() => {});
}

/** The tasks get a function that notes the next frame. Gives those frames, and what is left at the end. */
async function framesOf(tasks, options = {}, terminal = createTerminal({ columns: 60 })) {
  const clock = createClock();
  const frames: string[] = [];
  const look = () => {
    clock.advance(80);
    frames.push(terminal.text({ stable: true }));
  };
  await run(terminal.stream, tasks(look), options, clock);
  return [...frames, terminal.text({ stable: true })].join('\n---\n');
}

test('titles, subtasks, skips and output', async () => {
  const frames = await framesOf((look) => [
    {
      title: 'Build',
      task: (_, task) =>
        task.newListr([
          {
            title: 'Compile',
            task: (_, task) => {
              task.title = 'Compile a.ts';
              task.output = 'parsing';
              task.output = 'emitting';
              look();
            },
          },
          pass('Link'),
        ]),
    },
    { ...pass('Lint'), skip: 'no files' },
    { ...pass('Format'), skip: true },
    { title: 'Test', task: (_, task) => task.skip('cached') },
    {
      title: 'Publish',
      task: (_, task) => void Object.assign(task, { output: 'v1.2.3' }),
      rendererOptions: { persistentOutput: true },
    },
  ]);
  expect(frames).toMatchInlineSnapshot(`
    "⠋ Build           ──────────────────────   0%
    ├ ⠋ Compile a.ts
    │ ┆ emitting
    └ ○ Link
    ○ Lint
    ○ Format
    ○ Test
    ○ Publish
    ---
    ✔ Build
    ↷ Lint        no files
    ↷ Format      skipped
    ↷ Test        cached
    ✔ Publish
    ┆ v1.2.3"
  `);
});

test('tasks without a title, and those enabled late, keep the order', async () => {
  const frames = await framesOf((look) => [
    {
      task: (_, task) =>
        task.newListr([
          { title: 'One', task: look },
          { title: 'Two', task: (ctx) => void Object.assign(ctx, { late: true }) },
        ]),
    },
    { ...pass('Three'), enabled: (ctx) => Boolean(ctx.late) },
    { ...pass('Never'), enabled: false },
    { task: (_, task) => void Object.assign(task, { title: 'Four' }) },
    pass('Five'),
  ]);
  expect(frames).toMatchInlineSnapshot(`
    "⠋ One
    ○ Two
    ○ Five
    ---
    ✔ One
    ✔ Two
    ✔ Three
    ✔ Four
    ✔ Five"
  `);
});

const troubled = (look = () => {}) => [
  {
    title: 'Fetch',
    retry: { tries: 2, delay: 1 },
    task: (_, task) => (task.isRetrying().count === 0 ? fail('timed out')() : look()),
  },
  {
    title: 'Check',
    task: (_, task) =>
      task.newListr(
        [
          {
            title: 'Types',
            task: (_, task) => {
              task.output = 'a.ts: no such name\nb.ts: wrong type';
              throw new Error('2 errors');
            },
          },
        ],
        { exitOnError: true },
      ),
  },
  { title: 'Deploy', task: fail('disk full'), rollback: look },
  pass('Announce'),
];

test('retries, errors and rollbacks', async () => {
  expect(await framesOf(troubled, { exitOnError: false, exitAfterRollback: false })).toMatchInlineSnapshot(`
    "⠋ Fetch       retry 1: timed out
    ○ Check
    ○ Deploy
    ○ Announce
    ---
    ✔ Fetch
    ✖ Check       failed
    └ ✖ Types     2 errors
      ┆ b.ts: wrong type
    ⠋ Deploy      rolling back
    ○ Announce
    ---
    ✔ Fetch
    ✖ Check       failed
    └ ✖ Types     2 errors
      ┆ a.ts: no such name
      ┆ b.ts: wrong type
    ✖ Deploy      rolled back: disk full
    ✔ Announce"
  `);
});

test('in CI each reason stands once, with all its output', async () => {
  const { stream, writes } = createSink({ CI: 'true' });
  await run(stream, troubled());
  expect(writes.join('')).toMatchInlineSnapshot(`
    "Fetch: started
    Fetch: retry 1: timed out
    Fetch: done
    Check: started
    Check > Types: started
    Check > Types: failed, 2 errors
      a.ts: no such name
      b.ts: wrong type
    Check: failed
    "
  `);
});

test('a task that goes on past a failed subtask ends with a warning', async () => {
  const subtasks = [{ title: 'Lint', task: fail('bad style') }, pass('Test')];
  const task = (_, task) => task.newListr(subtasks, { exitOnError: false });
  expect(await framesOf(() => [{ title: 'Check', task }])).toMatchInlineSnapshot(`
    "▲ Check   1 of 2 failed
    ├ ✖ Lint  bad style
    └ ✔ Test"
  `);
});

test('the error of a task without a title is told', async () => {
  expect(await framesOf(() => [pass('One'), { task: fail('no disk') }])).toMatchInlineSnapshot(`
    "✔ One
    ✖ no disk"
  `);
});

test('a list taller than the window leaves no frame in the scrollback', async () => {
  const terminal = createTerminal({ rows: 6 });
  const scrolled: string[] = [];
  const step = (look) => () => {
    look();
    scrolled.push(terminal.scrollback());
  };
  await framesOf(
    (look) => Array.from({ length: 20 }, (_, index) => ({ title: `Step ${index}`, task: step(look) })),
    {},
    terminal,
  );
  expect(scrolled).toEqual(Array(20).fill(''));
});

const asking = (tasks: string) => `
  import { select } from '@inquirer/prompts';
  import { GaugelineRenderer } from 'gaugeline/listr2';
  import { Listr, ListrPromptAdapter } from 'listr2';
  class Adapter extends ListrPromptAdapter {
    run(config) {
      this.reportStarted();
      return select(config, { output: this.wrapper.stdout('PROMPT') }).finally(() => this.reportCompleted());
    }
  }
  const ask = async (_, task) => {
    console.log('a line');
    task.title = 'Chose ' + await task.prompt(Adapter).run({ message: 'Which?', choices: ['red', 'blue'] });
  };
  await new Listr([${tasks}], { renderer: GaugelineRenderer }).run();`;

test('a prompt is left whole, and console.log prints at once', async () => {
  const source = asking(`{ title: 'Ask', task: ask }, { title: 'Paint', task() {} }`);
  const { terminal, until, exit, pty } = runInPty(process.execPath, nodeArgs(source));
  await until('❯ red');
  pty.write('\x1b[B');
  await until('❯ blue');
  expect(terminal.text()).toMatch(/^a line\n\? Which\?\n {2}red\n❯ blue\n\n.*select$/);
  pty.write('\r');
  await exit;
  expect(terminal.text({ stable: true })).toMatchInlineSnapshot(`
    "a line
    ✔ Which? blue
    ✔ Chose blue
    ✔ Paint"
  `);
});

test.each([
  ['the answer', '', '\r'],
  ['an exit', `process.stdin.once('data', () => process.exit());`, 'x'],
])('lines printed during a prompt wait for %s', async (_, then, key) => {
  const print = `console.log('to stdout'); console.error('to stderr'); ${then}`;
  const source = asking(`{ title: 'Ask', task: (_, task) => {
    process.stdin.once('keypress', () => { ${print} });
    return ask(_, task);
  } }`);
  const { terminal, until, exit, pty } = runInPty(process.execPath, nodeArgs(source));
  await until('❯ red');
  pty.write('\x1b[B');
  await until('❯ blue');
  expect(terminal.text()).toMatch(/^a line\n\? Which\?\n {2}red\n❯ blue\n\n.*select$/);
  pty.write(key);
  await exit;
  expect(terminal.text()).toContain('\nto stdout\nto stderr\n');
});

test('a list taller than the window leaves its first 1,000 rows, or as many as maxRows', async () => {
  const linesOf = async (count: number, options = {}) => {
    const { stream, text } = createTerminal({ rows: 6 });
    const tasks = Array.from({ length: count }, (_, index) => pass(`Step ${index}`));
    await run(stream, tasks, { rendererOptions: { stream, clock: createClock(), ...options } });
    return text().split('\n');
  };
  expect(await linesOf(6)).toEqual([0, 1, 2, 3, 4, 5].map((index) => `✔ Step ${index}`));
  expect((await linesOf(1005)).slice(-2)).toEqual(['✔ Step 999', '… 5 done']);
  expect(await linesOf(6, { maxRows: 3 })).toEqual(['… 6 done']);
});

test('tasks that run on after a failure get their own endings', async () => {
  const terminal = createTerminal();
  let goOn = () => {};
  const later = new Promise<void>((resolve) => {
    goOn = resolve;
  });
  const tasks = [
    { title: 'A', task: fail('A broke') },
    { title: 'B', task: () => later },
    { title: 'C', task: () => later.then(fail('C broke')) },
    pass('D'),
  ];
  await run(terminal.stream, tasks, { concurrent: 3 });
  goOn();
  await setImmediate();
  expect(terminal.text({ stable: true })).toMatchInlineSnapshot(`
    "✖ A   A broke
    ✔ B
    ✖ C   C broke
    ⊘ D   cancelled"
  `);
});

test('Ctrl+C ends the list at once', async () => {
  const source = asking(`{ title: 'Wait', task: () => new Promise((resolve) => setTimeout(resolve, 60_000)) }`);
  const { terminal, until, exit, pty } = runInPty(process.execPath, nodeArgs(source));
  await until(/[⠙⠹⠸] Wait/);
  pty.write('\x03');
  await exit;
  expect(terminal.text()).toMatch(/⊘ Wait.*\n✖ Interrupted\.$/);
});

test('new output shows before a block', async () => {
  const terminal = createTerminal();
  const seen: string[] = [];
  const task = (_, task) => {
    for (task.output of ['linting', 'compiling']) seen.push(terminal.text());
  };
  await run(terminal.stream, [{ title: 'Build', task }]);
  expect(seen).toEqual(['⠋ Build\n┆ linting', '⠋ Build\n┆ compiling']);
});

test('a thrown string is the reason of its task, where listr2 gives it', async () => {
  const thrower = { title: 'Str', task: () => Promise.reject('a string') };
  const group = { title: 'Group', task: (_, task) => task.newListr([thrower]) };
  expect(await framesOf(() => [thrower])).toBe('✖ Str     a string');
  expect(await framesOf(() => [group])).toMatchInlineSnapshot(`
    "✖ Group   failed
    └ ✖ Str   a string"
  `);
  expect(await framesOf(() => [group, thrower], { exitOnError: false })).toMatchInlineSnapshot(`
    "▲ Group   warned
    └ ✖ Str   failed
    ✖ Str     failed"
  `);
});
