// The control strings that the live region writes.

export const HIDE_CURSOR = '\x1b[?25l';
export const SHOW_CURSOR = '\x1b[?25h';
/** Saves the cursor's styles too. */
export const SAVE_CURSOR = '\x1b7';
export const RESTORE_CURSOR = '\x1b8';
export const AUTOWRAP_OFF = '\x1b[?7l';
export const AUTOWRAP_ON = '\x1b[?7h';
export const BEGIN_SYNCHRONIZED = '\x1b[?2026h';
export const END_SYNCHRONIZED = '\x1b[?2026l';
export const RESET_STYLE = '\x1b[m';
export const ERASE_TO_LINE_END = '\x1b[K';
export const ERASE_DOWN = '\x1b[J';
/** Moves the cursor down in its column, and scrolls if it is on the last row. */
export const INDEX = '\x1bD';

export function moveUp(count: number): string {
  return count > 0 ? `\x1b[${count}A` : '';
}

/** Stops at the last column. */
export function moveRight(count: number): string {
  return count > 0 ? `\x1b[${count}C` : '';
}
