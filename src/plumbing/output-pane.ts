// A window on a task's output, which follows its end until it is scrolled up.
import type { Painter } from '../style/paint.ts';
import { truncate } from '../text/fit.ts';
import { formatCount } from '../text/format.ts';
import { wrap } from '../text/wrap.ts';
import type { Look } from './look.ts';

export interface Lines {
  readonly length: number;
  slice(from: number, to: number): string[];
}

export class OutputPane {
  lines: Lines = [];
  /** Stands above the lines, and does not scroll. */
  reason: string[] = [];
  /** The first line in view. */
  #first = Infinity;

  scroll(lines: number, pages: number, width: number, room: number, look: Look): void {
    const height = room - this.#reasonRows(width, room, look).length;
    const latest = this.#firstUpTo(this.lines.length, width, height, look);
    let first = Math.min(this.#first, latest);
    // Lines wrap, so a page has no fixed number of them.
    if (pages < 0) first = this.#firstUpTo(first, width, height, look);
    if (pages > 0) first = Math.max(first + 1, this.#page(first, width, height, look).whole);
    first = Math.max(0, first + lines);
    this.#first = first >= latest ? Infinity : first;
  }

  /** Its lines, wrapped, and under them one that says which they are. */
  draw(width: number, room: number, look: Look, paintReason: Painter): string[] {
    const reason = this.#reasonRows(width, room, look).map((row) => paintReason(row));
    const height = room - reason.length;
    const { length } = this.lines;
    const first = Math.min(this.#first, this.#firstUpTo(length, width, height, look));
    const { rows, end } = this.#page(first, width, height, look);
    const range = end > first ? `Lines ${formatCount(first + 1)}-${formatCount(end)} of ${formatCount(length)}.` : '';
    const status = truncate(`${range || (length ? '' : 'No output.')} Escape goes back.`, width, look.glyphs.ellipsis);
    return height < 1 ? [] : [...reason, ...rows, look.paint.guide(status)];
  }

  /** They leave room for the last row, and for one of the output. */
  #reasonRows(width: number, room: number, look: Look): string[] {
    const rows = this.reason.flatMap((line) => wrap(look.label(line), Math.max(1, width)));
    return rows.slice(0, Math.max(0, room - 1 - Math.min(1, this.lines.length)));
  }

  /** The rows from a line on. The lines before `end` are begun in them, and those before `whole` are finished. */
  #page(first: number, width: number, height: number, look: Look): { rows: string[]; end: number; whole: number } {
    const rows: string[] = [];
    let end = first;
    while (end < this.lines.length && rows.length < height - 1) rows.push(...this.#rowsOf(end++, width, look));
    return { rows: rows.slice(0, height - 1), end, whole: end - Number(rows.length >= height) };
  }

  /** The first line of the page that stops short of line `end`. */
  #firstUpTo(end: number, width: number, height: number, look: Look): number {
    let first = Math.max(0, end - 1);
    for (let rows = this.#rowsOf(first, width, look).length; first > 0; first--) {
      rows += this.#rowsOf(first - 1, width, look).length;
      if (rows >= height) break;
    }
    return first;
  }

  #rowsOf(line: number, width: number, look: Look): string[] {
    return wrap(look.label(this.lines.slice(line, line + 1)[0] ?? ''), Math.max(1, width));
  }
}
