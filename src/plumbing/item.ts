import type { Theme } from '../../themes/theme.ts';
import { boundedCache } from '../text/bounded-cache.ts';
import { invalidOption } from '../text/errors.ts';
import type { Align } from '../text/fit.ts';
import type { RowPart } from './layout.ts';

/** Cells, or a share of the whole width such as `'25%'`. */
export type Length = number | `${number}%`;

/** What an item can show. `null`, `undefined` and `''` leave it out. */
export type ItemValue = string | number | boolean | bigint | null | undefined;

/** Works out an item from the status or tracker. `width` is the most that it can show. */
export type ItemFunction<Values> = (values: Values, theme: Theme, width: number) => ItemValue;

/** One part of a gauge line, or one column of a tree. */
export interface Item<Values> {
  /** What to show: a built-in name, or in a gauge any key of the status or of the theme's `gauge.values`. */
  type?: string;
  /** What to show in place of a `type`. */
  value?: ItemValue | ItemFunction<Values>;
  /** What to show when there is no value. */
  default?: ItemValue | ItemFunction<Values>;
  /** The least number of spaces between this item and its neighbours. */
  kerning?: number;
  /** Both `minLength` and `maxLength`, where they are not given. */
  length?: Length;
  minLength?: Length;
  maxLength?: Length;
  align?: Align;
  /** Shown before and after the value, if there is one. They count towards the length. */
  pre?: string;
  post?: string;
}

/** The keys that hold what comes before and after an item of a type, and its own theme. */
export const relatedKeys: (type: string) => Record<'pre' | 'post' | 'theme', string> = boundedCache(
  256,
  (type: string) => {
    const capitalised = type.charAt(0).toUpperCase() + type.slice(1);
    return { pre: `pre${capitalised}`, post: `post${capitalised}`, theme: `${type}Theme` };
  },
);

/** Sets on `part` whatever the item says about its size and place. */
export function applyItem<Values>(part: RowPart, item: Item<Values>, width: number): RowPart {
  const { align, kerning, length, minLength, maxLength } = item;
  const both = cellsOf('length', length, width);
  const min = cellsOf('minLength', minLength, width);
  part.min = min ?? both;
  part.max = cellsOf('maxLength', maxLength, width) ?? (both === undefined ? undefined : Math.max(both, min ?? 0));
  if (kerning !== undefined) part.kerning = cellsOf('kerning', kerning, width);
  if (align !== undefined) {
    if (align !== 'left' && align !== 'right' && align !== 'center') {
      throw invalidOption('align', align, '"left", "right" or "center"');
    }
    part.align = align;
  }
  return part;
}

/** A length in cells. */
export function cellsOf(option: string, length: Length | undefined, width: number): number | undefined {
  if (length === undefined) return undefined;
  const cells =
    typeof length === 'string' && length.endsWith('%') ? (width * Number(length.slice(0, -1))) / 100 : length;
  if (typeof cells === 'number' && cells >= 0) return Math.round(cells);
  throw invalidOption(option, length, 'a number of cells or a share such as "25%"');
}
