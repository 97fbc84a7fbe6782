import type { EventEmitter } from 'node:events';
import { createLogger } from '../../display/create-logger.ts';
import { createDisplay } from '../../display/display.ts';
import type { LogLevel } from '../../log/log-record.ts';
import { type AnyLogger, insideOf, type Logger } from '../../log/logger.ts';
import type { OutputStream, OutputWishes } from '../../terminal/capabilities.ts';
import { checkOptions } from '../../text/option-names.ts';
import type { Clock } from '../../tracker/clock.ts';
import { nodeOf, type Tracker } from '../../tracker/tracker.ts';
import { InputLender, type Suspend } from './input.ts';
import { LogFeed } from './logs.ts';
import { type Channel, OutputPrinter } from './output.ts';
import { ProgressFeed } from './progress.ts';
import type { InputStream, Question } from './prompt.ts';
import { type Redactor, redact } from './redact.ts';

export interface ListenOptions extends OutputWishes {
  /** The lowest level that is shown. Default `info`, or that of `logger`. `silent` also hides progress. */
  level?: LogLevel | 'silent';
  /** Shows or hides timing lines whatever the level. By default they rank between `info` and `http`. */
  timing?: boolean;
  /** Starts every log line, as `npm` starts npm's. */
  heading?: string;
  /** With `false`, proggy's events are passed over. */
  progress?: boolean;
  /** Prints buffered output as one JSON document. An event's metadata can switch this on too. */
  json?: boolean;
  /** Hides URL passwords and npm tokens. Default `true`. */
  redact?: boolean;
  /** For logs, progress, questions and `output.error`. Default `process.stderr`. */
  stream?: OutputStream;
  /** For all other output. Default `process.stdout`. */
  stdout?: OutputStream;
  /** For the answers to questions. Default `process.stdin`. */
  stdin?: InputStream;
  /** Gets the log lines, in place of a logger on `stream`. */
  logger?: AnyLogger;
  /** Gets a child for each of proggy's trackers, in place of a display on `stream`. */
  tracker?: Tracker;
  /** Gets the output, ready to be written, in place of the streams. */
  onOutput?: (text: string, channel: Channel) => void;
  /** Lends the app's terminal out for input: clear the app, await `during()`, and draw it again. */
  suspend?: Suspend;
  /** Answers the question of `input.read({ prompt })`, in place of a prompt on the terminal. */
  onQuestion?: (question: Question) => string | Promise<string>;
  clock?: Clock;
}

/** The options, with the defaults that several parts need. */
export type Settings = ListenOptions & { stream: OutputStream; stdout: OutputStream; hide: Redactor };

/** The type of each option, unless it is checked where it is used. */
const OPTION_TYPES: Record<keyof ListenOptions, string> = {
  level: '',
  timing: 'boolean',
  heading: 'string',
  progress: 'boolean',
  json: 'boolean',
  redact: 'boolean',
  stream: '',
  stdout: '',
  stdin: '',
  logger: '',
  tracker: '',
  onOutput: 'function',
  suspend: 'function',
  onQuestion: 'function',
  clock: '',
  mode: '',
  theme: '',
  colorLevel: '',
  unicode: '',
};

/** Shows the events of proc-log and proggy, which npm's libraries emit. Returns a function that stops that. */
export function listen(options: ListenOptions = {}): () => void {
  checkOptions('listen', options, OPTION_TYPES);
  if (options.tracker !== undefined) nodeOf(options.tracker);
  const { stream = process.stderr, stdout = process.stdout, level, tracker, clock } = options;
  const { mode, theme, colorLevel, unicode } = options;
  const drawing = { mode, theme, colorLevel, unicode, stream, clock };
  // The options stay the prototype, since their members may be inherited too.
  const own = { stream, stdout, hide: options.redact === false ? String : redact };
  const settings: Settings = Object.setPrototypeOf(own, options);

  const logger = (options.logger ?? createLogger({ ...drawing, history: 0 })) as Logger;
  const logs = new LogFeed(insideOf(logger), settings);
  const output = new OutputPrinter(settings);
  const display = createDisplay(drawing);
  const progress = new ProgressFeed(
    tracker ? (name, task) => tracker.add(name, task) : display.progress,
    settings.hide,
  );
  const input = new InputLender(settings, (isLent) => {
    // The regions hold our own logger's lines, in order with the output. The app's may write anywhere.
    if (options.logger) logs.hold('input', isLent);
    output.hold(isLent);
  });

  const levelBefore = logger.level;
  if (level !== undefined) logger.level = level;
  const showsProgress = options.progress ?? (tracker !== undefined || logger.level !== 'silent');
  const listeners = Object.entries({
    log: logs.onLog,
    time: logs.onTime,
    output: output.onEvent,
    input: input.onEvent,
    ...(showsProgress && { progress: progress.onEvent }),
  });
  const events: EventEmitter = process;
  for (const [event, listener] of listeners) events.on(event, listener);

  return () => {
    if (listeners.length === 0) return;
    for (const [event, listener] of listeners.splice(0)) events.off(event, listener);
    input.stop();
    logs.hold('pause', false);
    progress.stop();
    output.flush();
    if (logger.level === level) logger.level = levelBefore;
  };
}
