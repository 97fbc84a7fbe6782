// The cells of a tree's columns, lined up across rows.

import { refuseElement } from '../text/elements.ts';
import { textWidth } from '../text/width.ts';
import { toText } from '../tracker/inputs.ts';
import { fractionToShow } from '../tracker/shown-figures.ts';
import type { TrackerView } from '../tracker/snapshot.ts';
import { drawBar } from './bar.ts';
import { fitColumns, type SizedColumn } from './column-widths.ts';
import { type Column, type ColumnName, columnItems, TEXT_COLUMNS } from './columns.ts';
import { shorten } from './cut-path.ts';
import { applyItem, type Item } from './item.ts';
import { layoutRow, type RowPart, surround } from './layout.ts';
import type { Look } from './look.ts';
import type { RecentWidth } from './recent-widths.ts';
import { drawHead, drawRemark, type TaskRow } from './row.ts';

export interface TableRoom {
  width: number;
  /** What the widest name would like. */
  namesWidth: number;
  /** What it takes to cut none of the names that stand beside figures. */
  wholeNames: number;
  recentWidth: RecentWidth;
}

export interface TableColumn extends SizedColumn {
  /** Its `type`, or else its index among the columns. */
  key: string;
  /** Its place and style. Each row in turn puts its content in. */
  part: RowPart;
  pre: string;
  post: string;
  texts: string[];
  textWidths: number[];
}

export class Table {
  /** The width that the names got. */
  readonly nameWidth: number;
  readonly columns: TableColumn[];
  readonly elapsedMs: number;
  readonly #rows: TaskRow[];
  #next = 0;
  readonly #width: number;
  readonly #look: Look;

  /** `rows` are those that have columns. Any other gets a remark. */
  constructor(columns: readonly Column[], rows: TaskRow[], room: TableRoom, elapsedMs: number, look: Look) {
    const tasks = rows.map((row) => row.chosen.view);
    this.#rows = rows;
    this.elapsedMs = elapsedMs;
    this.#width = room.width;
    this.#look = look;
    // Without a percentage, the count is all the progress that a row has.
    const keepsCounts = tasks.some((task) => fractionToShow(task) === undefined);
    const measured = columnItems(columns).map((item, index) => measureColumn(item, index, tasks, room, look));
    this.columns = fitColumns(measured, room.width, room.wholeNames, keepsCounts);
    this.columns.forEach(({ part, width, gap }, index) => {
      part.min = width;
      part.max = width;
      part.indent = index === 0 ? 0 : gap;
    });
    this.nameWidth = this.columns.findLast(({ kind }) => kind === 'name')?.width ?? 0;
  }

  /** Whether the row that is to be drawn next has columns. */
  holds(row: TaskRow): boolean {
    return row === this.#rows[this.#next];
  }

  /** To be called for each row, from the top. `drawn` is given its parts. */
  draw(row: TaskRow, drawn?: string[]): string {
    const look = this.#look;
    const { elapsedMs } = this;
    if (!this.holds(row)) return drawRemark(row, elapsedMs, this.nameWidth, this.#width, look, drawn);
    const index = this.#next++;
    const parts: RowPart[] = [];
    for (const { kind, part, width, pre, post, texts, textWidths } of this.columns) {
      if (kind === 'bar') part.content = (cells) => drawBar(row.chosen.view, cells, look, row.chosen.branch);
      else if (kind !== 'name') {
        part.content = texts[index] as string;
        part.ownWidth = textWidths[index] as number;
      } else if (pre || post || row.headWidth > width) part.content = (cells) => drawHead(row, elapsedMs, cells, look);
      else {
        // Its width is known, and styled text is slow to measure.
        part.content = drawHead(row, elapsedMs, width, look);
        part.ownWidth = row.headWidth;
      }
      parts.push(part.content === '' ? part : surround(part, pre, post));
    }
    return layoutRow(parts, this.#width, drawn);
  }
}

function measureColumn(
  item: Item<TrackerView>,
  index: number,
  tasks: TrackerView[],
  room: TableRoom,
  look: Look,
): TableColumn {
  const { ellipsis } = look.glyphs;
  const kind = item.value === undefined ? (item.type as ColumnName) : 'custom';
  const builtIn = kind === 'name' || kind === 'bar' || kind === 'custom' ? undefined : TEXT_COLUMNS[kind];
  const {
    min = 0,
    max = Infinity,
    kerning,
    align,
  } = applyItem({ content: '', align: builtIn?.align }, item, room.width);
  const evaluate = (value: Item<TrackerView>['value'], task: TrackerView): string =>
    toText(
      refuseElement(
        typeof value === 'function' ? value(task, look.theme, max === Infinity ? room.width : max) : value,
        'column',
      ),
    );

  const texts: string[] = [];
  const textWidths: number[] = [];
  let widest = kind === 'name' ? room.namesWidth : kind === 'bar' && tasks.length > 0 ? look.theme.bar.width : 0;
  for (const task of kind === 'name' || kind === 'bar' ? [] : tasks) {
    let text = builtIn ? builtIn.text(task) : evaluate(item.value, task);
    let width = text.length;
    if (text ? !builtIn?.isAscii(task) : item.default !== undefined) {
      text = shorten(look.label(text || evaluate(item.default, task)), room.width + 2, ellipsis);
      width = textWidth(text);
    }
    texts.push(text);
    textWidths.push(width);
    widest = Math.max(widest, width, builtIn?.reserve(task) ?? 0);
  }

  const pre = look.label(item.pre ?? '');
  const post = look.label(item.post ?? '');
  if (widest > 0 && (kind === 'detail' || kind === 'fields')) widest = room.recentWidth(kind, widest);
  if (widest > 0) widest += textWidth(pre + post);
  const part: RowPart = {
    content: '',
    ownWidth: 0,
    isExact: kind === 'bar',
    min,
    max,
    indent: 0,
    align,
    paint: builtIn && look.paint[builtIn.style],
    ellipsis,
    pathEllipsis: kind === 'detail' ? ellipsis : undefined,
  };
  const gap = kerning ?? (kind === 'percent' ? 1 : 2);
  return { kind, key: item.type ?? String(index), gap, min, max, widest, width: 0, part, pre, post, texts, textWidths };
}
