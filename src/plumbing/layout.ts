// The one layout engine: gauge lines and tree rows are both a list of parts.
import { type Align, fit, pad, spaces, truncate } from '../text/fit.ts';
import { textWidth } from '../text/width.ts';
import { cutPath } from './cut-path.ts';

export interface RowPart {
  /** Safe text; or a function of the width it gets, which then stretches from `min` to `max` over spare room. */
  content: string | ((width: number) => string);
  /** The width of a text, if the caller knows it already. */
  ownWidth?: number;
  /** Whether the function always fills its width exactly, which saves measuring. */
  isExact?: boolean;
  min?: number;
  max?: number;
  align?: Align;
  /** The least number of spaces between this part and its neighbours. */
  kerning?: number;
  /** The least number of spaces before it, even at the start of the row. */
  indent?: number;
  /** Styles the content after it is cut. */
  paint?: (text: string) => string;
  /** Marks a cut. */
  ellipsis?: string;
  /** Marks a cut in the middle of a path, which keeps its file name. Without it, a path is cut like any text. */
  pathEllipsis?: string;
}

/**
 * Lays parts out on a row of at most `width` cells, without trailing spaces. When room runs out, the last lose it.
 * `drawn` is given each part as it stands in the row.
 */
export function layoutRow(parts: readonly RowPart[], width: number, drawn?: string[]): string {
  const gaps = new Array<number>(parts.length);
  const widths = new Array<number>(parts.length);
  const ownWidths = new Array<number>(parts.length);
  const stretching: number[] = [];
  let spare = width;
  let kerningBefore = 0;
  for (let index = 0; index < parts.length; index++) {
    const { content, ownWidth, min = 0, max = Infinity, kerning = 0, indent = 0 } = parts[index] as RowPart;
    const gap = Math.min(spare, Math.max(indent, index === 0 ? 0 : Math.max(kerning, kerningBefore)));
    kerningBefore = kerning;
    const own = typeof content === 'string' ? (ownWidth ?? textWidth(content)) : 0;
    const given = Math.min(spare - gap, max, Math.max(min, own));
    if (typeof content !== 'string' && given < max) stretching.push(index);
    gaps[index] = gap;
    widths[index] = given;
    ownWidths[index] = own;
    spare -= gap + given;
  }
  if (stretching.length > 0) shareOut(spare, stretching, parts, widths);

  let row = '';
  // Spaces are written only once something follows them.
  let owed = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as RowPart;
    const room = widths[index] as number;
    let text = typeof part.content === 'string' ? part.content : room > 0 ? part.content(room) : '';
    let used = typeof part.content === 'string' ? (ownWidths[index] as number) : part.isExact ? room : textWidth(text);
    if (used > room) {
      text = (part.pathEllipsis && cutPath(text, room, part.pathEllipsis)) || truncate(text, room, part.ellipsis);
      used = textWidth(text);
    }
    drawn?.push(part.paint && text ? part.paint(text) : text);
    owed += gaps[index] as number;
    if (used === 0) {
      owed += room;
      continue;
    }
    const before = part.align === 'right' ? room - used : part.align === 'center' ? (room - used) >> 1 : 0;
    row += spaces(owed + before) + (part.paint ? part.paint(text) : text);
    owed = room - used - before;
  }
  return row;
}

/** Puts `pre` and `post` around a part's content, inside its length. */
export function surround(part: RowPart, pre: string, post: string): RowPart {
  if (pre === '' && post === '') return part;
  const { content, paint = String, ellipsis, pathEllipsis, align, min, max, kerning, indent } = part;
  const ends = textWidth(pre) + textWidth(post);
  if (typeof content === 'string') {
    const ownWidth = ends + (part.ownWidth ?? textWidth(content));
    return { content: pre + paint(content) + post, ownWidth, min, max, align, kerning, indent, ellipsis, pathEllipsis };
  }
  const inside = (room: number): string =>
    part.isExact ? paint(content(room)) : pad(paint(truncate(content(room), room, ellipsis)), room, align);
  const whole = (width: number): string => (width > ends ? pre + inside(width - ends) + post : fit(pre + post, width));
  return { content: whole, isExact: true, min, max, kerning, indent };
}

/** Shares spare cells evenly; what a part cannot take goes to the others. */
function shareOut(cells: number, stretching: number[], parts: readonly RowPart[], widths: number[]): void {
  let spare = cells;
  for (let open = stretching; spare > 0 && open.length > 0; ) {
    const share = Math.max(1, Math.round(spare / open.length));
    open = open.filter((index) => {
      const room = (parts[index]?.max ?? Infinity) - (widths[index] as number);
      const taken = Math.min(share, room, spare);
      widths[index] = (widths[index] as number) + taken;
      spare -= taken;
      return taken < room;
    });
  }
}
