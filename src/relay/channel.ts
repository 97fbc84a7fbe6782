import type { ChildProcess } from 'node:child_process';
import type { MessagePort, Worker } from 'node:worker_threads';
import { type CodedError, codedError, describeValue } from '../text/errors.ts';

/** What events can travel over. `null` is here for the type of `parentPort`, and is refused. */
export type Channel =
  Worker | MessagePort | ChildProcess | NodeJS.Process | NodeJS.ReadableStream | NodeJS.WritableStream | null;

/** Channels are told apart by their methods, so that neither `worker_threads` nor `child_process` has to be loaded. */
export function hasMethods<Kind>(channel: unknown, ...names: (keyof Kind & string)[]): channel is Kind {
  return names.every((name) => typeof Object(channel)[name] === 'function');
}

export function isChild(channel: unknown): channel is ChildProcess {
  return hasMethods<ChildProcess>(channel, 'kill', 'on') && Array.isArray(channel.stdio);
}

export function invalidChannel(channel: unknown, stream: 'readable' | 'writable'): CodedError {
  const cause =
    channel === process
      ? 'This process has no IPC channel. Start it with fork(), or relay over one of its streams.'
      : channel === null
        ? 'The channel is null, as parentPort is outside a worker.'
        : isChild(channel)
          ? `The child has neither an IPC channel nor a piped ${stream === 'readable' ? 'stdout' : 'stdin'}.`
          : `A channel is a Worker, a MessagePort, a process or a ${stream} stream, but this is ${describeValue(channel)}.`;
  return codedError('ERR_INVALID_CHANNEL', cause);
}
