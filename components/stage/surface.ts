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
  /** Whether it has words, for which it asks some room even when it fills. */
  hasWords?: boolean;
}

/** Neighbours have to leave about this much to words, or give way. */
const ROOM_FOR_WORDS = 16;

/** The place of one picture in Ink's tree. It is drawn whenever Ink lays it out or paints it. */
export class Surface implements TextSupplier {
  readonly box: DOMElement;
  /** Whether it is part of a `<Text>`, which then does the measuring and wrapping. */
  readonly isInline: boolean;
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
  #shown: string | undefined;

  constructor({ box, text, root }: SlotElements, picture: Picture, isScreenReader: boolean) {
    this.box = box;
    this.picture = picture;
    this.isInline = !text.yogaNode;
    this.#text = text;
    this.#root = root;
    // Ink transforms nothing for a screen reader.
    this.#textOf = isScreenReader || this.isInline ? (rows) => rows.join('\n') : swapRowsIn(box);
    supplyText(text, this);
  }

  /** Whether it is inside `<Static>`, and so is painted once. */
  get isStatic(): boolean {
    return [...ancestorsOf(this.box)].some((element) => element.internal_static);
  }

  markDirty(): void {
    const measured = this.isInline ? [...ancestorsOf(this.box)].find(({ yogaNode }) => yogaNode) : this.#text;
    if (!this.isDirty) measured?.yogaNode?.markDirty();
    this.isDirty = true;
  }

  /** Shrinking works along the parent's direction, which only the finished tree tells. */
  arrange(): void {
    const { width, isElastic = false } = this.picture;
    this.box.yogaNode?.setFlexShrink(Number(isInRow(this.box) ? width === 'fill' || width === 'content' : isElastic));
    // Hidden children are part of the picture, and may have rendered by themselves.
    if (this.box.childNodes.length > 1) this.markDirty();
  }

  measure(offeredWidth: number, isExact: boolean): { width: number; height: number } {
    const { width, hasWords } = this.picture;
    this.isDirty = false;
    const offered = Number.isNaN(offeredWidth) ? this.#root.yogaNode?.getWidth().value : Math.max(0, offeredWidth);
    let room = this.#within(offered);
    if (width === 'fill' && !isExact) room = Math.min(room, hasWords ? ROOM_FOR_WORDS : 0);
    if (this.trialRows !== undefined) return { width: room, height: this.trialRows };
    const rows = this.picture.draw(room, this.cap, this);
    this.rows = rows.length;
    if (width === 'content' || width === 'rigid') room = Math.max(0, ...rows.map(textWidth));
    return { width: room, height: this.rows };
  }

  paint(): string {
    const { width } = this;
    const rows = this.picture.draw(width, this.cap, this);
    this.isStale = false;
    this.#shown = rows.join('\n');
    // The `<Text>` around it is measured by painting it.
    if (this.isInline) this.isDirty = false;
    const height = this.#boxHeight;
    return this.#textOf(rows.length > height ? this.picture.draw(width, height, this).slice(0, height) : rows);
  }

  /** Draws it again. Returns whether it needs a paint, and marks it dirty if it needs a layout before that. */
  refresh(): boolean {
    const rows = this.picture.draw(this.width, this.cap, this);
    const text = rows.join('\n');
    if (text === this.#shown) return false;
    this.#shown = text;
    this.isStale = true;
    if (rows.length !== this.rows && !this.isInline) this.markDirty();
    return true;
  }

  /** The cells that it has, once it is laid out. */
  get width(): number {
    // Yoga rounds the width of a text up, into its neighbour, but that of a box to the nearest cell.
    return this.#within(this.box.yogaNode?.getComputedWidth() ?? Infinity);
  }

  /** The height that it is drawn for, once it is laid out. */
  get height(): number {
    return this.rows > this.#boxHeight ? this.#boxHeight : this.cap;
  }

  get #boxHeight(): number {
    return this.box.yogaNode?.getComputedHeight() ?? 1;
  }

  #within(room: number | undefined): number {
    const { width } = this.picture;
    return Math.min(widthOf({ width: room }), typeof width === 'number' ? widthOf({ width }) : Infinity);
  }
}
