import { eventLine, logEvent } from '../events/events.ts';
import { LogBook } from '../log/log-book.ts';
import { checkLineOptions, type LevelOptions, type LineOptions } from '../log/log-options.ts';
import type { LogLevel, LogRecord } from '../log/log-record.ts';
import { type Logger, makeLogger } from '../log/logger.ts';
import { drawLogLine } from '../plumbing/log-line.ts';
import { isExiting, processEnd } from '../process/process-end.ts';
import { capabilitiesOf, type OutputStream, type OutputWishes, outlivesProcess } from '../terminal/capabilities.ts';
import { regionOf } from '../terminal/region.ts';
import { invalidOption } from '../text/errors.ts';
import type { Clock } from '../tracker/clock.ts';
import { frameLoopOf } from '../tracker/frame-loop.ts';
import { toText } from '../tracker/inputs.ts';

export interface LoggerOptions<Custom extends string = never> extends OutputWishes, LineOptions {
  /** The lowest level that is logged. Default `info`. */
  level?: LogLevel | NoInfer<Custom> | 'silent';
  /** Default `process.stderr`. */
  stream?: OutputStream;
  /** Follows the level on every line. */
  prefix?: string;
  /** Options for single levels. A new name makes a new level, with a method of that name. */
  levels?: Record<Custom, LevelOptions>;
  /** How many records `history` keeps. Default 1,000; 0 keeps none. */
  history?: number;
  clock?: Clock;
}

const OWN_KEYS = ['level', 'stream', 'prefix', 'levels', 'history', 'clock', 'mode', 'theme', 'colorLevel', 'unicode'];

/** A logger whose lines land above whatever is live. */
export function createLogger<Custom extends string = never>(options: LoggerOptions<Custom> = {}): Logger<Custom> {
  const lineOptions = checkLineOptions(options, OWN_KEYS);
  const { level = 'info', stream = process.stderr, prefix = '', levels = {}, history = 1000 } = options;
  if (!(Number.isInteger(history) && history >= 0))
    throw invalidOption('history', history, 'a whole number, 0 or more');
  const { clock } = frameLoopOf(options.clock);
  const { mode, look } = capabilitiesOf(stream, options);
  const region = regionOf(stream);

  const lineOf = (record: LogRecord): string => {
    if (mode === 'json') return eventLine(logEvent(record, record.time ?? clock.now()));
    // A file, a CI log or a screen reader is better served by whole lines.
    const width = (mode !== 'plain' && stream.isTTY && stream.columns) || Infinity;
    return `${drawLogLine(record, width, look)}\n`;
  };
  const book = new LogBook({
    clock,
    historyLimit: history,
    sink: (record) => region.print(stream, lineOf(record)),
    flushAtEnd: (finish) => processEnd().add({ finish, holdsLines: true, needsSignals: outlivesProcess(stream) }),
    // Node never calls an `exit` listener that is added during `exit`, and has no public way to tell.
    isEnding: isExiting,
  });
  return makeLogger(book, level, toText(prefix), lineOptions, levels) as Logger<Custom>;
}
