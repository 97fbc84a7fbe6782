import type { DOMElement } from 'ink';
import { widthOf } from '../../src/plumbing/look.ts';
import { textWidth } from '../../src/text/width.ts';
import { type Drawing, isPercentage, type Place, shareOf } from '../rows/drawing.ts';
import { ancestorsOf, isInRow, supplyText, textInside } from './elements.ts';
import { cellsBeforeText } from './fit-width.ts';
import type { Elements } from './locate.tsx';

// Yoga's numbers. Yoga is Ink's dependency, and not ours to import.
const MEASURE_EXACTLY = 1;
const ALIGN_AUTO = 0;
const ALIGN_STRETCH = 4;

const FOREGROUND_CODE = /\[(3[0-8]|9[0-7])[;m]/;

interface Assumed {
  /** The most rows that the window leaves it. */
  maxRows: number;
  /** The height that layout takes it to have, while limits are tried without drawing. */
  trialRows?: number | undefined;
  /** The cells that a drawing that fills asks of a box that is sized by its content. */
  askedWidth: number;
  /** Yoga can stretch a box without asking for its height again, so the height is worked out for the width that it got. */
  expectedWidth?: number;
}

/** The box and text of one drawing in Ink's tree. It is drawn whenever Ink lays it out or paints it. */
export class RowsNode implements Place {
  readonly box: DOMElement;
  readonly isInline: boolean;
  readonly isStatic: boolean;
  drawing: Drawing;
  /** Whether it has changed since Ink last painted it. */
  isStale = false;
  /** Whether the next layout will ask for its size. */
  isDirty = true;
  /** The rows that it had when it was last drawn for a layout. */
  rowCount = 0;
  /** What `refresh` drew, for the layout and paint that follow it at once. A later paint must draw afresh. */
  fresh: { width: number; height: number; rows: string[] } | undefined;
  readonly #text: DOMElement;
  readonly #root: DOMElement;
  /** Ink transforms nothing for a screen reader. */
  readonly #canSwap: boolean;
  readonly #assumed: Assumed = { maxRows: Infinity, askedWidth: 0 };
  #knownAncestors: DOMElement[] = [];
  #shown: string | undefined;
  #swapped: string[] | undefined;

  constructor({ box, text, root, isStatic }: Elements, drawing: Drawing, isScreenReader: boolean) {
    this.box = box;
    this.drawing = drawing;
    this.#text = text;
    this.#root = root;
    this.isStatic = isStatic;
    this.isInline = !text.yogaNode;
    this.#canSwap = !this.isInline && !isScreenReader && text.internal_transform !== undefined;
    supplyText(text, () => this.#paint());
    text.yogaNode?.setMeasureFunc((width, mode) => this.#measure(width, mode === MEASURE_EXACTLY));
    if (this.#canSwap) box.internal_transform = (line, index) => this.#swapped?.[index] ?? line;
  }

  get isInColoredText(): boolean {
    const isColored = (text: DOMElement): boolean => FOREGROUND_CODE.test(text.internal_transform?.('x', 0) ?? '');
    return this.isInline && this.#ancestors.some(isColored);
  }

  get childrenText(): string | undefined {
    return this.box.childNodes[1] && textInside(this.box.childNodes[1] as DOMElement);
  }

  get width(): number {
    // Yoga rounds the width of a text up, into its neighbour, but that of a box to the nearest cell.
    const width = this.#within(this.box.yogaNode?.getComputedWidth() ?? Infinity);
    return this.drawing.width === 'content' ? Math.min(width, cellsBeforeText(this.box)) : width;
  }

  get height(): number {
    return this.isShrunk ? this.#boxHeight : this.#assumed.maxRows;
  }

  get isShrunk(): boolean {
    return this.#boxHeight < (this.#assumed.trialRows ?? this.rowCount);
  }

  /** Whether its width comes from its parent's, as all that is left or as a percentage. */
  get fills(): boolean {
    return !this.isInline && (this.drawing.width === 'fill' || isPercentage(this.drawing.width));
  }

  markDirty(): void {
    const measured = this.isInline ? this.#ancestors.find(({ yogaNode }) => yogaNode) : this.#text;
    if (!this.isDirty) measured?.yogaNode?.markDirty();
    this.isDirty = true;
  }

  /** Growing and shrinking work along the parent's direction, which no prop can know. */
  followParent(): void {
    const { width, isElastic = false } = this.drawing;
    const isRow = isInRow(this.box);
    const { yogaNode } = this.box;
    yogaNode?.setFlexShrink(Number(isRow ? typeof width !== 'number' && width !== 'rigid' : isElastic));
    yogaNode?.setFlexGrow(Number(isRow && width === 'fill'));
    yogaNode?.setAlignSelf(!isRow && width === 'fill' ? ALIGN_STRETCH : ALIGN_AUTO);
    yogaNode?.setWidthAuto();
    // Hidden children are part of the drawing, and may have rendered by themselves.
    if (this.box.childNodes.length > 1) this.markDirty();
  }

  /** Changes what the next layout takes for granted. */
  assume(changes: Partial<Assumed>): void {
    if (Object.entries(changes).some(([name, value]) => value !== Reflect.get(this.#assumed, name))) this.markDirty();
    Object.assign(this.#assumed, changes);
  }

  /** Draws it again. Returns whether it needs a paint, and marks it dirty if it needs a layout before that. */
  refresh(): boolean {
    const { width } = this;
    const rows = this.#draw(width, this.#assumed.maxRows);
    const text = rows.join('\n');
    if (text === this.#shown) return false;
    this.fresh = { width, height: this.#assumed.maxRows, rows };
    const hasNewWidth = this.drawing.width === 'rigid' && textWidth(text) !== textWidth(this.#shown ?? '');
    if (hasNewWidth || (rows.length !== this.rowCount && !this.isInline)) this.markDirty();
    this.#shown = text;
    this.isStale = true;
    return true;
  }

  #draw(width: number, height: number): string[] {
    const { fresh } = this;
    return fresh?.width === width && fresh.height === height ? fresh.rows : this.drawing.draw(width, height, this);
  }

  /** The offered width is `NaN` where there is no limit, and unless it is exact only a limit. */
  #measure(offeredWidth: number, isExact: boolean): { width: number; height: number } {
    const { width } = this.drawing;
    this.isDirty = false;
    const limit = Number.isNaN(offeredWidth) ? this.#root.yogaNode?.getWidth().value : Math.max(0, offeredWidth);
    const room = this.#within(limit);
    const isOpen = this.fills && !isExact;
    const asked = isOpen ? Math.min(room, this.#assumed.askedWidth) : room;
    if (this.#assumed.trialRows !== undefined) return { width: asked, height: this.#assumed.trialRows };
    const rows = this.#draw((isOpen && this.#assumed.expectedWidth) || room, this.#assumed.maxRows);
    this.rowCount = rows.length;
    const isSizedByRows = width === 'content' || width === 'rigid';
    return { width: isSizedByRows ? Math.max(0, ...rows.map(textWidth)) : asked, height: rows.length };
  }

  #paint(): string {
    const { width } = this;
    const height = this.#boxHeight;
    let rows = this.#draw(width, this.#assumed.maxRows);
    this.isStale = false;
    this.#shown = rows.join('\n');
    // The `<Text>` around it is measured by painting it.
    if (this.isInline) this.isDirty = false;
    if (rows.length > height) rows = this.#draw(width, height).slice(0, height);
    // Ink is given a mark for each row, which the box swaps for the row. It then does not sanitise and measure what is
    // already safe and fitted, which is a third of a frame's cost.
    this.#swapped = this.#needsRealText ? undefined : rows;
    return (this.#swapped?.map((row) => row && '.') ?? rows).join('\n');
  }

  /** Clipping and backgrounds work on the text before the swap. */
  get #needsRealText(): boolean {
    const worksOnText = ({ style }: DOMElement) =>
      style.overflowX === 'hidden' || style.overflowY === 'hidden' || style.backgroundColor;
    return !this.#canSwap || this.#ancestors.some(worksOnText);
  }

  /** React puts an element in its place only after it has mounted, and from then on never gives it another parent. */
  get #ancestors(): DOMElement[] {
    if (this.#knownAncestors.at(-1) !== this.#root) this.#knownAncestors = ancestorsOf(this.box);
    return this.#knownAncestors;
  }

  get #boxHeight(): number {
    return this.box.yogaNode?.getComputedHeight() ?? 1;
  }

  #within(room: number | undefined): number {
    const { width } = this.drawing;
    // A text has no width of its own to take a share of, so there it is a share of the window.
    if (this.isInline && isPercentage(width)) return shareOf(this.#root.yogaNode?.getWidth().value ?? 0, width);
    return Math.min(widthOf({ width: room }), typeof width === 'number' ? widthOf({ width }) : Infinity);
  }
}
