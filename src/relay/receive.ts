import { createLogger } from '../display/create-logger.ts';
import { isRelayMessage, readEvent, TOO_LARGE, type Warn, type WarningCode } from '../events/read-event.ts';
import type { LogRecord } from '../log/log-record.ts';
import { type AnyLogger, insideOf } from '../log/logger.ts';
import { codedError } from '../text/errors.ts';
import { checkOptions } from '../text/option-names.ts';
import { withResolvers } from '../text/with-resolvers.ts';
import type { TrackerSource } from '../tracker/tracker.ts';
import type { Channel } from './channel.ts';
import { ChannelReader } from './channel-reader.ts';
import { contentOf } from './lines.ts';
import { type Host, hostOf, Mirror } from './mirror.ts';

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

/** It is not `ok` if a tracker that was sent has failed or was cancelled, or if the sender has died. */
export type RelayOutcome = { ok: true; reason?: undefined } | { ok: false; reason: string };

export interface Receiver {
  /** Resolves once trackers have come and all of them have ended, or else with `closed`. It never rejects. */
  readonly done: Promise<RelayOutcome>;
  /** Resolves when the channel has closed and all that came is applied, or at `stop`. It never rejects. */
  readonly closed: Promise<RelayOutcome>;
  /** Stops listening, and cancels the received trackers that are unfinished. The channel stays open. */
  stop(): void;
}

const MOST_LOGGED_WARNINGS = 100;

/** Adds each tracker that is sent over the channel to `parent` as a child, and keeps it up to date. */
export function receive(channel: Channel, parent: TrackerSource, options: ReceiveOptions = {}): Receiver {
  return receiveInto(channel, hostOf(parent), options);
}

export function receiveInto(channel: Channel, host: Host, options: ReceiveOptions): Receiver {
  checkOptions('receive', options, { logger: '', onWarning: 'function', onLine: 'function' });
  const { accept } = insideOf(options.logger ?? createLogger({ level: 'silly', history: 0 }));
  const { onWarning = warningLogger(accept) } = options;
  const { onLine = (message) => reader.isShared || accept({ level: 'info', message }) } = options;
  let line: number | undefined;
  let isOpen = true;
  const done = withResolvers<RelayOutcome>();
  const closed = withResolvers<RelayOutcome>();

  const warn: Warn = (code, cause) => {
    const warning = codedError(code, line === undefined ? cause : `line ${line}: ${cause}`);
    onWarning(Object.assign(warning, line === undefined ? { code } : { code, line }));
  };
  const onMessage = (message: unknown): void => {
    const event = isOpen && isRelayMessage(message) ? readEvent(message, warn) : undefined;
    if (event?.type === 'tracker') mirror.change(event);
    else if (event?.type === 'remove') mirror.remove(event.id, event.countedAs);
    else if (event) accept(event.record);
  };
  const readLine = (whole: string, number: number, isStderr: boolean): void => {
    const { message, text, fault } = contentOf(whole);
    if (fault) warn('ERR_EVENT_INVALID', `not valid JSON, or cut off (${fault})`);
    else if (text !== undefined && isStderr) accept({ level: 'info', message: text });
    else if (text !== undefined) onLine(text, number);
    if (message && whole.includes('\ufffd')) warn('ERR_EVENT_INVALID', 'the text is neither UTF-8 nor UTF-16');
    onMessage(message);
  };
  const close = (endTrackers: () => void, senderFailure?: string): void => {
    if (!isOpen) return;
    isOpen = false;
    reader.close();
    endTrackers();
    for (const { resolve } of [done, closed]) resolve(outcomeOf(mirror.failure ?? senderFailure));
  };
  const onRootsChange = (hasUnfinished: boolean): void => {
    reader.keepAlive(hasUnfinished);
    // What has come already is read first: it may hold the next tracker.
    if (!hasUnfinished && isOpen) setImmediate(() => mirror.hasUnfinished || done.resolve(outcomeOf(mirror.failure)));
  };

  const mirror = new Mirror(host, warn, onRootsChange);
  const reader: ChannelReader = new ChannelReader(channel, {
    onMessage,
    onLine(whole, number, isStderr) {
      if (!isOpen) return;
      line = number;
      if (whole === undefined) warn('ERR_EVENT_TOO_LARGE', TOO_LARGE);
      else readLine(whole, number, isStderr);
      line = undefined;
    },
    onClose({ reason, failedSender, streamError }) {
      const endTrackers = (): void => {
        if (streamError === 'unheard' && !mirror.hasUnfinished) warn('ERR_CHANNEL_FAILED', reason);
        if (failedSender && !mirror.hasBegun) host.add(failedSender, {}).fail(reason);
        mirror.fail(reason);
      };
      close(endTrackers, failedSender || streamError ? reason : undefined);
    },
  });
  return { done: done.promise, closed: closed.promise, stop: () => close(() => mirror.cancel()) };
}

function outcomeOf(reason: string | undefined): RelayOutcome {
  return reason === undefined ? { ok: true } : { ok: false, reason };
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
