import { Writable } from 'node:stream';
import { inspect } from 'node:util';
import { isRegExp } from 'node:util/types';
import type { IBufferLine } from '@xterm/headless';
import type { ColorLevel } from '../style/paint.ts';
import { type Environment, OWN_ENVIRONMENT } from '../terminal/capabilities.ts';
import { codedError, invalidOption } from '../text/errors.ts';
import { cellWidths } from './cell-widths.ts';
import { joinGradients } from './gradients.ts';
import { loadXterm } from './load-xterm.ts';
import { realTimers } from './real-timers.ts';
import { type Run, runsOf, styledText, textOf, trimRuns } from './runs.ts';
import { stableRuns } from './stable.ts';
import { type SvgOptions, toSvg } from './svg.ts';

export interface TerminalOptions {
  /** Default 80; at least 2. */
  columns?: number;
  /** Default 24. */
  rows?: number;
  /** Default 3, true colour. */
  colorLevel?: ColorLevel;
  /** The environment variables that gaugeline sees for this terminal, in place of the process's. Default: none. */
  env?: Environment;
  /** With `false`, a joined emoji takes the cells of all its parts, as on many real terminals. */
  joinsEmoji?: boolean;
}

export interface TextOptions {
  /** Shows styles as tags: `<bold red>text</>`. */
  styled?: boolean;
  /** With `false`, the colours of a gradient are one tag: `<gradient>━━━━</>`. */
  gradients?: boolean;
  /** Masks what depends on real time: durations, rates, time left and spinners. */
  stable?: boolean;
}

export interface WaitOptions {
  /** In real time. Default 4,000, so that it ends before the test does. */
  timeoutMs?: number;
}

export type TerminalStream = Writable & { isTTY: true; columns: number; rows: number; getColorDepth(): number };

/** An emulated terminal. What is written to its stream can be read back at once. */
export interface TestTerminal {
  readonly stream: TerminalStream;
  /** Each chunk that was written, in order. */
  readonly writes: readonly string[];
  /** Counted from 0, within the screen. */
  readonly cursor: { row: number; column: number; visible: boolean };
  /** The rows in view, without trailing spaces or blank rows at the end. */
  screen(options?: TextOptions): string;
  /** The rows that have scrolled out of view. */
  scrollback(options?: TextOptions): string;
  /** Scrollback and screen together. With `unwrap`, a line that the terminal wrapped is one line again. */
  text(options?: TextOptions & { unwrap?: boolean }): string;
  /** Resolves once the screen shows it. On a time-out, it rejects with an error that holds the screen. */
  waitFor(wanted: string | RegExp, options?: WaitOptions): Promise<void>;
  resize(columns: number, rows?: number): void;
  /** A picture of the screen, down to its last row that is not blank. */
  toSvg(options?: SvgOptions): string;
}

/** The public `write` parses later, from a timer; a test should not have to wait for that. */
interface EmulatorCore {
  writeSync(data: Uint8Array): void;
  coreService: { isCursorHidden: boolean };
}

const SCROLLBACK_ROWS = 100_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const COLOR_DEPTHS = [1, 4, 8, 24];

