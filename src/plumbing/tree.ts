import { inEitherWidth, spaces, truncate } from '../text/fit.ts';
import { textWidth } from '../text/width.ts';
import type { Branch } from '../tracker/branch.ts';
import type { TrackerView } from '../tracker/snapshot.ts';
import { type Column, DEFAULT_COLUMNS } from './columns.ts';
import { shorten } from './cut-path.ts';
import { describeCounts, type TimeMarker } from './figures.ts';
import { drawGauge, statusOf, type Template } from './gauge.ts';
import type { Look } from './look.ts';
import { recentWidthsOf } from './recent-widths.ts';
import { drawRemark, drawTail, headWidthOf, type TaskRow } from './row.ts';
import { restOf, type Selection, selectRows } from './select-rows.ts';
import { Table } from './table.ts';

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

const UNTIMED_COLUMNS = DEFAULT_COLUMNS.filter((column) => column !== 'rate' && column !== 'eta');

/** The rows of a tree: at most `height` of them, each at most `width` cells wide. */
export function drawTree(top: Branch, options: TreeOptions, look: Look): string[] {
  if (options.height < 1) return [];
  const entries = listEntries(top, options, look);
  const rows = entries.filter((entry) => typeof entry !== 'string');
  const drawn = drawRows(top, rows, options, look).values();
  const lines: string[] = [];
  for (const entry of entries) {
    lines.push(typeof entry === 'string' ? entry : (drawn.next().value as string));
    if (typeof entry !== 'string' && entry.chosen.outputLines > 0)
      lines.push(...drawTail(entry, [], options.width, look));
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
  return inEitherWidth(width, (room) => drawColumns(top, rows, options, room, look));
}

function drawColumns(top: Branch, rows: TaskRow[], options: TreeOptions, width: number, look: Look): string[] {
  const { columns } = options;
  // All spinners of a tree turn together.
  const elapsedMs = (options.hidesRoot ? top.view() : rows[0]?.chosen.view)?.elapsedMs ?? 0;
  // Columns that were asked for are shown on every row but a failure, which needs the room for its reason.
  const tabled = rows.filter(({ chosen: { view } }) => (columns ? view.state !== 'failed' : showsProgress(view)));
  const widestHead = widestHeadOf(rows);
  // In a tree it is rounded up, so that the bars do not shift with each name that comes and goes.
  const namesWidth = top.childCount === 0 ? widestHead : Math.ceil(widestHead / 4) * 4;
  const tasks = tabled.map((row) => row.chosen.view);
  const recentWidth = recentWidthsOf(top, elapsedMs);
  // The name of any other row runs on past the column.
  const room = { width, namesWidth, wholeNames: recentWidth('name', widestHeadOf(tabled)), recentWidth };
  const table = new Table(columns ?? (options.isUntimed ? UNTIMED_COLUMNS : DEFAULT_COLUMNS), tasks, room, look);

  let place = 0;
  return rows.map((row) =>
    row === tabled[place]
      ? table.row(place++, row, elapsedMs)
      : drawRemark(row, elapsedMs, table.nameWidth, width, look),
  );
}

/** From top to bottom: the rows of trackers, and the finished lines that count the rest. */
export function listEntries(top: Branch, options: TreeOptions, look: Look): (TaskRow | string)[] {
  const { width, isRootList = false, hidesRoot = false } = options;
  const { tree, ellipsis } = look.glyphs;
  const entries: (TaskRow | string)[] = [];
  const visit = (chosen: TaskRow['chosen'], guide: string, innerGuide: string, isHidden = false): void => {
    const isTitle = guide === '' && !(hidesRoot && chosen.branch.childCount === 0);
    const name = shorten(look.label(chosen.view.name), width + 2, ellipsis);
    const headWidth = headWidthOf(guide, chosen.view, name, look);
    if (!isHidden) entries.push({ chosen, guide, innerGuide, isTitle, name, headWidth });
    chosen.children.forEach((child, index) => {
      const isLast = index === chosen.children.length - 1 && !chosen.countsRest;
      if (isHidden) visit(child, '', '');
      else if (isLast) visit(child, innerGuide + tree.last, innerGuide + spaces(textWidth(tree.last)));
      else visit(child, innerGuide + tree.branch, innerGuide + tree.through);
    });
    if (!chosen.countsRest) return;
    const rest = `${innerGuide}${isHidden ? '' : tree.last}${ellipsis} ${describeCounts(restOf(chosen))}`;
    entries.push(look.paint.guide(truncate(rest, width, ellipsis)));
  };
  visit(selectRows(top, options), '', '', isRootList || hidesRoot);
  return entries;
}

function widestHeadOf(rows: TaskRow[]): number {
  return rows.reduce((most, row) => Math.max(most, row.headWidth), 0);
}

function showsProgress({ state, fraction, value, childStates }: TrackerView): boolean {
  return (state === 'running' || state === 'paused') && !childStates && (fraction !== undefined || value > 0);
}
