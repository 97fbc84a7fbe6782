// Checks the Ink layer of an installed gaugeline against whichever Ink is installed beside it. Copy it into a folder
// that has gaugeline, ink, react and @xterm/headless, and run it with node. It exits non-zero at the first fault.
import './fail-on-stderr.mjs';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createDisplay, createLogger, Tracker } from 'gaugeline';
import {
  Gauge,
  Log,
  LogLine,
  ProgressBar,
  Spinner,
  TaskList,
  ThemeProvider,
  TrackerGroup,
  useTask,
  useTheme,
  useTracker,
} from 'gaugeline/ink';
import { renderBar, renderGauge, renderLogLine, renderTrackers } from 'gaugeline/plumbing';
import { createClock, createTerminal, renderInk } from 'gaugeline/testing';
import * as ink from 'ink';
import { Fragment, createElement as h, useEffect } from 'react';

const { Box, Static, Text, Transform } = ink;
const MESSAGE = 'react-dom wants a version of react that nobody in this tree has';
/** For a check of what this Ink does not have. */
const SKIPPED = 'skipped';
const numbered = (count) => Array.from({ length: count }, (_, index) => `info ${index}`);
const staticOf = (...items) => h(Static, { items }, (item) => h(Text, { key: item }, item));

function install(clock, packages = 2) {
  const root = new Tracker('Install', { clock });
  root.add('Resolve').succeed('412 packages');
  const fetch = root.add('Fetch');
  for (let index = 0; index < packages; index++)
    fetch.add(`日本語-${index}`, { total: 1e6, unit: 'bytes' }).advance(4e5);
  return root;
}

function cellsOf(text, columns) {
  const terminal = createTerminal({ columns, rows: 100 });
  terminal.stream.write(text);
  return terminal.screen({ styled: true });
}

/** Ink as a user runs it, on an emulated terminal. */
function renderLive(element, options = {}) {
  const terminal = createTerminal({ columns: 60, rows: 12 });
  terminal.stream.write('before\n');
  const app = ink.render(element, { stdout: terminal.stream, patchConsole: false, ...options });
  return { app, terminal, lines: () => terminal.text().split('\n') };
}

const everywhere = {
  async 'every component shows the cells of the plumbing, through a resize'() {
    const clock = createClock();
    const root = install(clock);
    const Hooks = () => h(Text, null, `${useTheme().name} ${useTracker(root).state}`);
    const children = [
      h(Spinner, { label: 'Resolving' }),
      h(ProgressBar, { value: 0.4 }),
      h(Gauge, { tracker: root }),
      h(TrackerGroup, { tracker: root }),
      h(LogLine, { level: 'warn', prefix: 'peer' }, MESSAGE),
      h(Hooks),
    ];
    const app = await renderInk(h(ThemeProvider, { theme: 'sunset' }, ...children), { clock });
    for (const width of [80, 40, 120]) {
      await app.resize(width);
      await app.advance(80);
      const options = { width, theme: 'sunset', colorLevel: 3 };
      const expected = [
        renderBar(0.4, options),
        renderGauge(root.snapshot(), options),
        renderTrackers(root.snapshot(), options),
        renderLogLine({ level: 'warn', prefix: 'peer', message: MESSAGE }, options),
        'sunset running',
      ];
      const [spinner, ...rest] = app.screen({ styled: true }).split('\n');
      assert.match(spinner, /<\/> Resolving$/);
      assert.equal(rest.join('\n'), cellsOf(expected.join('\n'), width));
    }
    root.succeed();
    await app.advance();
    await app.unmount();
    assert.match(app.screen(), /sunset succeeded$/);
    assert.equal(app.terminal.cursor.row, app.screen().split('\n').length);
    assert.equal(clock.timers, 0);
  },

  async 'renderInk keeps Log and Static in order'() {
    for (const screenReader of ink.useIsScreenReaderEnabled ? [false, true] : [false]) {
      const log = createLogger();
      const view = (...items) => h(Fragment, null, staticOf(...items), h(Text, null, 'app'), h(Log, { logger: log }));
      const app = await renderInk(view('first'), { rows: 10, screenReader });
      for (let index = 0; index < 30; index++) log.info(index);
      await app.rerender(view('first', 'second'));
      await app.unmount();
      assert.deepEqual(app.terminal.text().split('\n'), ['first', ...numbered(30), 'second', 'app']);
    }
  },

  'renderToString fills boxes, also inside Static'() {
    if (!ink.renderToString) return SKIPPED;
    const log = createLogger();
    const Logs = () => useEffect(() => log.info('logged'), []);
    const row = h(Box, { key: 'row', paddingX: 1 }, h(Text, null, 'a b '), h(ProgressBar, { value: 0.5 }));
    const element = h(
      Fragment,
      null,
      h(Static, { items: [1] }, () => h(Box, { key: 1, flexDirection: 'column', paddingLeft: 2 }, row)),
      h(Logs),
      h(Log, { logger: log }),
      h(Box, { borderStyle: 'classic' }, row),
    );
    const edge = `+${'-'.repeat(18)}+`;
    const expected = ['   a b ━━━━━━──────', 'info logged', edge, '| a b ━━━━━━────── |', edge];
    assert.deepEqual(ink.renderToString(element, { columns: 20 }).split('\n'), expected);
  },

  async 'a spinner and a bar stand inside a text'() {
    const view = (label, width) =>
      h(
        Box,
        { gap: 1 },
        h(Text, null, h(Spinner), ' Loading ', h(ProgressBar, { value: 0.5, width })),
        h(Transform, { transform: (text) => text.toUpperCase() }, h(Spinner, { label })),
        h(Spinner, { label }),
      );
    const app = await renderInk(view('a', 2));
    assert.equal(app.screen(), '⠋ Loading ━─ ⠋ A ⠋ a');
    await app.rerender(view(h(Text, null, 'b c'), 4));
    await app.advance(80);
    assert.equal(app.screen(), '⠙ Loading ━━── ⠙ B C ⠙ b c');
    await app.unmount();
  },

  async 'a reason that was cut is printed in full'() {
    const root = new Tracker('Job');
    const app = await renderInk(h(TrackerGroup, { tracker: root }), { columns: 40 });
    root.add('Audit').fail(MESSAGE);
    root.fail();
    await app.unmount();
    assert.ok(
      app.terminal
        .text()
        .replace(/[┆\s]+/g, ' ')
        .includes(MESSAGE),
    );
  },

  'a pipe gets whole lines and no control codes'() {
    for (const CI of ['false', 'true']) {
      const args = [fileURLToPath(import.meta.url), 'piped'];
      const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env: { CI, LANG: 'C.UTF-8' } });
      const lines = `WARN ${MESSAGE} ${MESSAGE}\ninfo bye\n`;
      // Outside CI, Ink 6.8 would write every frame into the pipe, so there the tree has no rows.
      const lastFrame = CI === 'false' && !('useWindowSize' in ink) ? '' : '✔ Job\n└ ✔ Step\n';
      assert.deepEqual([stdout, stderr], [lines + lastFrame, 'Job > Step: done\nJob: done\n']);
    }
  },
};

