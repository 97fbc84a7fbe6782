import { PassThrough } from 'node:stream';
import { createLogger, type Logger, Tracker, type TrackerSnapshot } from 'gaugeline';
import { type ReceiveOptions, type RelayWarning, receive } from 'gaugeline/relay';
import { createClock } from 'gaugeline/testing';

/** A logger that only keeps its history. */
export function quietLogger(): Logger {
  return createLogger({ stream: new PassThrough().resume(), level: 'silly', history: 100_000 });
}

export const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** A receiver on a stream, with a clock that stands still. */
export function listening(options: ReceiveOptions = {}) {
  const clock = createClock();
  const stream = new PassThrough();
  const parent = new Tracker('parent', { clock });
  const logger = quietLogger();
  const warnings: RelayWarning[] = [];
  const receiver = receive(stream, parent, { logger, onWarning: (warning) => warnings.push(warning), ...options });
  return {
    clock,
    stream,
    parent,
    logger,
    warnings,
    receiver,
    roots: () => parent.snapshot().children,
    /** Strings are written as they are, and objects as events of version 1. */
    async write(...lines: (string | object)[]) {
      const text = (line: string | object) =>
        typeof line === 'string' ? line : JSON.stringify({ gaugeline: 1, ...line });
      stream.write(lines.map((line) => `${text(line)}\n`).join(''));
      await turn();
    },
  };
}

/** `name state message` of each tracker, from the top down. */
export function outline({ name, state, message, children }: TrackerSnapshot): string[] {
  return [[name, state, message].filter(Boolean).join(' '), ...children.flatMap(outline)];
}
