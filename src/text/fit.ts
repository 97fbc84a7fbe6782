// slice-ansi and wrap-ansi load string-width or its tables at import, which `width.ts` exists to avoid.
import { Pen } from './pen.ts';
import { disputedWidth, isNarrow, pieces, textWidth } from './width.ts';

export type Align = 'left' | 'right' | 'center';

/** Cuts text to at most `width` cells, between graphemes, and closes the styles that were open at the cut. */
export function truncate(text: string, width: number, ellipsis = ''): string {
  if (text.length <= width && isNarrow(text)) return text;
  const mark = ellipsis && textWidth(ellipsis) < width ? ellipsis : '';
  const room = Math.max(0, width - (mark ? textWidth(mark) : 0));
  if (isNarrow(text)) return text.slice(0, room) + mark;
  if (text.length <= 256 && textWidth(text) <= width) return text;

  const pen = new Pen();
  let kept = '';
  let used = 0;
  for (const piece of pieces(text)) {
    used += piece.width;
    if (used > width) return kept + mark + pen.close;
    if (used > room) continue;
    kept += piece.text;
    if (piece.isEscape) pen.apply(piece.text);
  }
  return text;
}

/** Adds spaces until the text is `width` cells wide. */
export function pad(text: string, width: number, align: Align = 'left'): string {
  const spare = width - textWidth(text);
  if (spare <= 0) return text;
  if (align === 'left') return text + spaces(spare);
  const before = align === 'right' ? spare : Math.floor(spare / 2);
  return spaces(before) + text + spaces(spare - before);
}

/** Cuts or pads the text to exactly `width` cells. */
export function fit(text: string, width: number, align: Align = 'left', ellipsis = ''): string {
  return pad(truncate(text, width, ellipsis), width, align);
}

/** Draws rows as much narrower than `width` as it takes for them to fit, however a terminal measures their text. */
export function inEitherWidth(width: number, draw: (width: number) => string[]): string[] {
  for (let room = width; ; ) {
    const rows = draw(room);
    let widest = room;
    for (const row of rows) widest = Math.max(widest, room + disputedWidth(row));
    if (widest <= width || room === 0) return rows;
    // In proportion, because a text that is cut shorter has fewer such cells.
    room = Math.floor((room * width) / widest);
  }
}

const SPACES = Array.from({ length: 64 }, (_, count) => ' '.repeat(count));

export function spaces(count: number): string {
  return SPACES[count] ?? ' '.repeat(Math.max(0, count));
}
