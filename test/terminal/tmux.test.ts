// tmux reflows in a way of its own, so this needs the real one.
import { describe, expect, test } from 'vitest';
import { IMPORTS } from '../support/program.ts';
import { HAS_TMUX, runInTmux } from '../support/tmux.ts';

const IDLE = 'setInterval(() => {}, 1000);';
const BLOCKED = 'for (;;) { block(20); job.advance(0); }';
const SPAWNING = `const { spawnSync } = await import('node:child_process');
  for (;;) { spawnSync('sleep', ['0.1']); job.advance(0); }`;

/** Full-width rows that leave nothing behind, and tell which width they were last drawn for. */
const program = (tasks: number, rest = IDLE) => `${IMPORTS}
  console.log('first');
  const columns = [(task) => task.name + ' at ' + process.stderr.columns, 'bar', 'percent', 'detail'];
  const job = progress('job', { clear: true, columns });
  for (let task = 0; task < ${tasks}; task++) job.add('task', { total: 2, detail: 'detail '.repeat(20) }).advance();
  await turn(); await turn(); ${rest}`;

const drawnAt = (columns: number) => new RegExp(`job at ${columns}\\b.*task at ${columns}\\b`, 's');
const numbers = (count: number) => Array.from({ length: count }, (_, index) => `${index + 1}\n`).join('');

describe.runIf(HAS_TMUX)('narrowing tmux leaves no debris', () => {
  test.each([
    ['at the top of a new window', { tasks: 4 }],
    ['at the top of a cleared window', { tasks: 4, lines: 60, clears: true }],
    ['at the bottom', { tasks: 4, lines: 60 }],
    ['with rows that fill the window', { tasks: 500, lines: 3, rows: 10 }],
    ['to a fraction of its width', { tasks: 500, lines: 3, from: 240, widths: [30] }],
    ['again and again', { tasks: 8, widths: [70, 40, 100, 33] }],
    ['during synchronous work', { tasks: 4, rest: BLOCKED }],
    ['during synchronous children', { tasks: 4, rest: SPAWNING }],
  ])('%s', async (_name, { tasks, lines = 0, clears = false, rows = 24, from = 100, widths = [40], rest }) => {
    const before = `seq ${lines}; ${clears ? "printf '\\033[H\\033[J'" : ''}`;
    const { tmux, text, until } = runInTmux(program(tasks, rest), { before, columns: from, rows });
    await until(drawnAt(from));
    for (const width of widths) {
      tmux('resize-window', '-x', width);
      await until(drawnAt(width));
      expect(text().match(/job at/g)).toHaveLength(1);
    }
    tmux('send-keys', 'C-c');
    await until(/end$/);
    expect(text().replace('^C', '')).toBe(`${numbers(lines)}first\nend`);
  });

  /** Narrows the window and prints under the pushed rows, before the program has heard of it. */
  const printsUnawares = (
    setup = '',
    detached = true,
  ) => `const children = process.getBuiltinModule('node:child_process');
    const { execFileSync } = children;
    job.add('late').update({ value: 1 }); await new Promise((done) => setTimeout(done, 200));
    process.stderr._refreshSize = () => {};
    execFileSync('tmux', ['resize-window', '-x', '40'], { detached: ${detached} });
    console.log('one\\n\\nsame\\nsame\\n' + 'wraps'.repeat(10)); ${setup}
    delete process.stderr._refreshSize; process.stderr._refreshSize(); ${IDLE}`;
  const PRINTED = `first\none\n\nsame\nsame\n${'wraps'.repeat(10)}\nend`;

  test.each([
    ['on the rows', true],
    ['under the rows, as it is after a synchronous child', false],
  ])('and keeps lines printed before the program heard of it, with the cursor %s', async (_name, detached) => {
    const { tmux, text, until } = runInTmux(program(4, printsUnawares('', detached)));
    await until(drawnAt(40));
    tmux('send-keys', 'C-c');
    await until(/end$/);
    expect(text().replace('^C', '')).toBe(PRINTED);
  });

  test.each([1, 2, 3, 4, 5])('also when the window gets shorter before question %i to tmux', async (question) => {
    const shortens = `let asked = 0;
      children.execFileSync = (...args) => {
        if (++asked === ${question}) execFileSync('tmux', ['resize-window', '-y', '12'], { detached: true });
        return execFileSync(...args);
      };`;
    const { tmux, text, until } = runInTmux(program(4, printsUnawares(shortens)));
    await until(drawnAt(40));
    tmux('send-keys', 'C-c');
    await until(/end$/);
    expect(text().replace('^C', '')).toBe(PRINTED);
  });

  test('and the history is sound when the window then grows taller', async () => {
    const { tmux, text, until } = runInTmux(program(500), { before: 'seq 2', rows: 12 });
    await until(drawnAt(100));
    tmux('resize-window', '-x', 40);
    await until(drawnAt(40));
    tmux('resize-window', '-y', 60);
    expect(Number(tmux('display-message', '-p', '#{history_size}'))).toBeLessThan(12);
    tmux('send-keys', 'C-c');
    await until(/end$/);
    expect(text().replace('^C', '')).toBe(`${numbers(2)}first\nend`);
  });

  test.each([
    ['in copy mode', ['copy-mode']],
    ['without scroll-on-clear', ['set-option', '-p', '-q', 'scroll-on-clear', 'off']],
  ])('or at least loses no line, %s', async (_name, command) => {
    const { tmux, text, until } = runInTmux(program(4), { before: 'seq 2' });
    await until(drawnAt(100));
    tmux(...command);
    tmux('resize-window', '-x', 40);
    await until(drawnAt(40));
    expect(text()).toMatch(/^1\n2\nfirst\n[^\u00a0]+$/);
  });

  test('and a tmux that cannot be asked costs only that', async () => {
    const { tmux, text, until } = runInTmux(program(4, `process.env.PATH = '/nowhere'; ${IDLE}`), { before: 'seq 60' });
    await until(drawnAt(100));
    tmux('resize-window', '-x', 40);
    await until(drawnAt(40));
    tmux('send-keys', 'C-c');
    await until(/end$/);
    expect(text().replace('^C', '')).toBe(`${numbers(60)}first\nend`);
  });
});
