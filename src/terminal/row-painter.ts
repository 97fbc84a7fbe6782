// Turns "show these rows" into the fewest bytes. It writes nothing itself.
import {
  AUTOWRAP_OFF,
  AUTOWRAP_ON,
  ERASE_DOWN,
  ERASE_TO_LINE_END,
  moveRows,
  RESET_STYLE,
  toColumn,
} from '../style/control.ts';
import { textWidth } from '../text/width.ts';
import { cellsOf, type RowCells } from './row-cells.ts';

interface Shown {
  row: string;
  cells: RowCells | undefined;
}

/** Rewriting this many unchanged cells is no longer than jumping over them. */
const SHORT_GAP = 4;
const UNKNOWN_COLUMN = -1;

// Erasing from the first column would make tmux save the rows to its history, and would undo a link in xterm.js.
const FROM_SECOND_COLUMN = toColumn(1);
const BLANK_ROW = ` ${ERASE_TO_LINE_END}`;
// Two spaces from the last column on: the terminal wraps, and takes both rows for one line.
const WRAP_TO_NEXT_ROW = `${toColumn(9998)}  `;

/**
 * Between frames the cursor rests on the region's first cell, where a resize cannot separate it from the rows.
 * xterm.js does move it when lines below it reflow, but leaves the cursor's own line alone; so the rows are linked
 * into one wrapped line. tmux needs no links, and would only have more to reflow.
 */
export class RowPainter {
  readonly #linksRows: boolean;
  #shown: (Shown | undefined)[] = [];
  /** The rows that the region has on the screen. The cursor's own is always one. */
  #height = 1;
  #row = 0;
  #column = 0;
  #style = '';
  #out = '';

  constructor(linksRows: boolean) {
    this.#linksRows = linksRows;
  }

  /** With `restsBelow` the cursor is left on a blank row under the region, where a shell could carry on. */
  draw(rows: readonly string[], restsBelow: boolean): string {
    if (rows.length === 0) return this.erase();
    const height = rows.length + Number(restsBelow);
    this.#shrinkTo(rows.length, height);
    this.#growTo(height);
    const reshaping = this.#take();
    rows.forEach((row, index) => {
      if (row !== this.#shown[index]?.row) this.#paint(row, index);
    });
    this.#setStyle('');
    const painting = this.#take();
    this.#moveTo(restsBelow ? rows.length : 0, 0);
    // With autowrap off, a row that the terminal finds wider than we did is clipped instead of spilling.
    return reshaping + (painting && AUTOWRAP_OFF + painting + AUTOWRAP_ON) + this.#take();
  }

  /** Leaves the cursor where the region began, with nothing at or below it. */
  erase(): string {
    if (this.#shown.length === 0) return '';
    const out = `${moveRows(-this.#row)}${FROM_SECOND_COLUMN}${ERASE_DOWN}\r${ERASE_TO_LINE_END}`;
    this.#shown = [];
    this.#height = 1;
    this.#row = 0;
    this.#column = 0;
    return out;
  }

  /** Takes in that the window is now `columns` wide. The next call must be `erase`. */
  resized(columns: number): void {
    if (this.#linksRows || this.#row === 0) return;
    // Resting below rows that the terminal has reflowed, the cursor is that much further from the top.
    this.#row = this.#shown.reduce(
      (sum, shown) => sum + Math.max(1, Math.ceil(textWidth(shown?.row ?? '') / columns)),
      0,
    );
  }

  #shrinkTo(rowCount: number, height: number): void {
    if (this.#shown.length <= rowCount && this.#height <= height) return;
    this.#moveTo(rowCount, 0);
    this.#out += ERASE_DOWN;
    this.#shown.length = Math.min(this.#shown.length, rowCount);
    this.#height = rowCount;
  }

  #growTo(height: number): void {
    if (height <= this.#height) return;
    const last = this.#height - 1;
    this.#moveTo(last, this.#column);
    this.#out += (this.#linksRows ? WRAP_TO_NEXT_ROW : '\n').repeat(height - this.#height);
    if (this.#linksRows && last < this.#shown.length) this.#shown[last] = undefined;
    this.#height = height;
    this.#row = height - 1;
    this.#column = UNKNOWN_COLUMN;
  }

  #paint(row: string, index: number): void {
    const before = this.#shown[index];
    // A row that is new on the screen is often erased again by the next log line, so it is read only when it changes.
    const cells = before && cellsOf(row);
    const oldCells = before && (before.cells ?? cellsOf(before.row));
    this.#shown[index] = { row, cells };
    if (cells && oldCells) {
      this.#paintChanges(oldCells, cells, index);
      return;
    }
    this.#setStyle('');
    this.#moveTo(index, 0);
    this.#out += `${BLANK_ROW}\r${row}`;
    this.#column = UNKNOWN_COLUMN;
  }

  #paintChanges(before: RowCells, { text, styles }: RowCells, index: number): void {
    for (let column = 0; column < text.length; column++) {
      if (text[column] === before.text[column] && styles[column] === before.styles[column]) continue;
      const gap = this.#row === index && this.#column >= 0 ? column - this.#column : -1;
      const isBridged =
        gap >= 0 && gap <= SHORT_GAP && styles.slice(this.#column, column).every((style) => style === this.#style);
      if (isBridged) this.#out += text.slice(this.#column, column);
      else this.#moveTo(index, column);
      this.#setStyle(styles[column] as string);
      this.#out += text[column];
      this.#column = column + 1;
    }
    // After the last cell of a full row, the cursor is still on it.
    if (this.#row === index && this.#column >= text.length) this.#column = UNKNOWN_COLUMN;
    if (text.length >= before.text.length) return;
    this.#setStyle('');
    this.#moveTo(index, text.length);
    this.#out += text === '' ? BLANK_ROW : ERASE_TO_LINE_END;
    this.#column = UNKNOWN_COLUMN;
  }

  #moveTo(row: number, column: number): void {
    this.#out += moveRows(row - this.#row) + (column === this.#column ? '' : toColumn(column));
    this.#row = row;
    this.#column = column;
  }

  #setStyle(style: string): void {
    if (style === this.#style) return;
    this.#out += (this.#style && RESET_STYLE) + style;
    this.#style = style;
  }

  #take(): string {
    const out = this.#out;
    this.#out = '';
    return out;
  }
}
