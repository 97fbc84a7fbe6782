import { eventLine, logEvent } from '../events/events.ts';
import { checkLineOptions, type LevelOptions, type LineOptions } from '../log/log-options.ts';
import type { LogLevel } from '../log/log-record.ts';
import { type Logger, makeLogger } from '../log/logger.ts';
import { type LogSink, SharedLog } from '../log/shared-log.ts';
import { drawLogLine } from '../plumbing/log-line.ts';
import { isExiting, processEnd } from '../process/process-end.ts';
import { capabilitiesOf, type OutputStream, type OutputWishes, outlivesProcess } from '../terminal/capabilities.ts';
import { regionOf } from '../terminal/region.ts';
import { invalidOption } from '../text/errors.ts';
import type { Clock } from '../tracker/clock.ts';
import { frameLoopOf } from '../tracker/frame-loop.ts';
import { toText } from '../tracker/inputs.ts';
import { ciGuardOf } from './ci-guard.ts';

export interface LoggerOptions<Custom extends string = never> extends OutputWishes, LineOptions {
  /** The lowest level that is logged. Default `info`. */
  level?: LogLevel | NoInfer<Custom> | 'silent';
  /** Default `process.stderr`. */
  stream?: OutputStream;
  /** Follows the level on every line. */
  prefix?: string;
  /** Options for single levels, which may have a stream of their own. A new name makes a new level, with a method of that name. */
  levels?: Record<Custom, LevelOptions & { stream?: OutputStream }>;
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
  const print = printerOf(stream, options, clock);
  let needsSignals = outlivesProcess(stream);
  const levelPrinters = new Map<string, LogSink>();
  for (const [name, own] of Object.entries<{ stream?: OutputStream } | undefined>(levels ?? {})) {
    if (own?.stream === undefined) continue;
    levelPrinters.set(name, printerOf(own.stream, options, clock));
    needsSignals ||= outlivesProcess(own.stream);
  }

  const shared = new SharedLog({
    clock,
    historyLimit: history,
    sink: (record) => (levelPrinters.get(record.level) ?? print)(record),
    flushAtEnd: (finish) => processEnd().add({ finish, holdsLines: true, needsSignals }),
    // Node never calls an `exit` listener that is added during `exit`, and has no public way to tell.
    isEnding: isExiting,
  });
  return makeLogger(shared, level, toText(prefix), lineOptions, levels) as Logger<Custom>;
}

function printerOf(stream: OutputStream, wishes: OutputWishes, clock: Clock): LogSink {
  const { mode, look } = capabilitiesOf(stream, wishes);
  const region = regionOf(stream);
  const guard = ciGuardOf(stream);
  if (mode === 'json') return (record) => region.print(stream, eventLine(logEvent(record, record.time ?? clock.now())));
  return (record) => {
    // A file, a CI log or a screen reader is better served by whole lines.
    const width = (mode !== 'plain' && stream.isTTY && stream.columns) || Infinity;
    const lines = `${drawLogLine(record, width, look)}\n`;
    region.print(stream, record.verbatim ? lines : guard(lines));
  };
}
