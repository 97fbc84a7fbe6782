// Applies the ways in which programs redraw their lines. A terminal emulator would need a width and a height, and
// would read a flood one character at a time.
import { stripEscapes } from '../text/escapes.ts';
import { Pen } from '../text/pen.ts';
import { MAX_LABEL_LENGTH } from '../text/sanitize.ts';
import { pieces, textWidth } from '../text/width.ts';
import { expandTabs } from '../text/wrap.ts';
import type { Line, OutputOptions, OutputTail } from './output-tail.ts';

export const LONGEST_LINE = 100_000;
/** How many rows or columns one move can cross, and how far back lines can be redrawn. */
const REACH = 500;
const TAB_STOP = 8;
const REDRAW = /[\r\x08]|\x1b\[(\d*)([A-GJK])/g;

interface Cell {
  /** Empty in the right half of a wide character. */
  text: string;
  open: string;
  close: string;
}

const BLANK: Cell = { text: ' ', open: '', close: '' };

/** Where one writer is in a tail. Each has its own styles and moves among its own lines, so writers do not mix. */
export class OutputCursor {
  readonly tail: OutputTail;
  readonly #writer: OutputOptions;
  readonly #pen = new Pen();
  readonly #rows: Line[] = [];
  #row = 0;
  /** Unknown while text is only appended, which needs no measuring. */
  #column: number | undefined = 0;
  /** The cursor's line, while it is changed in the middle. */
  #cells: Cell[] | undefined;
  #isAfterReturn = false;

  constructor(tail: OutputTail, writer: OutputOptions) {
    this.tail = tail;
    this.#writer = writer;
  }

  write(text: string): void {
    const rows = this.#rows;
    const redraws = text.search(REDRAW) !== -1;
    const hasStyles = text.includes('\x1b');
    for (const [index, line] of text.split('\n').entries()) {
      if (index > 0) this.#moveTo(this.#row + 1, 0);
      let from = 0;
      for (let found = redraws && REDRAW.exec(line); found; found = REDRAW.exec(line)) {
        this.#print(line.slice(from, found.index), hasStyles);
        this.#redraw(found[2] ?? found[0], Math.min(Number(found[1] ?? 0), REACH));
        from = found.index + found[0].length;
      }
      this.#print(line.slice(from), hasStyles);
    }
    this.#save();
    // Lines that were erased leave no gap among those of other writers.
    while (rows.length > this.#row && isEmpty(rows.at(-1) as Line)) {
      this.tail.remove(rows.pop() as Line);
      if (rows.length === this.#row && !this.#cells) this.#column ??= 0;
    }
    if (this.#row === rows.length - 1) this.tail.bringBack(this.#line);
    this.#row -= rows.splice(0, Math.min(this.#row, rows.length) - REACH).length;
  }

  /** Passes over whole lines, and returns how many of them the tail has never had. */
  skip(text: string): number {
    let count = this.#row - this.#rows.length;
    this.#moveTo(0, 0);
    this.#cells = undefined;
    this.#rows.length = 0;
    for (let end = text.indexOf('\n'); end !== -1; end = text.indexOf('\n', end + 1)) count++;
    if (text.includes('\x1b')) this.#pen.read(text);
    return Math.max(0, count);
  }

  get #line(): Line {
    while (this.#rows.length <= this.#row) this.#rows.push(this.tail.add('', this.#writer));
    return this.#rows[this.#row] as Line;
  }

  #print(text: string, hasStyles: boolean): void {
    if (text === '') return;
    // What follows a bare carriage return replaces the whole line, so that nothing is left of a longer one.
    if (this.#isAfterReturn && stripEscapes(text) !== '') this.#redraw('K', 0);
    const line = this.#line;
    if (this.#column === 0 && !this.#cells && line.text === '') {
      line.text = this.#pen.open;
      this.#column = undefined;
    }
    if (this.#column !== undefined) {
      this.#cells ??= cellsOf(line.text);
      this.#column = overwrite(this.#cells, this.#column, text, this.#pen);
      return;
    }
    line.text += text.slice(0, Math.max(0, LONGEST_LINE - line.text.length));
    if (hasStyles) this.#pen.read(text);
  }

  #redraw(command: string, parameter: number): void {
    const count = parameter || 1;
    const row = this.#row;
    this.#isAfterReturn = false;
    if (command === 'K' || command === 'J') this.#erase(command, parameter);
    else if (command === 'A') this.#moveTo(row - count, this.#measure());
    else if (command === 'B') this.#moveTo(row + count, this.#measure());
    else if (command === 'C') this.#moveTo(row, this.#measure() + count);
    else if (command === 'D' || command === '\b') this.#moveTo(row, this.#measure() - count);
    else if (command === 'E') this.#moveTo(row + count, 0);
    else if (command === 'F') this.#moveTo(row - count, 0);
    else this.#moveTo(row, count - 1);
    if (command === '\r') this.#isAfterReturn = true;
  }

  /** Clearing the screen is not applied: what a watcher wipes may be the error. */
  #erase(command: 'K' | 'J', part: number): void {
    if (part > (command === 'K' ? 2 : 0)) return;
    if (command === 'J') for (const line of this.#rows.slice(this.#row + 1)) line.text = '';
    if (part === 0 && this.#column === undefined) return;
    const column = this.#measure();
    if (part === 2 || (part === 0 && column === 0)) {
      this.#line.text = '';
      this.#cells = undefined;
      return;
    }
    this.#cells ??= cellsOf(this.#line.text);
    if (part === 1) overwrite(this.#cells, 0, ' '.repeat(column + 1), new Pen());
    else if (column < this.#cells.length) this.#cells.length = overwrite(this.#cells, column, ' ', this.#pen) - 1;
  }

  #measure(): number {
    this.#column ??= Math.min(textWidth(expandTabs(this.#line.text)), LONGEST_LINE);
    return this.#column;
  }

  #moveTo(row: number, column: number): void {
    if (row !== this.#row) {
      this.#save();
      this.#cells = undefined;
      // A line that the cursor leaves downwards is there, even if it is empty.
      if (row > this.#row) void this.#line;
    }
    this.#row = Math.max(0, row);
    this.#column = Math.min(Math.max(0, column), LONGEST_LINE);
    this.#isAfterReturn = false;
  }

  #save(): void {
    if (!this.#cells) return;
    let text = '';
    let last = BLANK;
    for (const cell of this.#cells) {
      text += cell.open === last.open ? cell.text : last.close + cell.open + cell.text;
      last = cell;
    }
    this.#line.text = text.slice(0, LONGEST_LINE);
  }
}

/** Asked at each write, so a long line is not read. */
function isEmpty({ text }: Line): boolean {
  return text.length < MAX_LABEL_LENGTH && stripEscapes(text) === '';
}

function cellsOf(text: string): Cell[] {
  const cells: Cell[] = [];
  overwrite(cells, 0, text, new Pen());
  return cells;
}

/** Puts the text into the cells from `start` on, and returns the column after it. */
function overwrite(cells: Cell[], start: number, text: string, pen: Pen): number {
  let column = start;
  for (const piece of pieces(text)) {
    if (piece.isEscape) pen.apply(piece.text);
    else if (piece.text === '\t') column += TAB_STOP - (column % TAB_STOP);
    else if (piece.width > 0 && column < LONGEST_LINE) {
      while (cells.length < column) cells.push(BLANK);
      // Half of a wide character cannot stay.
      if (cells[column]?.text === '') cells[column - 1] = BLANK;
      const { open, close } = pen;
      for (let half = 0; half < piece.width; half++) cells[column++] = { text: half ? '' : piece.text, open, close };
      if (cells[column]?.text === '') cells[column] = BLANK;
    }
  }
  return column;
}
