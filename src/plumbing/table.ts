// Gives the columns of a tree their widths, so that they line up across rows.

import { shorten } from './cut-path.ts';
import { textWidth } from '../text/width.ts';
import { toText } from '../tracker/inputs.ts';
import { fractionToShow } from '../tracker/shown-progress.ts';
import type { TrackerView } from '../tracker/snapshot.ts';
import { drawBar } from './bar.ts';
import { type Column, type ColumnName, columnItems, TEXT_COLUMNS } from './columns.ts';
import { applyItem, type Item } from './item.ts';
import { layoutRow, type Slot, surround } from './layout.ts';
import type { Look } from './look.ts';
import type { RecentWidth } from './recent-widths.ts';

type Kind = ColumnName | 'custom';

/** The order in which columns go as the window narrows. The name and percent stay. */
const DROP_ORDER: readonly Kind[] = ['rate', 'custom', 'elapsed', 'counts', 'eta', 'bar'];
const NARROWEST_BAR = 10;
const NARROWEST_DETAIL = 6;
/** The room that a detail gets before the bar is given its full width. */
const USEFUL_DETAIL = 18;
/** Names get this much before any column is dropped for them. */
const USEFUL_NAME = 22;
/** Rate and counts give way to this much of a detail, and of fields. */
const MOST_FOR_WORDS = 30;
/** The ETA gives way to this much of them: a file name. */
const LEAST_FOR_WORDS = 16;
/** In a window this wide, rate and counts also give way to a bar this long. */
const WIDE_WINDOW = 100;
const USEFUL_BAR = 20;

export interface TableRoom {
  width: number;
  /** What the widest name would like. */
  namesWidth: number;
  recentWidth: RecentWidth;
}

interface Planned {
  kind: Kind;
  /** Its alignment, style, and the limits that its item sets. */
  slot: Slot;
  /** The spaces before it. */
  gap: number;
  pre: string;
  post: string;
  texts: string[];
  /** For fields and details, the room that other columns give way to. */
  needed: number;
  wanted: number;
  width: number;
}

export class Table {
  /** The width that the names got. */
  readonly nameWidth: number;
  readonly #tasks: TrackerView[];
  readonly #width: number;
  readonly #look: Look;
  #columns: Planned[];

