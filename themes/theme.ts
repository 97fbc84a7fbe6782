import type { SpinnerName } from 'cli-spinners';
import type { StyleSpec } from '../src/style/paint.ts';

/** The name of one of cli-spinners, or frames of your own. The interval is in milliseconds, by default 80. */
export type SpinnerSpec = SpinnerName | readonly string[] | { frames: readonly string[]; interval?: number };

/** Apart from the two ends, each glyph of a bar is one cell wide. */
export interface BarGlyphs {
  left: string;
  right: string;
  done: string;
  /** A cell that is partly done, from least to most. */
  partial: readonly string[];
  remaining: string;
  failed: string;
  /** Counts as done, and should look it. */
  skipped: string;
  /** Work that will not be done. Default: as `skipped`. */
  cancelled?: string;
}

export interface Glyphs {
  spinner: SpinnerSpec;
  /** A running tracker shows the spinner. */
  states: Record<'pending' | 'paused' | 'succeeded' | 'warned' | 'failed' | 'skipped' | 'cancelled', string>;
  bar: BarGlyphs;
  /** The guides of a tree, all of one width, and the mark before a line of output. */
  tree: { branch: string; last: string; through: string; output: string };
  ellipsis: string;
  /** Between a gauge's section and subsection. */
  separator: string;
}

/** The styles of the parts of a row. */
export interface RowStyles {
  name: StyleSpec;
  /** The name of a root. */
  title: StyleSpec;
  percent: StyleSpec;
  /** Counts, rates and times. */
  figures: StyleSpec;
  detail: StyleSpec;
  guide: StyleSpec;
  output: StyleSpec;
}

export interface BarStyles {
  done: StyleSpec;
  /** The whole bar at 100%. */
  complete: StyleSpec;
  paused: StyleSpec;
  remaining: StyleSpec;
  failed: StyleSpec;
  skipped: StyleSpec;
}

/** The mark that starts a log line. */
export interface Badge {
  text: string;
  style: StyleSpec;
}

export interface LogTheme {
  levels: Record<string, Badge>;
  heading: StyleSpec;
  prefix: StyleSpec;
  label: StyleSpec;
  /** Timestamps, time since the last line, and the caller. */
  aside: StyleSpec;
  /** Shorter prefixes are padded to this, so that messages line up. */
  prefixWidth: number;
  /** Whether each line of a message starts with the level and prefix, instead of being indented. */
  repeatLeadIn: boolean;
}

/** Every glyph and style that is drawn, as data. Styles are tokens such as `'bold cyan'`, or a `Style`. */
export interface Theme {
  name: string;
  glyphs: Glyphs;
  /** Used where the terminal has no Unicode. */
  asciiGlyphs: Glyphs;
  styles: RowStyles;
  stateStyles: Record<keyof Glyphs['states'] | 'running', StyleSpec>;
  bar: {
    /** In a row or gauge that has room, ends included. */
    width: number;
    styles: BarStyles;
    /** Colours across the bar, in place of `styles.done` where there are 256 colours or more. */
    gradient: readonly string[];
  };
  gauge: {
    /** `spinner-first` reads like a tree row, `bar-first` like npm's gauge. */
    order: 'spinner-first' | 'bar-first';
    /** Values for template items, such as `preSection`. A status overrides them. */
    values: Record<string, unknown>;
  };
  log: LogTheme;
}
