// Before version 7, Ink paints no frames if `CI` was set as it loaded, except in debug mode. This shows that mode's
// output on a terminal the way Ink 6.8 shows its ordinary output.
import { isCI } from '../terminal/capabilities.ts';
import { stripEscapes } from '../text/escapes.ts';
import { textWidth } from '../text/width.ts';
import type { TerminalStream } from './terminal.ts';

const CLEAR_ALL = '\x1b[H\x1b[2J\x1b[3J';

export class InkScreen {
  readonly #stream: TerminalStream;
  /** The output of `<Static>` so far, which Ink repeats in each write. */
  #static = '';
  #frame = '';
  /** A frame that fills the window has no newline after it. */
  #isFull = false;
  /** How many rows end the frame that is about to be written; those before them are from `<Static>`. */
  #comingRows: number | undefined;
  #holdsNewline = false;
  #isClosed = false;

  constructor(stream: TerminalStream) {
    this.#stream = stream;
  }

  /** Says that the next write is a frame. */
  expectFrame(rows: number): void {
    this.#comingRows = rows;
  }

  /** Prints what was held back in case it was Ink's last word. */
  release(): void {
    if (this.#holdsNewline) this.#print('\n');
    this.#holdsNewline = false;
  }

  /** The last frame stays, and whatever comes now goes below it. */
  close(): void {
    this.#isClosed = true;
    this.#holdsNewline = false;
  }

  readonly onStdout = (text: string): void => {
    const rows = this.#comingRows;
    this.#comingRows = undefined;
    if (text === '' && rows === undefined) return;
    // Ink 5 shows the cursor between its last word and the end of the app.
    if (text !== '\x1b[?25h') this.release();
    if (this.#isClosed) this.#print(text);
    else if (rows !== undefined) this.#showFrame(text, rows);
    // In CI alone, Ink writes one as it unmounts.
    else if (text === '\n' && isCI(process.env)) this.#holdsNewline = true;
    else this.#print(text.endsWith(this.#static) ? text.slice(0, text.length - this.#static.length) : text);
  };

  readonly onStderr = (text: string): void => {
    this.release();
    this.#print(text);
  };

  #showFrame(text: string, rows: number): void {
    const frame = rows === 0 ? '' : text.split('\n').slice(-rows).join('\n');
    const added = text.slice(this.#static.length, text.length - frame.length);
    this.#static += added;
    if (this.#isFull || this.#height() >= this.#stream.rows) this.#paint(CLEAR_ALL + this.#static, frame);
    else if (added !== '' || frame !== this.#frame) this.#paint(this.#erasing() + added, frame);
  }

  #print(text: string): void {
    const leavesFrame = stripEscapes(text) === '' && !/\[(\?1049[hl]|2J)/.test(text);
    if (this.#isClosed || leavesFrame) this.#stream.write(text);
    else this.#paint(this.#erasing() + text, this.#frame);
  }

  #paint(before: string, frame: string): void {
    this.#frame = frame;
    this.#isFull = this.#height() >= this.#stream.rows;
    this.#stream.write(before + frame + (this.#isFull || frame === '' ? '' : '\n'));
  }

  #height(): number {
    const rows = this.#frame === '' ? [] : this.#frame.split('\n');
    return rows.reduce((sum, row) => sum + Math.max(1, Math.ceil(textWidth(row) / this.#stream.columns)), 0);
  }

  #erasing(): string {
    return this.#frame === '' ? '' : `\r${'\x1b[A'.repeat(this.#height() - Number(this.#isFull))}\x1b[J`;
  }
}
