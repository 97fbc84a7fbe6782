import { ERASE_DOWN, ERASE_TO_LINE_END, HIDE_CURSOR, SHOW_CURSOR } from '../../style/control.ts';
import { invalidOption, unknownName } from '../../text/errors.ts';
import { toFinite } from '../../tracker/inputs.ts';
import { type ColorName, SGR_CODES } from './codes.ts';

/** Moves the cursor up. A count of 0 moves one row, as none does. */
export function up(rows?: number): string {
  return move(rows, 'A');
}

/** Moves the cursor down. */
export function down(rows?: number): string {
  return move(rows, 'B');
}

/** Moves the cursor right. */
export function forward(columns?: number): string {
  return move(columns, 'C');
}

/** Moves the cursor left. */
export function back(columns?: number): string {
  return move(columns, 'D');
}

/** Moves the cursor down, to the start of that row. */
export function nextLine(rows?: number): string {
  return move(rows, 'E');
}

/** Moves the cursor up, to the start of that row. */
export function previousLine(rows?: number): string {
  return move(rows, 'F');
}

/** Moves the cursor to a column of its row, counted from 1. */
export function horizontalAbsolute(column: number): string {
  if (column == null) throw invalidOption('column', column, 'a number');
  return `\x1b[${position(column)}G`;
}

/** Erases from the cursor to the end of the screen. */
export function eraseData(): string {
  return ERASE_DOWN;
}

/** Erases from the cursor to the end of its row. */
export function eraseLine(): string {
  return ERASE_TO_LINE_END;
}

/** Moves the cursor to a cell. The top left one is 1, 1. */
export function goto(column: number, row: number): string {
  return `\x1b[${position(row)};${position(column)}H`;
}

/** Moves the cursor to the start of its row. */
export function gotoSOL(): string {
  return '\r';
}

/** Rings the bell. */
export function beep(): string {
  return '\x07';
}

/** Hides the cursor. */
export function hideCursor(): string {
  return HIDE_CURSOR;
}

/** Shows the cursor. */
export function showCursor(): string {
  return SHOW_CURSOR;
}

/** Sets colours and attributes, in one sequence. */
export function color(names: readonly (ColorName | (string & {}))[]): string;
export function color(...names: (ColorName | (string & {}))[]): string;
export function color(...names: (string | readonly string[])[]): string {
  const codes = names.flat().map((name) => {
    const code = SGR_CODES.get(name);
    if (code === undefined) throw unknownName('ERR_UNKNOWN_STYLE', 'color or style name', name, [...SGR_CODES.keys()]);
    return code;
  });
  return `\x1b[${codes.join(';')}m`;
}

function move(count: unknown, direction: string): string {
  const steps = toFinite(count);
  if (!steps) return `\x1b[${direction}`;
  return steps < 1 ? '' : `\x1b[${Math.floor(steps)}${direction}`;
}

function position(given: unknown): number {
  return Math.max(0, Math.floor(toFinite(given) ?? 1));
}
