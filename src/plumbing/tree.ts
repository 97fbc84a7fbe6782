import { inEitherWidth, truncate } from '../text/fit.ts';
import { textWidth } from '../text/width.ts';
import type { Branch } from '../tracker/branch.ts';
import type { Column } from './columns.ts';
import { describeCounts, type TimeMarker } from './figures.ts';
import { drawGauge, statusOf, type Template } from './gauge.ts';
import type { Look } from './look.ts';
import { AT_LEFT_EDGE, drawTail, placeUnder, type RowPlace, type TaskRow, taskRowOf } from './row.ts';
import { restOf, type Selection, selectRows } from './select-rows.ts';
import { tableOf } from './table.ts';

/** What the rows of a tree are made of. */
export interface RowOptions {
  /** The columns of each row. Default: name, bar, percent, counts, rate, eta, fields, detail. */
  columns?: readonly Column[];
  /** Draws each row as a gauge line with this template, in place of columns. */
  template?: Template;
}

export interface TreeOptions extends Selection, RowOptions, TimeMarker {
  width: number;
  /** Whether the rows will never have a rate or a time left, so that no room is kept for them. */
  isUntimed?: boolean;
}

/** The rows of a tree: at most `height` of them, each at most `width` cells wide. */
export function drawTree(top: Branch, options: TreeOptions, look: Look): string[] {
  return options.height < 1 ? [] : drawEntries(top, listEntries(top, options, look), options, look);
}

/** A tracker's row, or a line that is ready to be shown. */
export type Entry = TaskRow | string;

export function drawEntries(top: Branch, entries: Entry[], options: TreeOptions, look: Look): string[] {
  const rows = entries.filter((entry) => typeof entry !== 'string');
  const drawn = drawRows(top, rows, options, look).values();
  const lines: string[] = [];
  for (const entry of entries) {
    lines.push(typeof entry === 'string' ? entry : (drawn.next().value as string));
    if (typeof entry !== 'string' && entry.chosen.outputLines > 0) lines.push(...drawTail(entry, options.width, look));
  }
  return lines;
}

/** One line for each of the rows, lined up. */
export function drawRows(top: Branch, rows: TaskRow[], options: TreeOptions, look: Look): string[] {
  const { width, template, markTime } = options;
  if (markTime) for (const { chosen } of rows) Object.assign(chosen.view, { markTime });
  if (template) {
    return rows.map(({ chosen, guide }) => {
      const shown = truncate(guide, width >> 1);
      const status = statusOf(chosen.branch, chosen.view);
      return look.paint.guide(shown) + drawGauge(status, template, width - textWidth(shown), look);
    });
  }
  return inEitherWidth(width, (room) => {
    const table = tableOf(top, rows, options, room, look);
    return rows.map((row) => table.draw(row));
  });
}

/** From top to bottom: the rows of trackers, and the finished lines that count the rest. */
export function listEntries(top: Branch, options: TreeOptions, look: Look): Entry[] {
  const { width, isRootList = false, hidesRoot = false } = options;
  const { tree, ellipsis } = look.glyphs;
  const entries: Entry[] = [];
  const visit = (chosen: TaskRow['chosen'], place: RowPlace, isHidden = false): void => {
    if (!isHidden) entries.push(taskRowOf(chosen, place, options, look));
    chosen.children.forEach((child, index) => {
      const isLast = index === chosen.children.length - 1 && !chosen.countsRest;
      visit(child, isHidden ? place : placeUnder(place, isLast, look));
    });
    if (!chosen.countsRest) return;
    const rest = `${place.innerGuide}${isHidden ? '' : tree.last}${ellipsis} ${describeCounts(restOf(chosen))}`;
    entries.push(look.paint.guide(truncate(rest, width, ellipsis)));
  };
  visit(selectRows(top, options), AT_LEFT_EDGE, isRootList || hidesRoot);
  return entries;
}