export function createTerminal(options: TerminalOptions = {}): TestTerminal {
  const { columns = 80, rows = 24, colorLevel = 3, env = {}, joinsEmoji = true } = options;
  checkSize(columns, rows);
  const emulator = new (loadXterm().Terminal)({
    cols: columns,
    rows,
    scrollback: SCROLLBACK_ROWS,
    convertEol: true,
    allowProposedApi: true,
    logLevel: 'off',
  });
  emulator.unicode.register(cellWidths(joinsEmoji));
  emulator.unicode.activeVersion = 'gaugeline';
  const core = (emulator as unknown as { _core: EmulatorCore })._core;

  const writes: string[] = [];
  const waiters = new Set<() => void>();
  const sink = new Writable({
    write(chunk: Buffer, _encoding, done) {
      writes.push(chunk.toString());
      core.writeSync(chunk);
      for (const check of waiters) check();
      done();
    },
  });
  const stream: TerminalStream = Object.assign(sink, {
    isTTY: true as const,
    columns,
    rows,
    getColorDepth: () => COLOR_DEPTHS[colorLevel] as number,
    [OWN_ENVIRONMENT]: { LANG: 'C.UTF-8', ...env },
  });

  const lineAt = (index: number) => emulator.buffer.active.getLine(index) as IBufferLine;
  const runsAt = (index: number): Run[] => trimRuns(runsOf(lineAt(index), emulator.cols));
  const read = (from: number, to: number, how: TextOptions & { unwrap?: boolean } = {}): string => {
    const { styled, gradients = true, stable, unwrap } = how;
    const show = (runs: Run[]): string =>
      styled ? styledText(gradients ? runs : joinGradients(runs)) : runs.map(textOf).join('');
    let text = '';
    const wrapped: Run[] = [];
    for (let index = from; index < to; index++) {
      const continues = unwrap && index + 1 < to && lineAt(index + 1).isWrapped;
      if (stable) wrapped.push(...runsOf(lineAt(index), emulator.cols));
      if (stable && continues) continue;
      const runs = stable ? stableRuns(wrapped.splice(0)) : styled && runsAt(index);
      const row = runs ? show(runs) : lineAt(index).translateToString(true, 0, emulator.cols);
      text += continues ? row : `${row.replace(/ +$/, '')}\n`;
    }
    return text.replace(/\n$/, '');
  };
  const top = (): number => emulator.buffer.active.baseY;
  const usedEnd = (): number => {
    let end = top() + emulator.rows;
    while (end > top() && styledText(runsAt(end - 1)) === '') end--;
    return end;
  };

  const waitFor: TestTerminal['waitFor'] = (wanted, { timeoutMs = 4000 } = {}) =>
    new Promise((resolve, reject) => {
      if (typeof wanted !== 'string' && !isRegExp(wanted)) throw invalidOption('text', wanted, 'a string or a RegExp');
      if (!(timeoutMs >= 0)) throw invalidOption('timeoutMs', timeoutMs, '0 or more');
      const holds = (text: string): boolean => (isRegExp(wanted) ? text.search(wanted) >= 0 : text.includes(wanted));
      let lastTop = top();
      const check = (): void => {
        // One write can show a line and scroll it away.
        const passed = read(Math.min(lastTop, top()), usedEnd(), { unwrap: true });
        lastTop = top();
        if (!holds(passed) && !holds(read(top(), usedEnd()))) return;
        waiters.delete(check);
        realTimers.clearTimeout(timer);
        resolve();
      };
      const giveUp = (): void => {
        waiters.delete(check);
        const message = `The screen did not show ${inspect(wanted)} within ${timeoutMs} ms. It shows:`;
        reject(codedError('ERR_WAIT_TIMEOUT', `${message}\n\n${read(top(), usedEnd()) || '(nothing)'}\n`));
      };
      const timer = realTimers.setTimeout(giveUp, Math.min(timeoutMs, LONGEST_TIMER_MS));
      waiters.add(check);
      check();
    });

  return {
    stream,
    waitFor,
    writes,
    get cursor() {
      const { cursorX, cursorY } = emulator.buffer.active;
      return { row: cursorY, column: cursorX, visible: !core.coreService.isCursorHidden };
    },
    screen: (how) => read(top(), usedEnd(), how),
    scrollback: (how) => read(0, top(), how),
    text: (how) => read(0, usedEnd(), how),
    resize(newColumns, newRows = stream.rows) {
      checkSize(newColumns, newRows);
      emulator.resize(newColumns, newRows);
      Object.assign(stream, { columns: newColumns, rows: newRows }).emit('resize');
    },
    toSvg(how = {}) {
      const shown = Array.from({ length: Math.max(1, usedEnd() - top()) }, (_, row) => runsAt(top() + row));
      return toSvg(shown, emulator.cols, how);
    },
  };
}

export function checkSize(columns: number, rows: number): void {
  if (!(Number.isInteger(columns) && columns >= 2)) throw invalidOption('columns', columns, 'a whole number from 2 up');
  if (!(Number.isInteger(rows) && rows >= 1)) throw invalidOption('rows', rows, 'a whole number from 1 up');
}
