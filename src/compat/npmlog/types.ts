import type { EventEmitter } from 'node:events';
import type { OutputStream } from '../../terminal/capabilities.ts';
import type { Tracker } from '../are-we-there-yet/tracker.ts';
import type { TrackerGroup } from '../are-we-there-yet/tracker-group.ts';
import type { TrackerStream } from '../are-we-there-yet/tracker-stream.ts';
import type { Gauge } from '../gauge/gauge.ts';
import type { ThemeSet } from '../gauge/theme-set.ts';
import type { ClassicTemplate } from '../gauge/types.ts';

export type NpmLevel = 'silly' | 'verbose' | 'info' | 'timing' | 'http' | 'notice' | 'warn' | 'error' | 'silent';

export interface NpmStyle {
  fg?: string;
  bg?: string;
  bold?: boolean;
  inverse?: boolean;
  underline?: boolean;
  /** Rings the bell, when colour is on. */
  bell?: boolean;
  /** Another name for `bell`. */
  beep?: boolean;
}

export interface NpmMessage {
  id: number;
  level: string;
  prefix: string;
  message: string;
  /** The arguments that the message was formatted from. */
  messageRaw: unknown[];
}

/** Logs at one level. What follows the prefix is formatted as `util.format` does. */
export type LevelMethod = (prefix?: unknown, ...message: unknown[]) => void;

/** What the logger's trackers can do as well. */
export interface LogMethods extends Record<NpmLevel, LevelMethod> {
  log(level: NpmLevel | (string & {}), prefix?: unknown, ...message: unknown[]): void;
  /** Adds a level, and a method of its name unless that is taken. `disp` is its label. */
  addLevel(level: string, n: number, style?: NpmStyle, disp?: string): void;
  enableColor(): void;
  disableColor(): void;
  useColor(): boolean;
  enableUnicode(): void;
  disableUnicode(): void;
  enableProgress(): void;
  disableProgress(): void;
  setGaugeTemplate(template: ClassicTemplate): void;
  setGaugeThemeset(themes: ThemeSet): void;
  /** Updates the gauge with the last record, if progress is on. */
  showProgress(name?: string, completed?: number): void;
  clearProgress(callback?: () => void): void;
  /** Prints a record if its level is high enough, without events. */
  emitLog(record: NpmMessage): void;
}

export interface TrackerMakers {
  newItem(name?: string, todo?: number, weight?: number): Tracker & LogMethods;
  newStream(name?: string, todo?: number, weight?: number): TrackerStream & LogMethods;
  newGroup(name?: string, weight?: number): TrackerMakers & TrackerGroup & LogMethods;
}

/** The logger of the `npmlog` package. Any other name is taken for a level that `addLevel` has added. */
export type NpmLogger = LoggerMembers & { [level: string]: LevelMethod };

export interface LoggerMembers extends EventEmitter, LogMethods, TrackerMakers {
  /** The lowest level that is printed. Default `info`. */
  level: NpmLevel | (string & {});
  /** Default `process.stderr`. With `null` nothing is printed. */
  get stream(): OutputStream;
  set stream(stream: OutputStream | null);
  /** Starts every line. */
  heading: string | undefined;
  headingStyle: NpmStyle;
  prefixStyle: NpmStyle;
  /** The latest records of all levels. */
  record: NpmMessage[];
  /** `record` is cut to 90% of this when it passes 110%. Default 10,000. */
  maxRecordSize: number;
  /** The number, label and style of each level. */
  levels: Record<string, number>;
  disp: Record<string, string>;
  style: Record<string, NpmStyle | undefined>;
  get gauge(): Gauge;
  set gauge(gauge: Gauge | null);
  /** Holds what `newItem`, `newStream` and `newGroup` make. */
  tracker: TrackerGroup;
  progressEnabled: boolean;
  /** Holds lines back, and hides the gauge, until `resume`. */
  pause(): void;
  resume(): void;
  /** Writes styled text as it is, without a line end. */
  write(text: string, style?: NpmStyle): void;
}
