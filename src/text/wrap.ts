import { spaces } from './fit.ts';
import { Pen } from './pen.ts';
import { isNarrow, type Piece, pieces, textWidth } from './width.ts';

const TAB_STOP = 8;

/**
 * Breaks one sanitised line into rows of at most `width` cells: between words where it can, else between graphemes.
 * Each row opens and closes its own styles.
 */
export function wrap(line: string, width: number): string[] {
  if (isNarrow(line)) return line.length <= width ? [line] : wrapNarrow(line, width);
  if (line.length <= width && !line.includes('\t') && textWidth(line) <= width) return [line];

  const rows: string[] = [];
  const pen = new Pen();
  let row: Piece[] = [];
  let used = 0;

  const finishRow = (length: number): void => {
    let text = pen.open;
    for (const piece of row.slice(0, length)) {
      text += piece.text;
      if (piece.isEscape) pen.apply(piece.text);
    }
    rows.push(text + pen.close);
    row = row.slice(row[length]?.text === ' ' ? length + 1 : length);
    used = row.reduce((sum, piece) => sum + piece.width, 0);
  };

  for (const piece of pieces(expandTabs(line))) {
    // A wide character cannot be shown in a single column.
    const next = piece.width > width ? { ...piece, text: '?', width: 1 } : piece;
    row.push(next);
    used += next.width;
    while (used > width) finishRow(breakPoint(row));
  }
  if (used > 0 || rows.length === 0) finishRow(row.length);
  return rows;
}

/** Replaces tabs with the spaces that they stand for. */
export function expandTabs(line: string): string {
  if (!line.includes('\t')) return line;
  let column = 0;
  let expanded = '';
  for (const piece of pieces(line)) {
    const width = piece.text === '\t' ? TAB_STOP - (column % TAB_STOP) : piece.width;
    expanded += piece.text === '\t' ? spaces(width) : piece.text;
    column += width;
  }
  return expanded;
}

/** The same breaks for the usual line, in which a character is a cell. */
function wrapNarrow(line: string, width: number): string[] {
  const rows: string[] = [];
  for (let start = 0; start < line.length; ) {
    const row = line.slice(start, start + width + 1);
    const lastSpace = row.lastIndexOf(' ');
    const breaksAtSpace = row.length > width && lastSpace > row.length - row.trimStart().length;
    const length = breaksAtSpace ? lastSpace : Math.min(width, row.length);
    rows.push(row.slice(0, length));
    start += row[length] === ' ' ? length + 1 : length;
  }
  return rows;
}

/**
 * How many pieces of an overflowing row stay on it: those before the last space that follows a word, else all but
 * the last. wrap-ansi finds the same place, but adds 9 kB to a bundle.
 */
function breakPoint(row: Piece[]): number {
  const last = row.length - 1;
  const space = row.findLastIndex(({ text }) => text === ' ');
  const firstWord = row.findIndex(({ text, width }) => text !== ' ' && width > 0);
  return firstWord !== -1 && space > firstWord ? space : last;
}
