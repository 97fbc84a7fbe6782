// The cells of a tree's columns, lined up across rows.

import { refuseElement } from '../text/elements.ts';
import { isNarrow, textWidth } from '../text/width.ts';
import type { Branch } from '../tracker/branch.ts';
import { toText } from '../tracker/inputs.ts';
import { fractionToShow } from '../tracker/shown-figures.ts';
import type { TrackerView } from '../tracker/snapshot.ts';
import { drawBar } from './bar.ts';
import { fitColumns, type SizedColumn } from './column-widths.ts';
import { type ColumnName, columnItems, DEFAULT_COLUMNS, TEXT_COLUMNS } from './columns.ts';
import { shorten } from './cut-path.ts';
import { applyItem, type Item } from './item.ts';
import { layoutRow, type RowPart, surround } from './layout.ts';
import type { Look } from './look.ts';
import { drawHead, drawRemark, type TaskRow } from './row.ts';
import type { TreeOptions } from './tree.ts';

/** As a `RowPart`, it is given the content of each row in turn. */
interface TableColumn extends SizedColumn, Omit<RowPart, 'min' | 'max'> {
  /** Its `type`, or else its index among the columns. */
  key: string;
  pre: string;
  post: string;
  texts: string[];
}

export interface Table {
  columns: TableColumn[];
  /** The width that the names got. */
  nameWidth: number;
  elapsedMs: number;
  /** The rows that have columns, each with its index in their texts. Any other gets a remark. */
  places: Map<TaskRow, number>;
  /** `drawn` is given the row's parts. */
  draw(row: TaskRow, drawn?: string[]): string;
}

const UNTIMED_COLUMNS = DEFAULT_COLUMNS.filter((column) => column !== 'rate' && column !== 'eta');

/** Sizes the columns for these rows. */
export function tableOf(top: Branch, rows: TaskRow[], options: TreeOptions, width: number, look: Look): Table {
  // All spinners of a tree turn together.
  const elapsedMs = (options.hidesRoot ? top.view() : rows[0]?.chosen.view)?.elapsedMs ?? 0;
  const places = new Map<TaskRow, number>();
  const tasks: TrackerView[] = [];
  let widestHead = 0;
  // Only those that stand beside figures: the name of any other row runs on past the column.
  let wholeNames = 0;
  for (const row of rows) {
    const { view } = row.chosen;
    widestHead = Math.max(widestHead, row.headWidth);
    // Columns that were asked for are shown on every row but a failure, which needs the room for its reason.
    if (options.columns ? view.state === 'failed' : !showsProgress(view)) continue;
    places.set(row, tasks.push(view) - 1);
    wholeNames = Math.max(wholeNames, row.headWidth);
  }

  const items = columnItems(options.columns ?? (options.isUntimed ? UNTIMED_COLUMNS : DEFAULT_COLUMNS));
  const measured = items.map((item, index) => measureColumn(item, index, tasks, width, look));
  for (const column of measured) {
    const { kind, widest } = column;
    // In a tree it is rounded up, so that the bars do not shift with each name that comes and goes.
    if (kind === 'name') column.widest = top.childCount === 0 ? widestHead : Math.ceil(widestHead / 4) * 4;
    if (widest > 0 && (kind === 'detail' || kind === 'fields'))
      column.widest = recentWidth(top, kind, widest, elapsedMs);
    if (column.widest > 0) column.widest += textWidth(column.pre + column.post);
  }
  // Without a percentage, the count is all the progress that a row has.
  const keepsCounts = tasks.some((task) => fractionToShow(task) === undefined);
  const columns = fitColumns(measured, width, recentWidth(top, 'name', wholeNames, elapsedMs), keepsCounts);
  for (const column of columns) {
    column.min = column.max = column.width;
    if (column !== columns[0]) column.indent = column.gap;
  }
  const nameWidth = columns.findLast(({ kind }) => kind === 'name')?.width ?? 0;

  const draw = (row: TaskRow, drawn?: string[]): string => {
    const place = places.get(row);
    if (place === undefined) return drawRemark(row, elapsedMs, nameWidth, width, look, drawn);
    const parts = columns.map((column) => {
      const { kind, pre, post } = column;
      if (kind === 'bar') column.content = (cells) => drawBar(row.chosen.view, cells, look, row.chosen.branch);
      else if (kind !== 'name') column.content = column.texts[place] as string;
      else if (pre || post || row.headWidth > column.width)
        column.content = (cells) => drawHead(row, elapsedMs, cells, look);
      else {
        // Its width is known, and styled text is slow to measure.
        column.content = drawHead(row, elapsedMs, column.width, look);
        column.ownWidth = row.headWidth;
      }
      return (pre || post) && column.content ? surround(column, pre, post) : column;
    });
    return layoutRow(parts, width, drawn);
  };
  return { columns, nameWidth, elapsedMs, places, draw };
}

