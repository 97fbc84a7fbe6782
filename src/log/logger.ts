import { codedError, describeValue, invalidOption, unknownName } from '../text/errors.ts';
import { stripEscapes } from '../text/escapes.ts';
import { toText } from '../tracker/inputs.ts';
import { captureConsole } from './console-capture.ts';
import { callerOf, formatMessage } from './log-message.ts';
import { checkLineOptions, type LevelOptions, type LineOptions, levelsOf, timestampOf } from './log-options.ts';
import { LEVEL_RANKS, type LogLevel, type LogRecord } from './log-record.ts';
import type { SharedLog } from './shared-log.ts';

/** Takes what `console.log` takes. */
export type LogMethod = (...args: unknown[]) => void;

/** A method for each of npm's levels and for each of `Custom`. Methods work detached. */
export type Logger<Custom extends string = never> = Record<LogLevel | Custom, LogMethod> & LoggerCore<Custom>;

export interface LoggerCore<Custom extends string> {
  /** The lowest level that is logged. A logger and all that are made from it share it. */
  level: LogLevel | Custom | 'silent';
  /** The latest records, oldest first. */
  readonly history: LogRecord[];
  /** Logs at a level given by name. */
  log(level: LogLevel | Custom, ...args: unknown[]): void;
  /** A logger whose lines carry a prefix, after this one's if it has one. */
  child(prefix: string, options?: LineOptions): Logger<Custom>;
  /** A logger whose lines have these options, over those of this logger and of the level. */
  with(options: LineOptions): Logger<Custom>;
  /** Holds lines back until `resume`, or the end of the process. */
  pause(): void;
  resume(): void;
  /** Empties `history`. */
  resetHistory(): void;
  /** Calls `listener` with each record, hidden or not. Returns a function that stops that. */
  on(event: 'message', listener: (record: LogRecord) => void): () => void;
  off(event: 'message', listener: (record: LogRecord) => void): void;
  /** Sends what the global console prints here, until the returned function is called. */
  captureConsole(): () => void;
}

/** Any logger, whatever its custom levels. */
export type AnyLogger = Pick<Logger, LogLevel | 'history' | 'on'>;

/** What a logger and those made from it have in common. */
interface Family {
  shared: SharedLog;
  /** Those of the first logger. */
  options: LineOptions;
  /** Each level's options, laid over those. */
  levels: Map<string, LevelOptions & { rank: number }>;
  level: string;
  threshold: number;
}

/** A logger's inside, for the parts of this package that show or relay its lines. */
export interface LoggerInside {
  shared: SharedLog;
  /** Whether `accept` would log a record of this level. Ask first if the record is costly to make. */
  accepts(level: string, isForced?: boolean): boolean;
  /** Logs a record that was made elsewhere, if its level is high enough or it is forced. Unknown levels rank as `info`. */
  accept(record: LogRecord, isForced?: boolean): void;
}

/** Beside a logger's own members. `then` would make `await` hang on a logger. */
const RESERVED = ['silent', 'then'];

const insides = new WeakMap<object, LoggerInside>();

export function insideOf(logger: AnyLogger): LoggerInside {
  const inside = insides.get(logger);
  if (inside) return inside;
  throw codedError('ERR_NOT_A_LOGGER', `Expected what createLogger() returns, but got ${describeValue(logger)}.`);
}

export function makeLogger(
  shared: SharedLog,
  level: string,
  prefix: string,
  options: LineOptions,
  own: Record<string, LevelOptions | undefined>,
): Logger {
  const levels = new Map([...levelsOf(own)].map(([name, levelOptions]) => [name, { ...options, ...levelOptions }]));
  const family = { shared, options, levels, level, threshold: 0 };
  setLevel(family, level);
  return member(family, prefix, {});
}

