/** A number of cells, or a share of the parent box such as `"50%"`. */
export type Width = number | `${number}%`;

/** What a component shows. */
export interface Drawing {
  /** At most `height` rows of at most `width` cells. */
  draw(width: number, height: number, place: Place): string[];
  /** `fill` takes the room that its parent has. `content` takes what is drawn, as `<Text>` does; `rigid` too, and never gives way. */
  width: Width | 'fill' | 'content' | 'rigid';
  /** The cells that it asks for in a box that is sized by its content and has no room for it. */
  ownWidth?(place: Place): number;
  /** Words need more room than a bar before they are of any use. */
  hasWords?: boolean;
  /** Whether it gives up rows when the window or its box is short. */
  isElastic?: boolean;
}

/** Where a drawing stands in the app. */
export interface Place {
  /** Whether it is part of a `<Text>`, which then does the measuring and wrapping. */
  readonly isInline: boolean;
  /** Whether that `<Text>` has a colour. */
  readonly isInColoredText: boolean;
  /** Whether it is inside `<Static>`, and so is painted once. */
  readonly isStatic: boolean;
  /** The cells and rows that it is drawn for, once it is laid out. */
  readonly width: number;
  readonly height: number;
  /** The text and styles of the component's children as they are rendered now, if they can be read. */
  readonly childrenText: string | undefined;
  /** Has the next layout draw it again. */
  markDirty(): void;
}

/** Enough for a name, a bar, a percentage and the time left. */
const ROW_WIDTH = 48;

export function ownWidthOf(drawing: Drawing, place: Place): number {
  return drawing.ownWidth?.(place) ?? ROW_WIDTH;
}

export function isPercentage(width: unknown): width is `${number}%` {
  return typeof width === 'string' && /^\d*\.?\d+%$/.test(width);
}

export function shareOf(cells: number, percentage: `${number}%`): number {
  return Math.max(0, Math.floor((cells * Number.parseFloat(percentage)) / 100));
}
