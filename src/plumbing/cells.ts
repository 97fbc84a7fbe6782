// The rows of a tree in pieces, for those who put them together themselves.
import { pad } from '../text/fit.ts';
import { textWidth } from '../text/width.ts';
import type { Branch } from '../tracker/branch.ts';
import { COLUMN_NAMES, type ColumnName } from './columns.ts';
import type { Look } from './look.ts';
import { drawHead, drawRemark, type TaskRow } from './row.ts';
import { tableOf } from './table.ts';
import type { TreeOptions } from './tree.ts';

/** Styled and padded, without the gaps between them. A column of your own is under its `type`, or else its index. */
export type RowCells = Record<'guide' | 'glyph' | ColumnName, string> & Partial<Record<string, string>>;

const NO_COLUMNS = Object.fromEntries(COLUMN_NAMES.map((name) => [name, ''])) as Record<ColumnName, string>;

/** `guard` is given each text, since any may come to stand at the start of a line. */
export function drawCells(
  top: Branch,
  rows: TaskRow[],
  options: TreeOptions,
  look: Look,
  guard: (text: string) => string,
): RowCells[] {
  const table = tableOf(top, rows, options, options.width, look);
  const columns = table.columns.filter(({ kind }) => kind !== 'name' && kind !== 'detail');
  // What the columns leave for the detail. The author may put a space beside each cell, even an empty one.
  const gaps = Math.max(
    COLUMN_NAMES.length - 1,
    columns.reduce((sum, { gap }) => sum + gap, 2),
  );
  const spare = columns.reduce((left, { width }) => left - width, options.width - gaps - table.nameWidth);
  const all = rows.map((row) => {
    const [head, parts]: [string[], string[]] = [[], []];
    const hasColumns = table.places.has(row);
    if (hasColumns) table.draw(row, parts);
    else drawRemark(row, table.elapsedMs, 0, options.width, look, parts);
    drawHead(row, table.elapsedMs, table.nameWidth || row.headWidth, look, head);
    const [guide = '', glyph = '', name = ''] = head.map(guard);
    const texts = parts.map(guard);
    const cells: RowCells = { ...NO_COLUMNS, guide, glyph, detail: hasColumns ? '' : (texts[1] ?? '') };
    // A remark steps out of line sooner than be pushed over the edge by blanks.
    const isCrowded = !hasColumns && textWidth(cells.detail) > spare;
    const nameRoom = isCrowded ? options.width - gaps - textWidth(cells.detail) : Infinity;
    table.columns.forEach(({ key, width, align }, index) => {
      if (key === 'name') cells.name = pad(name, Math.min(width, nameRoom) - textWidth(guide + glyph) - 1);
      else if (isCrowded) cells[key] ??= '';
      else if (key !== 'detail') cells[key] = pad(hasColumns ? (texts[index] as string) : '', width, align);
      else if (hasColumns) cells.detail = texts[index] as string;
    });
    return cells;
  });
  const widest = all.reduce((most, { detail }) => Math.max(most, textWidth(detail)), 0);
  if (widest <= spare) for (const cells of all) cells.detail = pad(cells.detail, widest);
  return all;
}
