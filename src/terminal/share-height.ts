import { truncate } from '../text/fit.ts';
import type { Marks } from './marks.ts';

/** Whatever has rows in a live region. */
export interface RowSource {
  /**
   * At most `height` rows of at most `width` cells, with no control characters but styles that they close. What is
   * drawn with `marks` keeps moving while the main thread is blocked.
   */
  rows(width: number, height: number, marks?: Marks): string[];
}

/** The rows of several sources in one window. Those that need little get all; the others share what is left. */
export function shareHeight(sources: readonly RowSource[], width: number, height: number, marks?: Marks): string[] {
  if (sources.length > height) {
    const shown = sources.slice(0, Math.max(1, height - 1)).flatMap((source) => source.rows(width, 1, marks));
    return height > 1 ? [...shown, truncate(`... ${sources.length - height + 1} more`, width)] : shown;
  }
  const parts = sources.map((source) => ({ source, rows: source.rows(width, height, marks) }));
  let left = height;
  parts
    .toSorted((a, b) => a.rows.length - b.rows.length)
    .forEach((part, index) => {
      const share = Math.floor(left / (parts.length - index));
      if (part.rows.length > share) part.rows = part.source.rows(width, share, marks).slice(0, share);
      left -= part.rows.length;
    });
  return parts.flatMap((part) => part.rows);
}
