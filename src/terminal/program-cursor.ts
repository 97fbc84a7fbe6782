import { escapeEnd, nextEscape, splitEscapes, UNFINISHED } from '../text/escapes.ts';
import { Pen } from '../text/pen.ts';
import { isNarrow, pieces } from '../text/width.ts';

/** Finds an escape sequence that is neither a style nor a link or title. */
export const CURSOR_CODE: RegExp = /\x1b(?!\[[\d;:]*m|[\]\\])/;

const TAB_STOP = 8;
const LONGEST_SEQUENCE = 4096;

/** Follows what the program writes, to know which text around the cursor is its own: half a line, a prompt, a menu. */
export class ProgramCursor {
  /** The styles that it has left open. */
  readonly pen: Pen = new Pen();
  /** How many of its lines are under the cursor. */
  linesBelow = 0;
  isHidden = false;
  /** Whether it has used cursor codes since it last printed a plain line, as prompts and spinners do. */
  isDrawing = false;
  /** Counted from where the drawing began. */
  #row = 0;
  #column = 0;
  /** Where the text on the cursor's line ends. */
  #lineEnd = 0;
  #saved = { row: 0, column: 0 };
  #isOnOtherScreen = false;
  #unfinishedSequence = '';

  get isMidLine(): boolean {
    return this.#column > 0 || this.hasTextAhead || this.#isOnOtherScreen || this.#unfinishedSequence !== '';
  }

  get hasTextAhead(): boolean {
    return this.#lineEnd > this.#column || this.linesBelow > 0;
  }

  /** How many lines its drawing takes, the cursor's among them. */
  get drawingHeight(): number {
    return Math.max(0, this.#row) + 1 + this.linesBelow;
  }

  /** At the end of a full line the terminal waits to wrap, and would forget that if the cursor moved. */
  canBeMoved(columns: number): boolean {
    return this.#column < columns && !this.#isOnOtherScreen && this.#unfinishedSequence === '';
  }

  read(chunk: string, columns: number): void {
    let text = this.#unfinishedSequence + chunk;
    const start = Math.max(0, text.length - LONGEST_SEQUENCE);
    const end = unfinishedSequenceAt(text, start);
    this.#unfinishedSequence = text.slice(end);
    text = text.slice(0, end);
    const isPlain = !CURSOR_CODE.test(text);
    // Of ordinary output, only the last line matters.
    if (!this.isDrawing && isPlain) {
      const lastLineEnd = Math.max(0, text.lastIndexOf('\n'));
      this.pen.read(text.slice(0, lastLineEnd));
      text = text.slice(lastLineEnd);
    }
    splitEscapes(
      text,
      (run) => this.#readText(run, columns),
      (sequence) => this.#readSequence(sequence, columns),
    );
    if (isPlain && text.endsWith('\n')) this.isDrawing &&= this.isMidLine || this.isHidden;
    if (!this.isDrawing) this.#row = 0;
  }

  /** The cursor is at the start of an empty line. */
  startLine(): void {
    this.#moveDown(this.linesBelow + 1);
    this.#column = 0;
    this.#unfinishedSequence = '';
  }

  #readText(run: string, columns: number): void {
    for (const part of run.split(/([\x00-\x1f\x7f])/)) {
      if (part === '\n') this.#moveDown(1);
      if (part === '\n' || part === '\r') this.#column = 0;
      else if (part === '\b') this.#column = Math.max(0, this.#column - 1);
      else if (part === '\t') this.#column = Math.min(columns - 1, this.#column + TAB_STOP - (this.#column % TAB_STOP));
      else if (isNarrow(part)) for (let left = part.length; left > 0; left--) this.#print(1, columns);
      else for (const { width } of pieces(part)) this.#print(width, columns);
    }
  }

  #print(width: number, columns: number): void {
    if (this.#column + width > columns) {
      this.#moveDown(1);
      this.#column = 0;
    }
    this.#column += width;
    this.#lineEnd = Math.max(this.#lineEnd, this.#column);
  }

  #readSequence(sequence: string, columns: number): void {
    if (!CURSOR_CODE.test(sequence)) {
      this.pen.apply(sequence);
      return;
    }
    this.isDrawing = true;
    const code = sequence.at(-1) as string;
    const [first = 0, second = 0] = sequence.match(/\d+/g)?.map(Number) ?? [];
    const count = first || 1;
    const toColumn = (column: number): void => {
      this.#column = Math.max(0, Math.min(columns - 1, column));
    };
    if (sequence.startsWith('\x1b[?')) {
      if (first === 25) this.isHidden = code === 'l';
      if (first === 1049 || first === 47) this.#isOnOtherScreen = code === 'h';
    } else if (code === '7' || code === 's') this.#saved = { row: this.#row, column: this.#column };
    else if (code === '8' || code === 'u') {
      this.#moveDown(this.#saved.row - this.#row);
      toColumn(this.#saved.column);
    } else if (code === 'J' || code === 'K') {
      this.#lineEnd = first === 2 ? 0 : Math.min(this.#lineEnd, this.#column);
      if (code === 'J') this.linesBelow = 0;
    } else if ('AF'.includes(code)) this.#moveDown(-count);
    else if ('BE'.includes(code)) this.#moveDown(count);
    else if ('CD'.includes(code)) toColumn(this.#column + (code === 'C' ? count : -count));
    else if ('GH'.includes(code)) toColumn((code === 'G' ? first : second) - 1);
    if ('EF'.includes(code)) toColumn(0);
  }

  #moveDown(count: number): void {
    if (count === 0) return;
    // A last line that is empty, or was just erased, is not left behind.
    const leavesEmptyLine = count < 0 && this.linesBelow === 0 && this.#lineEnd === 0;
    this.#row += count;
    this.#lineEnd = count > this.linesBelow ? 0 : Infinity;
    this.linesBelow = Math.max(0, this.linesBelow - count - Number(leavesEmptyLine));
  }
}

/** Where the sequence starts that the text stops in, or the text's end. */
function unfinishedSequenceAt(text: string, from: number): number {
  for (let start = nextEscape(text, from); start !== -1; ) {
    const end = escapeEnd(text, start);
    if (end === UNFINISHED) return start;
    start = nextEscape(text, end);
  }
  return text.length;
}