function showsProgress({ state, fraction, value, childStates }: TrackerView): boolean {
  return (state === 'running' || state === 'paused') && !childStates && (fraction !== undefined || value > 0);
}

/** How long a column keeps the room that a text needed. */
const KEPT_MS = 5000;

const recentWidths = new WeakMap<Branch, Record<string, { width: number; seenAtMs: number }>>();

/** Details and fields change with every frame. Sized by the present ones alone, the other columns would flicker. */
function recentWidth(top: Branch, kind: ColumnName, width: number, nowMs: number): number {
  const recent = recentWidths.get(top) ?? {};
  const widest = recent[kind];
  if (widest && widest.width > width && Math.abs(nowMs - widest.seenAtMs) < KEPT_MS) return widest.width;
  recent[kind] = { width, seenAtMs: nowMs };
  recentWidths.set(top, recent);
  return width;
}

function measureColumn(
  item: Item<TrackerView>,
  index: number,
  tasks: TrackerView[],
  width: number,
  look: Look,
): TableColumn {
  const { ellipsis } = look.glyphs;
  const kind = item.value === undefined ? (item.type as ColumnName) : 'custom';
  const builtIn = kind === 'name' || kind === 'bar' || kind === 'custom' ? undefined : TEXT_COLUMNS[kind];
  const { min = 0, max = Infinity, kerning, align = builtIn?.align } = applyItem({ content: '' }, item, width);
  const evaluate = (value: Item<TrackerView>['value'], task: TrackerView): string => {
    const result = typeof value === 'function' ? value(task, look.theme, max === Infinity ? width : max) : value;
    return toText(refuseElement(result, 'column'));
  };

  const texts: string[] = [];
  let widest = kind === 'bar' && tasks.length > 0 ? look.theme.bar.width : 0;
  for (const task of kind === 'name' || kind === 'bar' ? [] : tasks) {
    const own = builtIn ? builtIn.text(task) : evaluate(item.value, task);
    // Most cells are empty or figures, which need no cleaning or measuring.
    const isPlain = own ? builtIn?.align === 'right' && isNarrow(own) : item.default === undefined;
    const text = isPlain ? own : shorten(look.label(own || evaluate(item.default, task)), width + 2, ellipsis);
    texts.push(text);
    widest = Math.max(widest, isPlain ? text.length : textWidth(text), builtIn?.reserve?.(task) ?? 0);
  }
  return {
    kind,
    key: item.type ?? String(index),
    texts,
    widest,
    width: 0,
    content: '',
    ownWidth: undefined,
    isExact: kind === 'bar',
    min,
    max,
    indent: 0,
    gap: kerning ?? (kind === 'percent' ? 1 : 2),
    align,
    pre: look.label(item.pre ?? ''),
    post: look.label(item.post ?? ''),
    paint: builtIn && look.paint[builtIn.style],
    ellipsis,
    pathEllipsis: kind === 'detail' ? ellipsis : undefined,
  };
}
