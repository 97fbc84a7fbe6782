/** What a gauge shows: these, and any other key that its template names. */
export interface ClassicStatus {
  section?: string;
  subsection?: string;
  /** 0 to 1. */
  completed?: number;
  /** How many steps the spinner has turned. */
  spun?: number;
  [key: string]: unknown;
}

// A method's parameters are compared loosely, which lets a function name the shape of its own sub-theme.
/** Works out an item from the status, the item's own theme (or else the whole theme) and the cells that it gets. */
export type ItemFunction = {
  draw(values: ClassicStatus, theme: Record<string, unknown>, width: number): unknown;
}['draw'];

export type ItemValue = string | number | boolean | ItemFunction | null | undefined;

/** Cells, or a share of the whole width such as `'25%'`. */
export type Length = number | string;

export interface ClassicItem {
  /** A key of the status or of the theme. */
  type?: string;
  /** What to show in place of a `type`. */
  value?: ItemValue;
  /** What to show when neither the status nor the theme has the key. */
  default?: ItemValue;
  /** The least number of spaces between this item and its neighbours. */
  kerning?: number;
  /** Wins over `minLength` and `maxLength`. */
  length?: Length;
  minLength?: Length;
  maxLength?: Length;
  align?: 'left' | 'right' | 'center' | (string & {});
  padLeft?: number;
  padRight?: number;
}

export type ClassicTemplate = readonly (string | ClassicItem)[];

export interface BarTheme {
  preComplete?: string;
  complete?: string;
  postComplete?: string;
  preRemaining?: string;
  remaining?: string;
  postRemaining?: string;
}

/** Values for a template. For a type `x`, `preX` and `postX` surround it and `xTheme` is passed to its function. */
export interface ClassicTheme {
  progressbar?: ItemValue;
  activityIndicator?: ItemValue;
  preProgressbar?: string;
  postProgressbar?: string;
  progressbarTheme?: BarTheme;
  /** Another spelling of `progressbarTheme`. */
  progressBarTheme?: BarTheme;
  /** The spinner's steps: the characters of a string, or a list. */
  activityIndicatorTheme?: string | readonly string[];
  preSubsection?: string;
  [key: string]: ItemValue | object;
}

/** Picks a default from a theme set. */
export interface ClassicSelector {
  hasUnicode?: boolean;
  hasColor?: boolean;
  platform?: string;
}
