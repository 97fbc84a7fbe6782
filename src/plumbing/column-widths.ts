// Decides which columns a window has room for, and how wide each is.
import type { ColumnName } from './columns.ts';

type ColumnKind = ColumnName | 'custom';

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
  all: Column[],
  width: number,
  wholeNames: number,
  keepsCounts: boolean,
): Column[] {
  // A detail takes whatever is left, so that the columns keep still as details come and go.
  const wanted = ({ kind, min, max, widest }: Column): number =>
    Math.min(max, Math.max(min, kind === 'detail' && widest > 0 ? width : widest));
  for (const column of all) column.width = wanted(column);
  const columns = all.filter((column) => column.width > 0);
  const find = (kind: ColumnKind): Column | undefined => columns.findLast((column) => column.kind === kind);
  const spare = (): number => width - widthOfAll(columns);

  const squeeze = (column: Column | undefined, to: number): void => {
    if (column) column.width = Math.min(column.width, Math.max(to, column.min));
  };
  const grow = (column: Column | undefined, most: number): void => {
    if (!column) return;
    const room = spare() - (column.width === 0 ? column.gap : 0);
    if (column.width === 0 && room < NARROWEST_DETAIL) return;
    column.width = Math.max(column.width, Math.min(most, wanted(column), column.width + room));
  };
  /** Drops columns of a kind, the last first, until `cells` are free. */
  const drop = (kind: ColumnKind, cells: number): void => {
    while (spare() < cells && columns.length > 1 && find(kind))
      columns.splice(columns.indexOf(find(kind) as Column), 1);
  };

  const name = find('name');
  squeeze(name, Math.min(USEFUL_NAME, Math.ceil(width * 0.55)));
  squeeze(find('bar'), NARROWEST_BAR);
  squeeze(find('fields'), 0);
  squeeze(find('detail'), 0);
  for (const kind of DROP_ORDER) drop(kind, 0);
  if (name && spare() < 0) name.width = Math.max(1, name.width + spare());

  // Figures give way to a name that would be cut. The bar does so only if that leaves the name whole.
  const forName = name ? Math.min(wholeNames, name.max) - name.width : 0;
  if (name && forName > 0) {
    let forWords = Math.min(lackedByWords(columns), LEAST_FOR_WORDS);
    for (const kind of DROP_ORDER) {
      if (kind !== 'bar' && !(kind === 'counts' && keepsCounts)) drop(kind, forName + forWords);
    }
    // Words that would not be shown beside the bar have no claim.
    if (spare() < Math.min(forWords, NARROWEST_DETAIL + 2)) forWords = 0;
    const bar = find('bar');
    if (bar && spare() + bar.width + bar.gap >= forName + forWords) drop('bar', forName + forWords);
    name.width += Math.min(forName, Math.max(0, spare() - forWords));
  }

  // Then they give way to a detail and to fields.
  const forWords = lackedByWords(columns);
  if (forWords > 0) {
    const bar = width >= WIDE_WINDOW ? find('bar') : undefined;
    const forBar = bar ? Math.max(0, Math.min(USEFUL_BAR, wanted(bar)) - bar.width) : 0;
    drop('rate', forWords + forBar);
    if (!keepsCounts) drop('counts', forWords + forBar);
    drop('eta', Math.min(forWords, LEAST_FOR_WORDS));
    for (const column of columns) if (neededFor(column) > column.width) grow(find(column.kind), neededFor(column));
    grow(bar, USEFUL_BAR);
  }

  squeeze(name, name?.widest ?? 0);
  grow(find('detail'), USEFUL_DETAIL);
  grow(name, Math.max(USEFUL_NAME, Math.ceil(width * 0.3)));
  for (const kind of ['bar', 'name', 'fields', 'detail'] as const) grow(find(kind), Infinity);
  return columns.filter((column) => column.width > 0);
}

function widthOfAll(columns: SizedColumn[]): number {
  return columns.reduce((used, { width, gap }) => (width > 0 && used > 0 ? used + gap : used) + width, 0);
}

function lackedByWords(columns: SizedColumn[]): number {
  let cells = 0;
  for (const column of columns) {
    const lacked = neededFor(column) - column.width;
    if (lacked > 0) cells += lacked + (column.width > 0 ? 0 : column.gap);
  }
  return cells;
}

/** The room that other columns give way to. */
function neededFor({ kind, max, widest }: SizedColumn): number {
  const isWords = (kind === 'detail' || kind === 'fields') && widest > 0;
  return isWords ? Math.min(max, Math.max(NARROWEST_DETAIL, Math.min(widest, MOST_FOR_WORDS))) : 0;
}
