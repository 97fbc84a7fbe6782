import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';

const LINES = 3000;
const numbered = Array.from({ length: LINES }, (_, index) => `info ${index}`);

/** An app that has printed through Static, which keeps Ink from painting a last frame by itself. */
const program = (ending) => `
  import { createLogger, Tracker } from 'gaugeline';
  import { Log, TrackerGroup } from 'gaugeline/ink';
  import { render, Static, Text } from 'ink';
  import { createElement as h, Fragment } from 'react';
  const job = new Tracker('Job', { total: 10 });
  const log = createLogger();
  job.advance();
  const app = render(h(Fragment, null,
    h(Static, { items: ['static'] }, (item) => h(Text, { key: item }, item)),
    h(TrackerGroup, { tracker: job, columns: ['name', 'percent'] }),
    h(Log, { logger: log }),
  ));
  await new Promise((resolve) => setTimeout(resolve, 200));
  for (let index = 0; index < ${LINES}; index++) log.info(index);
  job.advance(3);
  ${ending}
`;

/** The shell stays, because a pseudo-terminal drops what has not been read when it closes. */
async function runToEnd(ending, env = {}, source = program) {
  const args = ['-c', '"$@"; echo "status $?"; read reply', 'sh', process.execPath, ...nodeArgs(source(ending))];
  const { terminal, until } = runInPty('sh', args, { env });
  await until(() => /status \d+$/.test(terminal.screen()));
  return terminal;
}

describe('on a real terminal, every line is printed above a last frame that is up to date', () => {
  const killed = (signal) => `process.kill(process.pid, '${signal}'); setTimeout(() => {}, 30_000);`;

  test.each([
    ['process.exit', 'process.exit(3)', 3],
    ['SIGINT', killed('SIGINT'), 130],
    ['SIGTERM', killed('SIGTERM'), 143],
    ['SIGHUP', killed('SIGHUP'), 129],
    ['an uncaught error', "throw new Error('boom')", 1],
    ['an empty event loop', '', 0],
  ])('%s', async (_name, ending, status) => {
    const terminal = await runToEnd(ending, { WT_SESSION: '1' });
    // At a signal, Ink's own handler unmounts the app before it is known that the process will end.
    const lastRow = status > 128 ? /^[⠀-⣿] Job +40%$/ : /^⊘ Job +40%$/;
    const lines = terminal.text().split('\n');
    expect(lines.at(-1)).toBe(`status ${status}`);
    expect(lines.slice(0, LINES + 2)).toEqual(['static', ...numbered, expect.stringMatching(lastRow)]);
    expect(terminal.text().match(/ Job /g)).toHaveLength(1);
    expect(terminal.cursor.visible).toBe(true);
    expect(
      terminal.writes
        .join('')
        .match(/(?<=\x1b\]9;4;)[\d;]+/g)
        .at(-1),
    ).toBe('0');
  });
});

test('console.log keeps its place in a flood', async () => {
  const terminal = await runToEnd("console.error('console'); log.info('last'); job.succeed(); app.unmount();");
  const lines = terminal.text().split('\n').slice(0, -1);
  expect(lines).toEqual(['static', ...numbered, 'console', 'info last', expect.stringMatching(/^✔ Job +100%$/)]);
});

const borrowing = (ending) => `
  import { progress } from 'gaugeline';
  import { TrackerGroup } from 'gaugeline/ink';
  import { render } from 'ink';
  import { createElement as h } from 'react';
  const install = progress('Install');
  const app = render(h(TrackerGroup, { tracker: install }));
  await install.run('Fetch', () => new Promise((resolve) => setTimeout(resolve, 300)));
  ${ending}
`;

test.each([
  'install.succeed(); app.unmount();',
  'process.exit(3);',
  "process.kill(process.pid, 'SIGINT'); setTimeout(() => {}, 30_000);",
])('a root from progress() is on the screen once after %s', async (ending) => {
  const terminal = await runToEnd(ending, {}, borrowing);
  expect(terminal.text()).toMatch(/^. Install.*\n└ ✔ Fetch.*\nstatus \d+$/);
  expect(terminal.cursor.visible).toBe(true);
});

const atTotal = (ending) => `
  import { Tracker } from 'gaugeline';
  import { TrackerGroup } from 'gaugeline/ink';
  import { render } from 'ink';
  import { createElement as h } from 'react';
  const job = new Tracker('Job', { total: 5 });
  const app = render(h(TrackerGroup, { tracker: job }));
  await new Promise((resolve) => setTimeout(resolve, 50));
  job.advance(5);
  ${ending}
`;

test.each([
  ['', /^✔ Job.*\nstatus 0$/],
  ['await app.waitUntilExit();', /^✔ Job.*\nstatus 0$/],
  ['process.exitCode = 3; await app.waitUntilExit();', /^[⠀-⣿] Job.*\nstatus 3$/],
])('work at its total has succeeded only if the program ends well: %s', async (ending, expected) => {
  expect((await runToEnd(ending, {}, atTotal)).text()).toMatch(expected);
});

test('plain lines need no signal listener', () => {
  const source = atTotal(`
    const count = () => ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => process.listenerCount(signal));
    await new Promise((resolve) => setTimeout(resolve, 200));
    console.error(count().join());
  `);
  const { stderr } = spawnSync(process.execPath, nodeArgs(source), { cwd: ROOT, env: { ...CLEAN_ENV, CI: 'true' } });
  // Ink has one of each.
  expect(String(stderr)).toMatch(/^1,1,1\n/);
});
