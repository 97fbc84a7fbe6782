import { boundedCache } from '../text/bounded-cache.ts';
import { Pen } from '../text/pen.ts';
import { isNarrow } from '../text/width.ts';

/** A row as one character and one style for each cell. A style is the sequences that open it. */
export interface RowCells {
  text: string;
  styles: string[];
}

/** For each style, the style that one more SGR sequence makes of it. */
const stylesAfter = boundedCache(64, (style: string) =>
  boundedCache(64, (sequence: string) => {
    const pen = new Pen();
    pen.read(style + sequence);
    return pen.open;
  }),
);

/** Nothing for a row with links, or with characters that a terminal may measure differently than we do. */
export function cellsOf(row: string): RowCells | undefined {
  const styles: string[] = [];
  let text = '';
  let style = '';
  for (let index = 0; index < row.length; ) {
    const start = row.indexOf('\x1b', index);
    const end = start === -1 ? row.length : start;
    text += row.slice(index, end);
    while (styles.length < text.length) styles.push(style);
    if (start === -1) break;
    index = row.indexOf('m', start) + 1;
    if (row[start + 1] !== '[' || index === 0) return undefined;
    style = stylesAfter(style)(row.slice(start, index));
  }
  return isNarrow(text) ? { text, styles } : undefined;
}
