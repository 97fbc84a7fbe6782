// Decides which columns a window has room for, and how wide each is.
import type { ColumnName } from './columns.ts';

export type ColumnKind = ColumnName | 'custom';

/** The order in which columns go as the window narrows. The name and percent stay. */
const DROP_ORDER: readonly ColumnKind[] = ['rate', 'custom', 'elapsed', 'counts', 'eta', 'bar'];
const NARROWEST_BAR = 10;
const NARROWEST_DETAIL = 6;
/** The room that a detail gets before the bar is given its full width. */
const USEFUL_DETAIL = 18;
/** Names get this much whatever else is lost. */
const USEFUL_NAME = 22;
/** Rate and counts give way to this much of a detail, and of fields. */
const MOST_FOR_WORDS = 30;
/** The ETA gives way to this much of them: a file name. */
const LEAST_FOR_WORDS = 16;
/** In a window this wide, rate and counts also give way to a bar this long. */
const WIDE_WINDOW = 100;
const USEFUL_BAR = 20;

export interface SizedColumn {
  kind: ColumnKind;
  /** The spaces before it. */
  gap: number;
  /** The limits that its item sets. */
  min: number;
  max: number;
  /** The width of its widest cell. */
  widest: number;
  /** What it gets. */
  width: number;
}

/** Sets the width of each column, and returns those that are shown. */
export function fitColumns<Column extends SizedColumn>(
  columns: Column[],
  width: number,
  wholeNames: number,
  keepsCounts: boolean,
): Column[] {
  const fitter = new Fitter(columns, width);
  fitter.squeeze('name', Math.min(USEFUL_NAME, Math.ceil(width * 0.55)));
  fitter.squeeze('bar', NARROWEST_BAR);
  fitter.squeeze('fields', 0);
  fitter.squeeze('detail', 0);
  for (const kind of DROP_ORDER) fitter.drop(kind, 0);
  const name = fitter.find('name');
  if (name && fitter.spare < 0) name.width = Math.max(1, name.width + fitter.spare);

  if (name) fitter.makeRoomForNames(name, Math.min(wholeNames, name.max), keepsCounts);
  fitter.makeRoomForWords(keepsCounts);
  if (name) fitter.squeeze('name', name.widest);
  fitter.grow('detail', USEFUL_DETAIL);
  fitter.grow('name', Math.max(USEFUL_NAME, Math.ceil(width * 0.3)));
  for (const kind of ['bar', 'name', 'fields', 'detail'] as const) fitter.grow(kind, Infinity);
  return fitter.columns.filter((column) => column.width > 0);
}

class Fitter<Column extends SizedColumn> {
  readonly columns: Column[];
  readonly #width: number;

  constructor(columns: Column[], width: number) {
    this.#width = width;
    for (const column of columns) column.width = this.#wanted(column);
    this.columns = columns.filter((column) => column.width > 0);
  }

  get spare(): number {
    let used = 0;
    for (const { width, gap } of this.columns) if (width > 0) used += width + (used > 0 ? gap : 0);
    return this.#width - used;
  }

  find(kind: ColumnKind): Column | undefined {
    return this.columns.findLast((column) => column.kind === kind);
  }

  squeeze(kind: ColumnKind, to: number): void {
    const column = this.find(kind);
    if (column) column.width = Math.min(column.width, Math.max(to, column.min));
  }

  /** Drops columns of a kind, the last first, until `spare` cells are free. */
  drop(kind: ColumnKind, spare: number): void {
    while (this.spare < spare && this.columns.length > 1) {
      const last = this.find(kind);
      if (!last) return;
      this.columns.splice(this.columns.indexOf(last), 1);
    }
  }

  grow(kind: ColumnKind, most: number): void {
    const column = this.find(kind);
    if (!column) return;
    const isHidden = column.width === 0;
    const room = this.spare - (isHidden ? column.gap : 0);
    if (isHidden && room < NARROWEST_DETAIL) return;
    column.width = Math.max(column.width, Math.min(most, this.#wanted(column), column.width + room));
  }

  /** Figures give way to a name that would be cut. The bar does so only if that leaves the name whole. */
  makeRoomForNames(name: Column, whole: number, keepsCounts: boolean): void {
    if (whole <= name.width) return;
    const forName = whole - name.width;
    let forWords = Math.min(this.#lackedByWords(), LEAST_FOR_WORDS);
    for (const kind of DROP_ORDER) {
      if (kind !== 'bar' && !(kind === 'counts' && keepsCounts)) this.drop(kind, forName + forWords);
    }
    // Words that would not be shown beside the bar have no claim.
    if (this.spare < Math.min(forWords, NARROWEST_DETAIL + 2)) forWords = 0;
    const bar = this.find('bar');
    if (bar && this.spare + bar.width + bar.gap >= forName + forWords) this.drop('bar', forName + forWords);
    name.width = Math.min(whole, name.width + Math.max(0, this.spare - forWords));
  }

  makeRoomForWords(keepsCounts: boolean): void {
    const forWords = this.#lackedByWords();
    if (forWords === 0) return;
    const bar = this.#width >= WIDE_WINDOW ? this.find('bar') : undefined;
    const forBar = bar ? Math.max(0, Math.min(USEFUL_BAR, this.#wanted(bar)) - bar.width) : 0;
    this.drop('rate', forWords + forBar);
    if (!keepsCounts) this.drop('counts', forWords + forBar);
    this.drop('eta', Math.min(forWords, LEAST_FOR_WORDS));
    for (const column of this.columns) if (neededFor(column) > column.width) this.grow(column.kind, neededFor(column));
    if (bar) this.grow('bar', USEFUL_BAR);
  }

  #lackedByWords(): number {
    let cells = 0;
    for (const column of this.columns) {
      if (neededFor(column) > column.width)
        cells += neededFor(column) - column.width + (column.width > 0 ? 0 : column.gap);
    }
    return cells;
  }

  /** A detail takes whatever is left, so that the columns keep still as details come and go. */
  #wanted({ kind, min, max, widest }: Column): number {
    return Math.min(max, Math.max(min, kind === 'detail' && widest > 0 ? this.#width : widest));
  }
}

/** The room that other columns give way to. */
function neededFor({ kind, max, widest }: SizedColumn): number {
  const isWords = (kind === 'detail' || kind === 'fields') && widest > 0;
  return isWords ? Math.min(max, Math.max(NARROWEST_DETAIL, Math.min(widest, MOST_FOR_WORDS))) : 0;
}
