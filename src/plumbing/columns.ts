import { boundedCache } from '../text/bounded-cache.ts';
import { refuseElement } from '../text/elements.ts';
import { invalidOption, unknownName } from '../text/errors.ts';
import type { Align } from '../text/fit.ts';
import { formatProgress, type Unit } from '../text/format.ts';
import { textWidth } from '../text/width.ts';
import { fractionToShow, totalToShow } from '../tracker/shown-figures.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';
import {
  countsText,
  elapsedText,
  etaText,
  fieldsText,
  hasCounts,
  outcomeText,
  percentText,
  rateText,
} from './figures.ts';
import { applyItem, type Item, type ItemFunction } from './item.ts';
import type { Look } from './look.ts';

export const COLUMN_NAMES = ['name', 'bar', 'percent', 'counts', 'rate', 'elapsed', 'eta', 'fields', 'detail'] as const;
export type ColumnName = (typeof COLUMN_NAMES)[number];

/** A built-in column, a function of the row's tracker, or either with a length, alignment and so on. */
export type Column = ColumnName | ItemFunction<TrackerView> | Item<TrackerView>;

export const DEFAULT_COLUMNS: readonly Column[] = COLUMN_NAMES.filter((name) => name !== 'elapsed');

interface TextColumn {
  text(task: Partial<TrackerView>): string;
  /** The widest that this row's text will get, so that the column keeps still as the numbers change. */
  reserve?(task: TrackerView): number;
  style: keyof Look['paint'];
  align: Align;
}

const FIGURE = { style: 'figures', align: 'right' } as const;

export const TEXT_COLUMNS: Record<Exclude<ColumnName, 'name' | 'bar'>, TextColumn> = {
  percent: { ...FIGURE, text: percentText, reserve: (task) => widthIfSized(task, '100%'), style: 'percent' },
  counts: { ...FIGURE, text: countsText, reserve: widestCounts },
  rate: { ...FIGURE, text: rateText, reserve: widestRate },
  elapsed: { ...FIGURE, text: elapsedText, reserve: () => '59m 59s'.length },
  eta: { ...FIGURE, text: etaText, reserve: (task) => widthIfSized(task, '9m59s left') },
  fields: { ...FIGURE, text: fieldsText, align: 'left' },
  detail: {
    style: 'detail',
    align: 'left',
    text: (task) => (task.state && isEnded(task.state) ? outcomeText(task as TrackerView) : (task.detail ?? '')),
  },
};

/** Each column as an item. Throws for one that is no column. */
export function columnItems(columns: readonly Column[]): Item<TrackerView>[] {
  if (!Array.isArray(columns)) throw invalidOption('columns', columns, 'a list of column names, functions or items');
  return columns.map((column: Column) => {
    refuseElement(column, 'column');
    const item: Item<TrackerView> =
      typeof column === 'function' ? { value: column } : typeof column === 'object' ? column : { type: column };
    if (item?.value === undefined && !COLUMN_NAMES.includes(item?.type as ColumnName)) {
      throw unknownName('ERR_UNKNOWN_COLUMN', 'column', item?.type, COLUMN_NAMES);
    }
    refuseElement(item.value, 'column');
    applyItem({ content: '' }, item, 0);
    return item;
  });
}

function widthIfSized(task: TrackerView, widest: string): number {
  return fractionToShow(task) === undefined ? 0 : widest.length;
}

function countsBytes({ unit }: Partial<TrackerView>): boolean {
  return unit === 'bytes' || unit === 'bytes-iec';
}

function widestCounts(task: TrackerView): number {
  return hasCounts(task) ? countsWidths(task.unit)(totalToShow(task)) : 0;
}

const countsWidths = boundedCache(16, (unit: Unit | undefined) =>
  boundedCache(256, (total: number | undefined) => {
    const widest = countsBytes({ unit }) ? (total ?? 999_000) : Math.min(total ?? Infinity, 999_000);
    return textWidth(formatProgress(widest, total, unit));
  }),
);

function widestRate(task: TrackerView): number {
  if (!hasCounts(task)) return 0;
  return (task.unit === 'bytes' ? '999.9 kB/s' : countsBytes(task) ? '1023.9 KiB/s' : '999.9k/s').length;
}
