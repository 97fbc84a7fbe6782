import type { LogRecord } from '../model/log-record.ts';
import { type AnyLogger, insideOf } from '../model/logger.ts';
import type { TrackerNode } from '../model/node.ts';
import { nodeOf, type Tracker, type TrackerSource } from '../model/tracker.ts';
import { createLogger } from '../terminal/create-logger.ts';
import { codedError, invalidOption } from '../text/errors.ts';
import { type Channel, hasMethods } from './channel.ts';
import { Inlet } from './inlet.ts';
import { contentOf } from './lines.ts';
import { type Host, Mirror } from './mirror.ts';
import { isRelayMessage, readEvent, TOO_LARGE, type Warn, type WarningCode } from './read-event.ts';

export interface RelayWarning extends Error {
  code: WarningCode;
  /** On a stream, the number of the line, from 1. */
  line?: number;
}

export interface ReceiveOptions {
  /** Takes the sender's log lines. Default: a logger on standard error that prints every level. */
  logger?: AnyLogger;
  /** Called once for each message that is broken, too large or unknown. Default: the first hundred are logged. */
  onWarning?: (warning: RelayWarning) => void;
  /** On a stream, called with each line that is no event. Default: it is logged, unless the app reads the stream too. */
  onLine?: (line: string, number: number) => void;
}

export interface Receiver {
  /** Resolves when the channel has closed and all that came is applied, or at `stop`. It never rejects. */
  readonly done: Promise<void>;
  /** Stops listening, and cancels the received trackers that are unfinished. The channel stays open. */
  stop(): void;
}

const MOST_LOGGED_WARNINGS = 100;

/** Adds each tracker that is sent over the channel to `parent` as a child, and keeps it up to date. */
export function receive(channel: Channel, parent: TrackerSource, options: ReceiveOptions = {}): Receiver {
  return receiveInto(channel, hostOf(parent), options);
}

export function receiveInto(channel: Channel, host: Host, options: ReceiveOptions): Receiver {
  for (const name of ['onWarning', 'onLine'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function') {
      throw invalidOption(name, options[name], 'a function');
    }
  }
  const { accept } = insideOf(options.logger ?? createLogger({ level: 'silly', history: 0 }));
  const { onWarning = warningLogger(accept) } = options;
  const { onLine = (message) => inlet.isShared || accept({ level: 'info', message }) } = options;
  let line: number | undefined;
  let isOpen = true;
  let resolveDone: () => void;

  const warn: Warn = (code, cause) => {
    const warning = codedError(code, line === undefined ? cause : `line ${line}: ${cause}`);
    onWarning(Object.assign(warning, line === undefined ? { code } : { code, line }));
  };
  const onMessage = (message: unknown): void => {
    const event = isOpen && isRelayMessage(message) ? readEvent(message, warn) : undefined;
    if (event?.type === 'tracker') mirror.change(event);
    else if (event?.type === 'remove') mirror.remove(event.id);
    else if (event) accept(event.record);
  };
  const readLine = (whole: string, number: number): void => {
    const { message, text, fault } = contentOf(whole);
    if (fault) warn('ERR_EVENT_INVALID', `not valid JSON, or cut off (${fault})`);
    else if (text !== undefined) onLine(text, number);
    if (message && whole.includes('\ufffd')) warn('ERR_EVENT_INVALID', 'the text is neither UTF-8 nor UTF-16');
    onMessage(message);
  };
  const close = (endTrackers: () => void): void => {
    if (!isOpen) return;
    isOpen = false;
    inlet.close();
    endTrackers();
    resolveDone();
  };

  const mirror = new Mirror(host, warn, (hasUnfinished) => inlet.keepAlive(hasUnfinished));
  const inlet: Inlet = new Inlet(channel, {
    onMessage,
    onLine(whole) {
      if (!isOpen) return;
      line = (line ?? 0) + 1;
      if (whole === undefined) warn('ERR_EVENT_TOO_LARGE', TOO_LARGE);
      else readLine(whole, line);
    },
    onClose: (reason, isUnheard) =>
      close(() => {
        line = undefined;
        if (isUnheard && !mirror.hasUnfinished) warn('ERR_CHANNEL_FAILED', reason);
        mirror.fail(reason);
      }),
  });
  return {
    done: new Promise((resolve) => {
      resolveDone = resolve;
    }),
    stop: () => close(() => mirror.cancel()),
  };
}

function hostOf(parent: TrackerSource): Host {
  let depth = 0;
  for (let node: TrackerNode | undefined = nodeOf(parent); node; node = node.parent) depth++;
  const tracker = hasMethods<{ toTracker(): Tracker }>(parent, 'toTracker') ? parent.toTracker() : parent;
  return { depth, add: (name, options) => tracker.add(name, options) };
}

/** Logs warnings, but not a flood of them. */
export function warningLogger(
  log: (record: LogRecord) => void,
  prefix = 'relay',
): (warning: { message: string }) => void {
  let count = 0;
  return ({ message }) => {
    if (++count <= MOST_LOGGED_WARNINGS) log({ level: 'warn', prefix, message });
    else if (count === MOST_LOGGED_WARNINGS + 1) log({ level: 'warn', prefix, message: 'more warnings are left out' });
  };
}
