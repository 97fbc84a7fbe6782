export { createLogger, type LoggerOptions } from '../display/create-logger.ts';
export { progress, suspend, track } from '../display/default-display.ts';
export { createDisplay, type Display, type DisplayOptions, type ProgressOptions } from '../display/display.ts';
export type { LineOptions } from '../log/log-options.ts';
export type { LogLevel, LogRecord } from '../log/log-record.ts';
export type { Logger } from '../log/logger.ts';
export type { Clock } from '../tracker/clock.ts';
export type { TrackerSnapshot, TrackerState, TrackerView } from '../tracker/snapshot.ts';
export {
  type TaskOptions,
  Tracker,
  type TrackerOptions,
  type TrackerSource,
  type TrackerUpdate,
} from '../tracker/tracker.ts';
