import type { DOMElement } from 'ink';
import { widthOf } from '../../src/plumbing/look.ts';
import { textWidth } from '../../src/text/width.ts';
import { ancestorsOf, isInRow, supplyText, swapRowsIn, type TextSupplier } from './ink-tree.ts';
import type { SlotElements } from './slot.tsx';

/** What a component shows. */
export interface Picture {
  /** At most `height` rows of at most `width` cells. */
  draw(width: number, height: number, surface: Surface): string[];
  /** `fill` takes what the box has. `content` takes what is drawn, as `<Text>` does; `rigid` too, and never gives way. */
  width: number | 'fill' | 'content' | 'rigid';
  /** Whether it gives up rows when the window or its box is short. */
  isElastic?: boolean;
}

/** What is asked for inside a box that grows: asking for all would squeeze the neighbours of that box. */
const MODEST_WIDTH = 20;
/** So high that a neighbour's share of the shrinking is lost in rounding. */
const GIVES_WAY_FIRST = 1e12;

/** The place of one picture in Ink's tree. It is drawn whenever Ink lays it out or paints it. */
export class Surface implements TextSupplier {
  readonly box: DOMElement;
  picture: Picture;
  /** The most rows that the window leaves it. */
  cap: number = Infinity;
  /** The rows that it asked for at the last layout. */
  rows = 0;
  /** While set, layout takes this for its height and draws nothing. */
  trialRows: number | undefined;
  /** Whether it has changed since Ink last painted it. */
  isStale = false;
  /** Whether the next layout will ask for its size. */
  isDirty = true;
  readonly #text: DOMElement;
  readonly #root: DOMElement;
  readonly #textOf: (rows: string[]) => string;
  #isGrown = false;
  #measuredWidth = 0;
  #shown: string | undefined;

  constructor({ box, text, root }: SlotElements, picture: Picture, isScreenReader: boolean) {
    this.box = box;
    this.picture = picture;
    this.#text = text;
    this.#root = root;
    // Ink transforms nothing for a screen reader.
    this.#textOf = isScreenReader ? (rows) => rows.join('\n') : swapRowsIn(box);
    supplyText(text, this);
  }

  /** Whether it is inside `<Static>`, and so is painted once. */
  get isStatic(): boolean {
    return [...ancestorsOf(this.box)].some((element) => element.internal_static);
  }

  markDirty(): void {
    if (!this.isDirty) this.#text.yogaNode?.markDirty();
    this.isDirty = true;
  }

  /** Sets its flex properties. Those work along the parent's direction, which only the finished tree tells. */
  arrange(): void {
    const { width, isElastic } = this.picture;
    const isRow = isInRow(this.box);
    const shrinkInRow = width === 'fill' ? GIVES_WAY_FIRST : Number(width === 'content');
    this.box.yogaNode?.setFlexGrow(Number(isRow && width === 'fill'));
    this.box.yogaNode?.setFlexShrink(isRow ? shrinkInRow : Number(isElastic === true));
    if (width === 'fill') confineRows(this.box);
    const isGrown = width === 'fill' && isInGrowingBox(this.box);
    // Hidden children are part of the picture, and may have rendered by themselves.
    if (isGrown !== this.#isGrown || this.box.childNodes.length > 1) this.markDirty();
    this.#isGrown = isGrown;
  }

  measure(offeredWidth: number): { width: number; height: number } {
    this.isDirty = false;
    if (this.trialRows !== undefined) return { width: this.#measuredWidth, height: this.trialRows };
    const offered = Number.isNaN(offeredWidth) ? this.#root.yogaNode?.getWidth().value : Math.max(0, offeredWidth);
    const room = this.#within(offered);
    const rows = this.picture.draw(room, this.cap, this);
    const isContent = this.picture.width === 'content' || this.picture.width === 'rigid';
    this.rows = rows.length;
    if (isContent) this.#measuredWidth = rows.reduce((widest, row) => Math.max(widest, textWidth(row)), 0);
    else this.#measuredWidth = this.#isGrown ? Math.min(room, MODEST_WIDTH) : room;
    return { width: this.#measuredWidth, height: this.rows };
  }

  paint(): string {
    const width = this.#width;
    const rows = this.picture.draw(width, this.cap, this);
    this.isStale = false;
    this.#shown = rows.join('\n');
    const height = this.box.yogaNode?.getComputedHeight() ?? 0;
    return this.#textOf(rows.length > height ? this.picture.draw(width, height, this).slice(0, height) : rows);
  }

  /** Draws it again. Returns whether it needs a paint, and marks it dirty if it needs a layout before that. */
  refresh(): boolean {
    const rows = this.picture.draw(this.#width, this.cap, this);
    const text = rows.join('\n');
    if (text === this.#shown) return false;
    this.#shown = text;
    this.isStale = true;
    if (rows.length !== this.rows) this.markDirty();
    return true;
  }

  get #width(): number {
    // Yoga rounds the width of a text up, into its neighbour, but that of a box to the nearest cell.
    return this.#within(this.box.yogaNode?.getComputedWidth());
  }

  #within(room: number | undefined): number {
    const { width } = this.picture;
    return Math.min(widthOf({ width: room }), typeof width === 'number' ? widthOf({ width }) : Infinity);
  }
}

function isInGrowingBox(box: DOMElement): boolean {
  for (const above of ancestorsOf(box)) {
    if (above.style.width !== undefined || above.internal_static) return false;
    if (isInRow(above) && above.style.flexGrow) return true;
  }
  return false;
}

/** A row that takes its width from its content, as in `<Static>`, overflows instead of shrinking unless it has a limit. */
function confineRows(box: DOMElement): void {
  for (const above of ancestorsOf(box)) {
    const { width, flexDirection } = above.style;
    if (width !== undefined) return;
    const isFreeRow = flexDirection?.startsWith('row') && !isInRow(above) && !('maxWidth' in above.style);
    if (isFreeRow) above.yogaNode?.setMaxWidthPercent(100);
  }
}
