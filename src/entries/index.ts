export type { Clock } from '../model/clock.ts';
export type { LineOptions } from '../model/log-options.ts';
export type { LogLevel, LogRecord } from '../model/log-record.ts';
export type { Logger } from '../model/logger.ts';
export type { TrackerSnapshot, TrackerState, TrackerView } from '../model/snapshot.ts';
export {
  type TaskOptions,
  Tracker,
  type TrackerOptions,
  type TrackerSource,
  type TrackerUpdate,
} from '../model/tracker.ts';
export { createLogger, type LoggerOptions } from '../terminal/create-logger.ts';
export { progress, suspend, track } from '../terminal/default-display.ts';
export { createDisplay, type Display, type DisplayOptions, type ProgressOptions } from '../terminal/display.ts';