// Where CI is set, Ink paints no live frames.
const outsideCI = {
  async 'a tall tree stays in the window, and its ending is in the last frame'() {
    const root = install(undefined, 500);
    const log = createLogger();
    const header = h(Box, { borderStyle: 'round' }, h(Gauge, { tracker: root }));
    const element = h(
      Fragment,
      null,
      staticOf('static'),
      header,
      h(TrackerGroup, { tracker: root }),
      h(Log, { logger: log }),
    );
    const { app, terminal, lines } = renderLive(element);
    await sleep(200);
    assert.equal(lines().length, 2 + 11);
    terminal.resize(70, 16);
    assert.equal(lines().length, 2 + 15);
    await sleep(200);
    root.succeed('all done');
    for (let index = 0; index < 5000; index++) log.info(index);
    app.unmount();
    assert.deepEqual(lines().slice(0, -6), ['before', 'static', ...numbered(5000)]);
    assert.match(lines().at(-3), /^✔ Install +all done/);
    assert.equal(terminal.cursor.visible, true);
  },

  async 'a change just before the exit is in the last frame'() {
    for (const [wait, items] of [
      [0, []],
      [0, ['static']],
      [150, []],
      [150, ['static']],
    ]) {
      const root = new Tracker('Job', { clock: createClock() });
      const { app, lines } = renderLive(
        h(Fragment, null, items[0] && staticOf(...items), h(TrackerGroup, { tracker: root })),
      );
      if (wait) await sleep(wait);
      root.add('Step', { total: 10 }).update({ value: 4 });
      app.unmount();
      assert.deepEqual(lines(), ['before', ...items, ...renderTrackers(root.snapshot(), { width: 60 }).split('\n')]);
    }
  },

  async 'an item of Static is printed once, though a paint is waiting at the exit'() {
    const root = new Tracker('Job', { clock: createClock() });
    const App = ({ items }) => {
      const { exit } = ink.useApp();
      useEffect(() => void (items.length > 0 && exit()));
      return h(Fragment, null, staticOf(...items), h(TrackerGroup, { tracker: root }));
    };
    const { app, lines } = renderLive(h(App, { items: [] }), { maxFps: 1 });
    root.advance(0);
    root.succeed();
    const exited = app.waitUntilExit();
    app.rerender(h(App, { items: ['item'] }));
    await exited;
    assert.deepEqual(lines(), ['before', 'item', '✔ Job']);
  },

  async 'the root of a display is taken over, and given back'() {
    for (const endsInApp of [true, false]) {
      const terminal = createTerminal({ columns: 60 });
      const root = createDisplay({ stream: terminal.stream, clock: createClock() }).progress('Job');
      const rows = () => renderTrackers(root.snapshot(), { width: 60 });
      const app = ink.render(h(TrackerGroup, { tracker: root }), { stdout: terminal.stream, patchConsole: false });
      root.add('Step').succeed();
      await sleep(200);
      const running = rows();
      assert.equal(terminal.text(), running);
      if (!endsInApp) app.unmount();
      root.succeed();
      app.unmount();
      await sleep(100);
      assert.equal(terminal.text(), endsInApp ? rows() : `${running}\n${rows()}`);
      assert.equal(terminal.cursor.visible, true);
    }
  },

  'a blocked event loop keeps drawing'() {
    const job = new Tracker('Job', { total: 400 });
    const { app, terminal } = renderLive(h(Gauge, { tracker: job }));
    const seen = new Set();
    for (const start = Date.now(); seen.size < 4 && Date.now() - start < 20_000; ) {
      job.update({ value: (job.value + 1) % 400 });
      seen.add(terminal.screen());
    }
    app.unmount();
    assert.equal(seen.size, 4);
  },

  'a screen reader gets words, and each line once'() {
    if (!ink.useIsScreenReaderEnabled) return SKIPPED;
    const root = new Tracker('Job', { clock: createClock() });
    const log = createLogger();
    const element = h(Fragment, null, h(TrackerGroup, { tracker: root }), h(Log, { logger: log }));
    const { app, lines } = renderLive(element, { isScreenReaderEnabled: true });
    log.info(0);
    root.add('Step').fail('broken');
    log.info(1);
    root.fail();
    log.info(2);
    app.unmount();
    assert.deepEqual(lines(), ['before', ...numbered(3), 'Job: failed', '  Step: failed, broken']);
  },

  async 'a scrolling view shows the rows beyond the height of the window'() {
    const tasks = Array.from({ length: 40 }, (_, index) => ({ name: `Task ${index}` }));
    // Before Ink 8, a view scrolls by a margin.
    const hasOffset = 'clientHeight' in ink.measureElement({});
    const list = h(Box, { flexShrink: 0, marginTop: hasOffset ? 0 : -30 }, h(TaskList, { tasks, maxRows: 40 }));
    const view = { flexDirection: 'column', height: 3, overflow: 'hidden', contentOffsetY: 30 };
    const app = await renderInk(h(Box, view, list));
    assert.equal(app.screen(), '○ Task 30\n○ Task 31\n○ Task 32');
    await app.unmount();
  },

  async 'Ctrl+C under useInput is in the last frame'() {
    const App = () => {
      ink.useInput(() => {});
      return h(TrackerGroup, { tracker: useTask('Job', () => new Promise(() => {})).tracker });
    };
    const app = await renderInk(h(App));
    await app.press('ctrl+c');
    assert.equal(app.screen(), '⊘ Job  cancelled');
  },

  async 'the lines of the alternate screen reach the normal one, once each'() {
    const log = createLogger();
    let suspendTerminal;
    const App = () => {
      ({ suspendTerminal } = ink.useApp());
      return h(Fragment, null, h(Text, null, 'app'), h(Log, { logger: log }));
    };
    const { app, lines } = renderLive(h(App), { alternateScreen: true });
    if (!suspendTerminal) {
      app.unmount();
      return SKIPPED;
    }
    log.info(0);
    await suspendTerminal(() => log.info(1));
    for (let index = 2; index < 30; index++) log.info(index);
    app.unmount();
    assert.deepEqual(lines(), ['before', ...numbered(30)]);
  },

  async 'lines wait while the terminal is suspended'() {
    const log = createLogger();
    let suspendTerminal;
    const App = () => {
      ({ suspendTerminal } = ink.useApp());
      return h(Fragment, null, h(Text, null, 'app'), h(Log, { logger: log }));
    };
    const { app, terminal, lines } = renderLive(h(App));
    // Ink 6.8 cannot suspend, so there the lines are only checked.
    await (suspendTerminal ?? ((work) => work()))(async () => {
      if (!suspendTerminal) log.info('prompt');
      for (let index = 0; index < 20; index++) log.info(index);
      await sleep(200);
      if (suspendTerminal) terminal.stream.write('info prompt\n');
    });
    app.unmount();
    assert.deepEqual(lines(), ['before', 'info prompt', ...numbered(20), 'app']);
  },
};

async function runPiped() {
  const job = new Tracker('Job', { clock: createClock() });
  const log = createLogger();
  const app = ink.render(h(Fragment, null, h(TrackerGroup, { tracker: job }), h(Log, { logger: log })));
  const step = job.add('Step');
  step.advance(0);
  log.warn(MESSAGE, MESSAGE);
  await sleep(200);
  step.succeed();
  job.succeed();
  log.info('bye');
  app.unmount();
}

if (process.argv[2] === 'piped') await runPiped();
else if (process.argv[2] === 'live') await runAll(outsideCI);
else {
  await runAll(everywhere);
  const args = [fileURLToPath(import.meta.url), 'live'];
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit', env: {} }).status ?? 1;
}

async function runAll(checks) {
  for (const [name, check] of Object.entries(checks)) {
    console.log(`${(await check()) ?? 'ok'}  ${name}`);
  }
}
