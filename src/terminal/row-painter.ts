// Turns "show these rows" into the fewest bytes. It writes nothing itself.
import {
  AUTOWRAP_OFF,
  AUTOWRAP_ON,
  ERASE_DOWN,
  ERASE_ROW_AND_DOWN,
  ERASE_TO_LINE_END,
  INDEX,
  moveRows,
  RESET_STYLE,
  toColumn,
} from '../style/control.ts';
import { addChanges, cellsOf, type RowCells, type Span } from './row-cells.ts';
import { MARKABLE_BLANK } from './tmux-sweeper.ts';

interface Shown {
  row: string;
  cells: RowCells | undefined;
}

const MOST_BACKSPACES = 4;
const UNKNOWN_COLUMN = -1;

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
    const changes = new Map<string, Span[]>();
    rows.forEach((row, index) => {
      if (row !== this.#shown[index]?.row) this.#paint(row, index, changes);
    });
    this.#paintChanges(changes);
    const painting = this.#take();
    this.#moveTo(restsBelow ? rows.length : 0, 0);
    // With autowrap off, a row that the terminal finds wider than we did is clipped instead of spilling.
    return reshaping + (painting && AUTOWRAP_OFF + painting + AUTOWRAP_ON) + this.#take();
  }

  /**
   * Leaves the cursor where the region began, with nothing at or below it. From under rows that the terminal has
   * reflowed it falls short. Allowing for that would erase the program's lines whenever a resize is told late.
   */
  erase(): string {
    if (this.#shown.length === 0) return '';
    const out = moveRows(-this.#row) + ERASE_ROW_AND_DOWN;
    this.forget();
    return out;
  }

  /** Starts anew from wherever the cursor is. */
  forget(): void {
    this.#shown = [];
    this.#height = 1;
    this.#row = 0;
    this.#column = 0;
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
    this.#moveTo(last, 0);
    for (let row = last; row < height - 1; row++) {
      // In a window that is shorter than we were told, new rows scroll away unpainted. With a mark they can be swept.
      this.#out += this.#linksRows ? WRAP_TO_NEXT_ROW : `${this.#shown[row] ? '' : MARKABLE_BLANK}\n`;
    }
    if (this.#linksRows && last < this.#shown.length) this.#shown[last] = undefined;
    this.#height = height;
    this.#row = height - 1;
    this.#column = UNKNOWN_COLUMN;
  }

  /** Rewrites a row that cannot be compared by cells. Of any other, it adds what changed to `changes`. */
  #paint(row: string, index: number, changes: Map<string, Span[]>): void {
    const before = this.#shown[index];
    // A row that is new on the screen is often erased again by the next log line, so it is read only when it changes.
    const cells = before && cellsOf(row);
    const oldCells = before && (before.cells ?? cellsOf(before.row));
    this.#shown[index] = { row, cells };
    if (cells && oldCells && cells.text !== '') {
      addChanges(oldCells, cells, index, changes);
      if (cells.text.length >= oldCells.text.length) return;
      this.#moveTo(index, cells.text.length);
      this.#out += ERASE_TO_LINE_END;
    } else {
      this.#moveTo(index, 0);
      this.#out += `${BLANK_ROW}\r${row}`;
      this.#column = UNKNOWN_COLUMN;
    }
  }

  /** A style at a time and down each column, which takes less than half the bytes of going row by row. */
  #paintChanges(changes: Map<string, Span[]>): void {
    for (const [style, spans] of changes) {
      this.#out += style;
      for (const { row, column, text, endsRow } of spans.sort(byLastColumn)) {
        this.#moveTo(row, column);
        this.#out += text;
        // After the last cell of a full row, the cursor is still on it.
        this.#column = endsRow ? UNKNOWN_COLUMN : column + text.length;
      }
      if (style !== '') this.#out += RESET_STYLE;
    }
  }

  #moveTo(row: number, column: number): void {
    const back = this.#column - column;
    const isNear = back === 0 || (column > 0 && back > 0 && back <= MOST_BACKSPACES);
    // A window that is made shorter, even in the middle of a frame, loses the rows under the cursor. A plain move down
    // would stop at its edge, and the way back would end in the program's lines.
    this.#out += row > this.#row ? INDEX.repeat(row - this.#row) : moveRows(row - this.#row);
    this.#out += isNear ? '\b'.repeat(back) : toColumn(column);
    this.#row = row;
    this.#column = column;
  }

  #take(): string {
    const out = this.#out;
    this.#out = '';
    return out;
  }
}

function byLastColumn(a: Span, b: Span): number {
  return a.column + a.text.length - b.column - b.text.length;
}
