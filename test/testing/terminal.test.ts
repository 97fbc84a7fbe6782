import { createDisplay } from 'gaugeline';
import { renderBar } from 'gaugeline/plumbing';
import { createClock, createTerminal } from 'gaugeline/testing';
import { expect, test, vi } from 'vitest';

test('screen, scrollback and cursor can be read at once', () => {
  const terminal = createTerminal({ columns: 5, rows: 3 });
  terminal.stream.write('one\ntwo\nwrapped\x1b[?25l');
  expect([terminal.scrollback(), terminal.screen()]).toEqual(['one', 'two\nwrapp\ned']);
  expect(terminal.text({ unwrap: true })).toBe('one\ntwo\nwrapped');
  expect(terminal.cursor).toEqual({ row: 2, column: 2, visible: false });
});

test('styles read as tags', () => {
  const terminal = createTerminal();
  terminal.stream.write('a \x1b[1;31mb\x1b[0m \x1b[38;5;208;104mc\x1b[0;38;2;255;136;0md');
  expect(terminal.screen({ styled: true })).toBe('a <bold red>b</> <ansi256(208) bg-blue-bright>c</><#ff8800>d</>');
});

test.each([
  [true, 9],
  [false, 12],
])('with joinsEmoji %s the text takes %i cells', (joinsEmoji, column) => {
  const terminal = createTerminal({ joinsEmoji });
  terminal.stream.write('日😀👨‍👩‍👧e\u0301❤️');
  expect([terminal.cursor.column, terminal.screen()]).toEqual([column, '日😀👨‍👩‍👧e\u0301❤️']);
});

test('a resize reflows and is announced', () => {
  const terminal = createTerminal({ columns: 10, rows: 4 });
  const onResize = vi.fn(() => terminal.stream.columns);
  terminal.stream.on('resize', onResize).write('abcdefgh\n');
  terminal.resize(4);
  expect(terminal.text()).toBe('abcd\nefgh');
  expect(onResize).toHaveReturnedWith(4);
});

test('the picture has the cells in their places and colours', () => {
  const terminal = createTerminal({ columns: 10 });
  terminal.stream.write('日\x1b[38;2;1;2;3m<');
  expect(terminal.toSvg()).toContain('fill="#010203"><tspan x="18">&#60;</tspan>');
  expect(terminal.toSvg({ background: 'light' })).toContain('fill="#ffffff"');
});

test("the process's environment does not reach it", () => {
  const draw = () => {
    const terminal = createTerminal();
    const display = createDisplay({ stream: terminal.stream, clock: createClock() });
    display.progress('job', { total: 4, value: 2 });
    const screen = terminal.screen({ styled: true });
    display.stop();
    return screen;
  };
  const usual = draw();
  const hostile = { CI: 'true', NO_COLOR: '1', TERM: 'dumb', LANG: 'C', GAUGELINE_MODE: 'off', GAUGELINE_THEME: 'npm' };
  for (const [name, value] of Object.entries(hostile)) vi.stubEnv(name, value);
  expect(draw()).toBe(usual);
  vi.unstubAllEnvs();
  expect(usual).toContain('<cyan>⠋</>');
});

test('the clock runs timers in order, each at its own time', () => {
  const clock = createClock({ now: 100 });
  const times: number[] = [];
  const note = () => times.push(clock.now());
  clock.schedule(note, 30);
  clock.schedule(() => clock.schedule(note, 5), 10);
  clock.schedule(note, 20)();
  clock.advance(50);
  expect([times, clock.now(), clock.timers]).toEqual([[115, 130], 150, 0]);
});

test.each([2, 3])('a gradient reads as one tag at colour level %i', (level) => {
  const terminal = createTerminal();
  const exact = (text, ...colors) => colors.map((color) => `\x1b[38;2;${color};0;0m${text}`).join('');
  terminal.stream.write(`${renderBar(0.5, { width: 16, colorLevel: level })}\n`);
  terminal.stream.write(`${renderBar(0.25, { width: 4, colorLevel: level, theme: 'sunset' })}\n`);
  terminal.stream.write(`${exact('a', 1, 2, 3)}\x1b[0m ${exact('b', 1, 2)}`);
  expect(terminal.screen({ styled: true, gradients: false }).split('\n')).toEqual([
    '<gradient>━━━━━━━━</><dim>────────</>',
    '<gradient>■</><dim>···</>',
    '<gradient>aaa</> <#010000>b</><#020000>b</>',
  ]);
});
