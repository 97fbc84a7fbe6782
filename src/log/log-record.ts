import type { StyleSpec } from '../style/paint.ts';

/** npm's levels and their ranks. A logger prints what ranks at or above its level. */
export const LEVEL_RANKS = {
  silly: 0,
  verbose: 1000,
  info: 2000,
  timing: 2500,
  http: 3000,
  notice: 3500,
  warn: 4000,
  error: 5000,
} as const;

export type LogLevel = keyof typeof LEVEL_RANKS;

/** What a record takes over from the options of its logger. */
export interface LineLook {
  /** Starts every line, as `npm` starts npm's. */
  heading?: string;
  /** Replaces the theme's text and style for the level. */
  badge?: string;
  badgeStyle?: StyleSpec;
  /** A badge before the message. */
  label?: string;
  labelStyle?: StyleSpec;
  /** The style of the message. */
  style?: StyleSpec;
  /** Spaces, or text, before each line of the message. */
  indent?: number | string;
}

/** One log line and how to show it. Only `level` and `message` are needed to draw one. */
export interface LogRecord extends LineLook {
  level: LogLevel | (string & {});
  message: string;
  /** The message with its values styled, which is drawn in its place. */
  highlighted?: string;
  prefix?: string;
  /** When it was logged, in milliseconds since the Unix epoch. */
  time?: number;
  /** The time as it is shown. */
  timestamp?: string;
  /** Milliseconds since the logger's last line. */
  sinceMs?: number;
  /** The file, line and column that logged it. */
  caller?: string;
  /** Recorded and announced, but not printed. */
  hidden?: boolean;
  /** Printed through a captured console, so a command to a CI runner in it is meant. */
  verbatim?: boolean;
}
