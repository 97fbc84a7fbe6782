// The bytes that hang rows under the cursor and take them away again.
//
// Children, descriptor writes and the echo of a key move the cursor unseen. So nothing here remembers where the rows
// were, and nothing moves up further than it has just moved down: what is above the cursor cannot be harmed.
import {
  AUTOWRAP_OFF,
  AUTOWRAP_ON,
  ERASE_DOWN,
  ERASE_TO_LINE_END,
  INDEX,
  moveRight,
  moveUp,
  RESET_STYLE,
  RESTORE_CURSOR,
  SAVE_CURSOR,
} from '../style/control.ts';
import { disputedWidth, textWidth } from '../text/width.ts';

export interface Placement {
  /** How many lines under the cursor the first row is. With 0 it starts at the cursor. */
  offset: number;
  /** Whether the program has text between the cursor and the rows, as a line editor or a menu does. */
  sparesText: boolean;
  /** Whether to join the cursor's line and the rows into one wrapped line. */
  linksRows: boolean;
  /** Whether autowrap must be left alone. */
  keepsAutowrap?: boolean;
  columns: number;
}

const NEXT_ROW = `\r${INDEX}`;
// When a window narrows, xterm.js moves the cursor down for each line that it wraps, even a line under the cursor, but
// it leaves the cursor's own line alone. Two spaces from the last column on make the next row part of that line.
const WRAP_TO_NEXT_ROW = `${moveRight(9999)}  `;
// Erasing down from the window's first cell would make tmux save the rows to its history.
const ERASE_FROM_CURSOR = `${ERASE_TO_LINE_END}${moveRight(1)}${ERASE_DOWN}`;

/** Overwrites whatever is there. The cursor and its styles end as they began. */
export function paintRows(rows: readonly string[], placement: Placement): string {
  const { offset, sparesText, linksRows, keepsAutowrap, columns } = placement;
  const depth = offset + rows.length - 1;
  let painting = linksRows && !sparesText ? WRAP_TO_NEXT_ROW.repeat(depth) + RESTORE_CURSOR + RESET_STYLE : '';
  if (offset > 0) painting += (sparesText ? '' : ERASE_TO_LINE_END) + NEXT_ROW.repeat(offset);
  // With autowrap off, a row that the terminal finds wider than we did is clipped instead of scrolling the window.
  if (!keepsAutowrap) painting += AUTOWRAP_OFF;
  rows.forEach((row, index) => {
    const isLast = index === rows.length - 1;
    const erase = isLast ? ERASE_DOWN : ERASE_TO_LINE_END;
    const spare = columns - textWidth(row);
    // After a row that may be full the cursor is still on its last cell, which must not be erased.
    if (spare > 0 && spare > disputedWidth(row)) painting += (row || ' ') + erase;
    else painting += isLast || spare > 0 ? `${moveRight(1)}${erase}\b${row}` : row;
    if (!isLast) painting += NEXT_ROW;
  });
  return awayFromCursor(depth, keepsAutowrap ? painting : painting + AUTOWRAP_ON);
}

export function eraseRows({ offset, sparesText }: Placement): string {
  return sparesText
    ? awayFromCursor(offset, NEXT_ROW.repeat(offset) + ERASE_DOWN)
    : awayFromCursor(0, ERASE_FROM_CURSOR);
}

/**
 * Goes to the next line unless the cursor is at the start of one: only then do two spaces fit without wrapping. Without
 * the width, it can only go by what was seen.
 */
export function startLine(columns: number | undefined, wasSeenMidLine = false): string {
  if (!columns) return wasSeenMidLine ? '\n' : '';
  return `${moveRight(columns - 2)}  \r${ERASE_TO_LINE_END}`;
}

/** A saved position is absolute, so the window is first scrolled as far as `depth` lines under the cursor need. */
function awayFromCursor(depth: number, text: string): string {
  return INDEX.repeat(depth) + moveUp(depth) + SAVE_CURSOR + RESET_STYLE + text + RESTORE_CURSOR;
}
