// The one layout engine: gauge lines and tree rows are both a list of slots.
import { type Align, fit, pad, spaces, truncate } from '../text/fit.ts';
import { textWidth } from '../text/width.ts';
import { cutPath } from './cut-path.ts';

export interface Slot {
  /** Safe text; or a function of the width it gets, which then stretches from `min` to `max` over spare room. */
  content: string | ((width: number) => string);
  /** The width of a text, if the caller knows it already. */
  ownWidth?: number;
  /** Whether the function always fills its width exactly, which saves measuring. */
  isExact?: boolean;
  /** Writes the content, and the spaces before it, even if it takes no cells, as a style opened for later slots does. */
  isKept?: boolean;
  min?: number;
  max?: number;
  align?: Align;
  /** The least number of spaces between this slot and its neighbours. */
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

/** Lays slots out on a row of at most `width` cells, without trailing spaces. When room runs out, the last lose it. */
export function layoutRow(slots: readonly Slot[], width: number): string {
  const gaps = new Array<number>(slots.length);
  const widths = new Array<number>(slots.length);
  const ownWidths = new Array<number>(slots.length);
  const stretching: number[] = [];
  let spare = width;
  let kerningBefore = 0;
  for (let index = 0; index < slots.length; index++) {
    const { content, ownWidth, min = 0, max = Infinity, kerning = 0, indent = 0 } = slots[index] as Slot;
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
  if (stretching.length > 0) shareOut(spare, stretching, slots, widths);

  let row = '';
  // Spaces are written only once something follows them.
  let owed = 0;
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index] as Slot;
    const room = widths[index] as number;
    let text = typeof slot.content === 'string' ? slot.content : room > 0 ? slot.content(room) : '';
    let used = typeof slot.content === 'string' ? (ownWidths[index] as number) : slot.isExact ? room : textWidth(text);
    if (used > room) {
      text = (slot.pathEllipsis && cutPath(text, room, slot.pathEllipsis)) || truncate(text, room, slot.ellipsis);
      used = textWidth(text);
    }
    owed += gaps[index] as number;
    if (used === 0 && !slot.isKept) {
      owed += room;
      continue;
    }
    const before = slot.align === 'right' ? room - used : slot.align === 'center' ? (room - used) >> 1 : 0;
    row += spaces(owed + before) + (slot.paint ? slot.paint(text) : text);
    owed = room - used - before;
  }
  return row;
}

/** Puts `pre` and `post` around a slot's content, inside its length. */
export function surround(slot: Slot, pre: string, post: string): Slot {
  if (pre === '' && post === '') return slot;
  const { content, paint = String, ellipsis, pathEllipsis, align, min, max, kerning, indent } = slot;
  const ends = textWidth(pre) + textWidth(post);
  if (typeof content === 'string') {
    const ownWidth = ends + (slot.ownWidth ?? textWidth(content));
    return { content: pre + paint(content) + post, ownWidth, min, max, align, kerning, indent, ellipsis, pathEllipsis };
  }
  const inside = (room: number): string =>
    slot.isExact ? paint(content(room)) : pad(paint(truncate(content(room), room, ellipsis)), room, align);
  const whole = (width: number): string => (width > ends ? pre + inside(width - ends) + post : fit(pre + post, width));
  return { content: whole, isExact: true, min, max, kerning, indent };
}

/** Shares spare cells evenly; what a slot cannot take goes to the others. */
function shareOut(cells: number, stretching: number[], slots: readonly Slot[], widths: number[]): void {
  let spare = cells;
  for (let open = stretching; spare > 0 && open.length > 0; ) {
    const share = Math.max(1, Math.round(spare / open.length));
    open = open.filter((index) => {
      const room = (slots[index]?.max ?? Infinity) - (widths[index] as number);
      const taken = Math.min(share, room, spare);
      widths[index] = (widths[index] as number) + taken;
      spare -= taken;
      return taken < room;
    });
  }
}
