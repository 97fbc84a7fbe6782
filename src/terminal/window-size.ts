import { type OutputStream, sizeOf } from './capabilities.ts';

// tmux tells of a drag only four times a second, and meanwhile moves rows that no longer fit into its history. So for
// the rest of a drag they keep clear of the edge that is closing in.
const WARY_FRAMES = 6;
const WARY_WIDTH = 24;
const WARY_HEIGHT = 3;

/** The size of a terminal as last seen, and how much of it the rows may take. */
export class WindowSize {
  columns: number;
  rows: number;
  readonly #stream: OutputStream;
  readonly #hearsLate: boolean;
  #narrowFrames = 0;
  #shortFrames = 0;

  constructor(stream: OutputStream, hearsLate: boolean) {
    this.#stream = stream;
    this.#hearsLate = hearsLate;
    ({ columns: this.columns, rows: this.rows } = sizeOf(stream));
  }

  get width(): number {
    return this.#narrowFrames > 0 ? warily(this.columns, WARY_WIDTH) : this.columns;
  }

  /** One row stays free, for the cursor to rest on and so that the last printed line stays in view. */
  get height(): number {
    const height = Math.max(1, this.rows - 1);
    return this.#shortFrames > 0 ? warily(height, WARY_HEIGHT) : height;
  }

  countFrame(): void {
    this.#narrowFrames--;
    this.#shortFrames--;
  }

  /** Takes in the stream's size. Returns whether it has changed. */
  update(): boolean {
    const { columns, rows } = sizeOf(this.#stream);
    if (columns === this.columns && rows === this.rows) return false;
    if (this.#hearsLate && columns < this.columns) this.#narrowFrames = WARY_FRAMES;
    if (this.#hearsLate && rows < this.rows) this.#shortFrames = WARY_FRAMES;
    this.columns = columns;
    this.rows = rows;
    return true;
  }
}

function warily(size: number, least: number): number {
  return Math.min(size, Math.max(least, Math.floor(size / 3)));
}
