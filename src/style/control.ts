// The control strings that the live region writes.

export const HIDE_CURSOR = '\x1b[?25l';
export const SHOW_CURSOR = '\x1b[?25h';
export const AUTOWRAP_OFF = '\x1b[?7l';
export const AUTOWRAP_ON = '\x1b[?7h';
export const BEGIN_SYNCHRONIZED = '\x1b[?2026h';
export const END_SYNCHRONIZED = '\x1b[?2026l';
export const RESET_STYLE = '\x1b[m';
export const ERASE_TO_LINE_END = '\x1b[K';
/** Moves the cursor down in its column, and scrolls if it is on the last row. */
export const INDEX = '\x1bD';
export const ERASE_DOWN = '\x1b[J';
// Erasing down from the first column would make tmux save the rows to its history, and would undo a link in xterm.js.
export const ERASE_ROW_AND_DOWN: string = `\x1b[2G${ERASE_DOWN}\r${ERASE_TO_LINE_END}`;

/** Moves the cursor up for a negative count and down for a positive one. */
export function moveRows(count: number): string {
  if (count === 0) return '';
  return `\x1b[${Math.abs(count) === 1 ? '' : Math.abs(count)}${count < 0 ? 'A' : 'B'}`;
}

/** Moves the cursor to a column of its row, counted from 0. */
export function toColumn(column: number): string {
  return column === 0 ? '\r' : `\x1b[${column + 1}G`;
}