function member(family: Family, prefix: string, overrides: LineOptions): Logger {
  const { shared, levels } = family;
  const off = (_event: 'message', listener: (record: LogRecord) => void): void => {
    shared.listeners = shared.listeners.filter((other) => other !== listener);
  };
  const write = (level: string, args: unknown[], callee: LogMethod, verbatim = false): void => {
    const options = levels.get(level);
    if (!options) throw unknownName('ERR_UNKNOWN_LEVEL', 'log level', level, [...levels.keys()]);
    if (options.rank >= family.threshold)
      publish(shared, level, prefix, args, { ...options, ...overrides, verbatim }, callee);
  };
  const accepts = (level: string, isForced = false): boolean =>
    (levels.get(level)?.rank ?? LEVEL_RANKS.info) >= family.threshold || (isForced && family.level !== 'silent');

  const logger = {
    get level() {
      return family.level as LogLevel;
    },
    set level(level) {
      setLevel(family, level);
    },
    get history() {
      return shared.history;
    },
    log: (level, ...args) => write(level, args, logger.log as LogMethod),
    child: (own, options = {}) =>
      member(family, [prefix, toText(own)].filter(Boolean).join(':'), { ...overrides, ...checkLineOptions(options) }),
    with: (options) => member(family, prefix, { ...overrides, ...checkLineOptions(options) }),
    pause: () => shared.pause(),
    resume: () => shared.resume(),
    resetHistory: () => shared.resetHistory(),
    on(event, listener) {
      if (event !== 'message') throw unknownName('ERR_INVALID_OPTION', 'event', event, ['message']);
      if (typeof listener !== 'function') throw invalidOption('listener', listener, 'a function');
      shared.listeners = [...shared.listeners, listener];
      return () => off(event, listener);
    },
    off,
    captureConsole: () =>
      captureConsole((level, args, callee) => {
        if (args.length > 0) write(level, args, callee, true);
        // A bare `console.log()` asks for an empty line.
        else if (accepts(level)) {
          const { hidden, delay } = { ...levels.get(level), ...overrides };
          shared.publish(recordOf(shared, level, '', '', { badge: '', hidden }), delay);
        }
      }),
  } as Logger;

  for (const [level, levelOptions] of levels) {
    if (level in logger || RESERVED.includes(level))
      throw codedError('ERR_INVALID_OPTION', `A level cannot be called "${level}": loggers use that name.`);
    let options: LineOptions | undefined;
    const method: LogMethod = (...args) => {
      if (levelOptions.rank < family.threshold) return;
      options ??= { ...levelOptions, ...overrides };
      publish(shared, level, prefix, args, options, method);
    };
    logger[level as LogLevel] = method;
  }
  insides.set(logger, {
    shared,
    accepts,
    accept(record, isForced) {
      if (!accepts(record.level, isForced)) return;
      const options = { ...(levels.get(record.level) ?? family.options), ...overrides };
      const own = [prefix, record.prefix].filter(Boolean).join(':');
      const given = Object.entries(record).filter(([key, value]) => value !== undefined && key !== 'prefix');
      shared.publish(
        { ...recordOf(shared, record.level, own, record.message, options, record.time), ...Object.fromEntries(given) },
        options.delay,
      );
    },
  });
  return logger;
}

function setLevel(family: Family, level: string): void {
  const rank = level === 'silent' ? Infinity : family.levels.get(level)?.rank;
  if (rank === undefined)
    throw unknownName('ERR_UNKNOWN_LEVEL', 'log level', level, [...family.levels.keys(), 'silent']);
  family.level = level;
  family.threshold = rank;
}

function publish(
  shared: SharedLog,
  level: string,
  prefix: string,
  args: unknown[],
  options: LineOptions & { verbatim?: boolean },
  callee: LogMethod,
): void {
  const record = recordOf(shared, level, prefix, formatMessage(args, options.highlight || undefined), options);
  if (options.highlight) {
    // Listeners, files and JSON want the text alone.
    record.highlighted = record.message;
    record.message = stripEscapes(record.message);
  }
  // Not enumerable: it is about this process's output, and no part of what listeners copy or send on.
  if (options.verbatim) Object.defineProperty(record, 'verbatim', { value: true });
  if (options.caller) record.caller = callerOf(callee);
  shared.publish(record, options.delay);
}

function recordOf(
  shared: SharedLog,
  level: string,
  prefix: string,
  message: string,
  options: LineOptions,
  madeAt?: number,
): LogRecord {
  const now = shared.clock.now();
  const time = madeAt ?? now;
  const record: LogRecord = { level, message, time };
  if (prefix) record.prefix = prefix;
  if (options.heading) record.heading = options.heading;
  if (options.badge !== undefined) record.badge = options.badge;
  if (options.badgeStyle !== undefined) record.badgeStyle = options.badgeStyle;
  if (options.label) record.label = options.label;
  if (options.labelStyle !== undefined) record.labelStyle = options.labelStyle;
  if (options.style) record.style = options.style;
  if (options.indent) record.indent = options.indent;
  if (options.timestamp) record.timestamp = timestampOf(time, options.timestamp);
  if (options.since) record.sinceMs = now - shared.lastLineAt;
  if (options.hidden) record.hidden = true;
  else shared.lastLineAt = now;
  return record;
}
