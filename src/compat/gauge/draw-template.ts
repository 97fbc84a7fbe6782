// Draws a gauge template, by gauge's rules.

import { cellsOf, relatedKeys } from '../../plumbing/item.ts';
import { codedError } from '../../text/errors.ts';
import { fit, spaces, truncate } from '../../text/fit.ts';
import { textWidth } from '../../text/width.ts';
import { toText } from '../../tracker/inputs.ts';
import { baseTheme } from './base-theme.ts';
import { type Drawn, gapBefore, type Part, stretchParts } from './parts.ts';
import { statusText, themeText } from './theme-text.ts';
import type { ClassicItem, ClassicStatus, ClassicTemplate, ClassicTheme, ItemFunction, Length } from './types.ts';

/** One line of at most `width` cells, without spaces at its ends. */
export function drawTemplate(
  template: ClassicTemplate,
  status: ClassicStatus,
  theme: ClassicTheme,
  width: number,
): string {
  const parts: Part[] = [];
  for (let index = 0; index < template.length; index++) {
    const entry = template[index] as ClassicTemplate[number];
    const item = typeof entry === 'object' && entry !== null ? entry : { value: entry ?? '' };
    const part = itemPart(item, index === 0, index === template.length - 1, status, theme, width);
    if (part) parts.push(part);
  }
  return drawParts(parts, width, false).trim();
}

function itemPart(
  item: ClassicItem,
  isFirst: boolean,
  isLast: boolean,
  status: ClassicStatus,
  theme: ClassicTheme,
  width: number,
): Part | undefined {
  const { type } = item;
  let value: unknown = item.value;
  let isFromStatus = false;
  if (value == null) {
    isFromStatus = type !== undefined && type in status;
    if (isFromStatus) value = status[type as string];
    else if (type !== undefined && type in theme) value = theme[type];
    else if (item.default != null) value = item.default;
    else throw missingValue(item, status);
  }
  if (value == null || value === '') return undefined;

  const keys = typeof type === 'string' ? relatedKeys(type) : undefined;
  const content = contentOf(value, isFromStatus, keys?.theme, status, theme);
  // Only a string is as long as itself; a number stretches as a function does.
  const own = typeof value === 'string' ? (content as Drawn).width : undefined;
  const pre = keys && (status[keys.pre] ?? theme[keys.pre]);
  const post = keys && (status[keys.post] ?? theme[keys.post]);
  if (!pre && !post) return sized(partOf(content, own, item, isFirst, isLast), item, width);

  // The item and its surroundings are a template of their own, so its kerning applies inside as well.
  const inner = [partOf(content, own, item, !pre, !post)];
  if (pre) inner.unshift(edgePart(pre, true, status, theme));
  if (post) inner.push(edgePart(post, false, status, theme));
  const whole = (cells: number): Drawn => ({ text: drawParts(inner, cells, true), width: cells });
  return sized(partOf(whole, undefined, item, isFirst, isLast), item, width);
}

function edgePart(value: unknown, isFirst: boolean, status: ClassicStatus, theme: ClassicTheme): Part {
  const content = contentOf(value, false, undefined, status, theme);
  return partOf(content, typeof value === 'string' ? (content as Drawn).width : undefined, PLAIN, isFirst, !isFirst);
}

const PLAIN: ClassicItem = {};

function contentOf(
  value: unknown,
  isFromStatus: boolean,
  themeKey: string | undefined,
  status: ClassicStatus,
  theme: ClassicTheme,
): Part['content'] {
  if (typeof value !== 'function') return isFromStatus ? statusText(toText(value)) : themeText(toText(value));
  const alias = themeKey === 'progressbarTheme' ? theme.progressBarTheme : undefined;
  const ownTheme = (themeKey && (status[themeKey] || alias || theme[themeKey])) || theme;
  // The stock functions read only the status, and are spared the merge.
  const isStock = value === baseTheme.progressbar || value === baseTheme.activityIndicator;
  return (cells) => {
    const values = isStock ? status : Object.assign(Object.create(theme), status);
    return themeText(toText((value as ItemFunction)(values, ownTheme as ClassicTheme, cells)));
  };
}

function partOf(
  content: Part['content'],
  cells: number | undefined,
  item: ClassicItem,
  isFirst: boolean,
  isLast: boolean,
): Part {
  const kerning = count(item.kerning);
  const align = item.align === 'right' ? 'right' : item.align === 'center' ? 'center' : 'left';
  const padRight = kerning > 0 && !isLast ? kerning : count(item.padRight);
  return { content, cells, min: 0, max: 0, align, kerning, padLeft: count(item.padLeft), padRight, isFirst, gap: 0 };
}

function count(spaces: number | undefined): number {
  return spaces !== undefined && spaces > 0 ? Math.round(spaces) : 0;
}

function sized(part: Part, { length, minLength, maxLength }: ClassicItem, width: number): Part {
  if (length != null) part.cells = lengthOf('length', length, width);
  else if (minLength != null || maxLength != null) {
    part.cells = undefined;
    part.min = lengthOf('minLength', minLength ?? 0, width);
    part.max = lengthOf('maxLength', maxLength ?? 0, width);
  }
  return part;
}

function lengthOf(option: string, length: Length, width: number): number {
  // Dividing first, as gauge does, decides which way a half cell is rounded.
  const isShare = typeof length === 'string' && length.endsWith('%');
  return cellsOf(option, isShare ? width * (Number(length.slice(0, -1)) / 100) : Number(length), width) as number;
}

function drawParts(parts: readonly Part[], width: number, isInner: boolean): string {
  stretchParts(parts, width);
  let row = '';
  /** Where the last part ends, and where the text does: spaces are written only once something follows them. */
  let used = 0;
  let written = 0;
  let given = 0;
  for (const part of parts) {
    const { content, align } = part;
    const cells = part.cells as number;
    let drawn = typeof content === 'function' ? content(cells) : content;
    // A function with nothing to say gives up its place.
    if (drawn.text === '' && drawn !== content) continue;
    if (align === 'center') drawn = measured(truncate(drawn.text, cells).trim());
    used += given + gapBefore(part, given) + cells;
    given = part.padRight;
    if (drawn.text === '') continue;
    if (drawn.width > cells) drawn = measured(truncate(drawn.text, cells));
    const end = used - Math.ceil((cells - drawn.width) * SHARE_AFTER[align]);
    row += spaces(end - drawn.width - written) + drawn.text;
    written = end;
  }
  // An inner row fills its cells, whatever the alignment around it.
  if (isInner) row += spaces(Math.max(used, width) - written);
  // gauge cuts the finished line, so an item keeps its size when the window is too narrow for it.
  return used <= width ? row : fit(row, width);
}

/** Of the cells that a text leaves empty. */
const SHARE_AFTER = { left: 1, center: 0.5, right: 0 };

function measured(text: string): Drawn {
  return { text, width: textWidth(text) };
}

function missingValue(item: ClassicItem, status: ClassicStatus): Error {
  const message = `Missing template value "${item.type}". Pass it to show(), or give the item a default.`;
  return Object.assign(codedError('EGAUGE', message), { template: item, values: status });
}