  constructor(columns: readonly Column[], tasks: TrackerView[], room: TableRoom, look: Look) {
    this.#tasks = tasks;
    this.#width = room.width;
    this.#look = look;
    this.#columns = columnItems(columns)
      .map((item) => this.#plan(item, room))
      .filter((column) => column.wanted > 0);
    this.#fit();
    this.nameWidth = this.#find('name')?.width ?? 0;
  }

  /** The row of `tasks[index]`. `drawName` draws its name column in a given width. */
  row(index: number, drawName: (width: number) => string): string {
    const slots = this.#columns.map((column) => this.#cell(column, index, drawName));
    return layoutRow(slots, this.#width);
  }

  #plan(item: Item<TrackerView>, { namesWidth, recentWidth }: TableRoom): Planned {
    const look = this.#look;
    const kind = item.value === undefined ? (item.type as ColumnName) : 'custom';
    const builtIn = kind === 'name' || kind === 'bar' || kind === 'custom' ? undefined : TEXT_COLUMNS[kind];
    const paint = builtIn && look.paint[builtIn.style];
    const slot = applyItem({ content: '', align: builtIn?.align, paint }, item, this.#width);

    const evaluate = (value: Item<TrackerView>['value'], task: TrackerView): string =>
      toText(typeof value === 'function' ? value(task, look.theme, slot.max ?? this.#width) : value);
    const texts: string[] = [];
    let widest = kind === 'name' ? namesWidth : kind === 'bar' && this.#tasks.length > 0 ? look.theme.bar.width : 0;
    for (const task of kind === 'name' || kind === 'bar' ? [] : this.#tasks) {
      const own = builtIn ? builtIn.text(task) : evaluate(item.value, task);
      const text = shorten(look.label(own || evaluate(item.default, task)), this.#width + 2, look.glyphs.ellipsis);
      texts.push(text);
      widest = Math.max(widest, textWidth(text), builtIn?.reserve(task) ?? 0);
    }
    const pre = look.label(item.pre ?? '');
    const post = look.label(item.post ?? '');
    const isWords = (kind === 'detail' || kind === 'fields') && widest > 0;
    if (isWords) widest = Math.max(NARROWEST_DETAIL, recentWidth(kind, widest));
    if (widest > 0) widest += textWidth(pre + post);
    const limit = (cells: number): number => Math.min(slot.max ?? Infinity, Math.max(slot.min ?? 0, cells));
    const needed = isWords ? limit(Math.min(widest, MOST_FOR_WORDS)) : 0;
    // A detail takes whatever is left, so that the columns keep still as details come and go.
    const wanted = limit(isWords && kind === 'detail' ? this.#width : widest);
    const gap = slot.kerning ?? (kind === 'percent' ? 1 : 2);
    return { kind, slot, gap, pre, post, texts, needed, wanted, width: wanted };
  }

  /** Squeezes the columns that can give, drops others until all fit, then hands back what is spare. */
  #fit(): void {
    this.#squeeze('name', Math.min(USEFUL_NAME, Math.ceil(this.#width * 0.55)));
    this.#squeeze('bar', NARROWEST_BAR);
    this.#squeeze('fields', 0);
    this.#squeeze('detail', 0);
    for (const kind of DROP_ORDER) this.#drop(kind, 0);
    const name = this.#find('name');
    if (name && this.#spare < 0) name.width = Math.max(1, name.width + this.#spare);

    this.#makeRoomForWords();
    this.#grow('detail', USEFUL_DETAIL);
    this.#grow('name', Math.max(USEFUL_NAME, Math.ceil(this.#width * 0.3)));
    for (const kind of ['bar', 'name', 'fields', 'detail'] as const) this.#grow(kind, Infinity);
    this.#columns = this.#columns.filter((column) => column.width > 0);
    if (this.#columns[0]) this.#columns[0].gap = 0;
  }

  #makeRoomForWords(): void {
    const words = this.#columns.filter(({ needed, width }) => needed > width);
    if (words.length === 0) return;
    const forWords = words.reduce((sum, { needed, width, gap }) => sum + needed - width + (width > 0 ? 0 : gap), 0);
    const bar = this.#width >= WIDE_WINDOW ? this.#find('bar') : undefined;
    const forBar = bar ? Math.max(0, Math.min(USEFUL_BAR, bar.wanted) - bar.width) : 0;
    this.#drop('rate', forWords + forBar);
    // Without a percentage, the count is all the progress that a row has.
    if (this.#tasks.every((task) => fractionToShow(task) !== undefined)) this.#drop('counts', forWords + forBar);
    this.#drop('eta', Math.min(forWords, LEAST_FOR_WORDS));
    for (const { kind, needed } of words) this.#grow(kind, needed);
    if (bar) this.#grow('bar', USEFUL_BAR);
  }

  /** Drops columns of a kind, the last first, until `spare` cells are free. */
  #drop(kind: Kind, spare: number): void {
    for (
      let last = this.#find(kind);
      last && this.#spare < spare && this.#columns.length > 1;
      last = this.#find(kind)
    ) {
      this.#columns.splice(this.#columns.indexOf(last), 1);
    }
  }

  get #spare(): number {
    const shown = this.#columns.filter((column) => column.width > 0);
    return shown.reduce((left, { width, gap }, index) => left - width - (index > 0 ? gap : 0), this.#width);
  }

  #find(kind: Kind): Planned | undefined {
    return this.#columns.findLast((column) => column.kind === kind);
  }

  #squeeze(kind: Kind, to: number): void {
    const column = this.#find(kind);
    if (column) column.width = Math.min(column.width, Math.max(to, column.slot.min ?? 0));
  }

  #grow(kind: Kind, most: number): void {
    const column = this.#find(kind);
    if (!column) return;
    const isHidden = column.width === 0;
    const room = this.#spare - (isHidden ? column.gap : 0);
    if (isHidden && room < NARROWEST_DETAIL) return;
    column.width = Math.max(column.width, Math.min(most, column.wanted, column.width + room));
  }

  #cell(
    { kind, slot, gap, width, texts, pre, post }: Planned,
    index: number,
    drawName: (width: number) => string,
  ): Slot {
    const look = this.#look;
    const { align, paint } = slot;
    const cell: Slot = {
      content: texts[index] ?? '',
      min: width,
      max: width,
      indent: gap,
      align,
      paint,
      ellipsis: look.glyphs.ellipsis,
    };
    if (kind === 'detail') cell.pathEllipsis = look.glyphs.ellipsis;
    if (kind === 'name') cell.content = drawName;
    if (kind === 'bar') {
      cell.content = (cells) => drawBar(this.#tasks[index] as TrackerView, cells, look);
      cell.isExact = true;
    }
    return cell.content === '' ? cell : surround(cell, pre, post);
  }
}
