// The sending end of each kind of channel.
//
// Node queues what a pipe cannot take at once, and works the queue off only when the event loop turns. A sender that
// never yields, or that calls process.exit(), would lose it. So the process's own channels are written synchronously.
import type { ChildProcess } from 'node:child_process';
import type { Writable } from 'node:stream';
import type { MessagePort } from 'node:worker_threads';
import type { EventSink } from '../events/event-feed.ts';
import { eventLine } from '../events/events.ts';
import { writeFully } from '../process/write-fully.ts';
import { isBackedUp } from '../terminal/capabilities.ts';
import { safeWriterOf } from '../terminal/safe-write.ts';
import { hasMethods, invalidChannel, isChild } from './channel.ts';
import { sendSynchronously, workerFlusherOf } from './node-internals.ts';

/** Never throws: a receiver that has gone is no reason to crash the job. */
export interface ChannelWriter extends EventSink {
  isOpen(): boolean;
}

export function channelWriterOf(channel: unknown): ChannelWriter {
  if (hasMethods<MessagePort>(channel, 'postMessage')) return portWriter(channel);
  if (hasMethods<ChildProcess>(channel, 'send')) return ipcWriter(channel);
  const stream = isChild(channel) ? channel.stdin : channel;
  if (hasMethods<Writable>(stream, 'write')) return streamWriter(stream);
  throw invalidChannel(channel, 'writable');
}

function portWriter(port: MessagePort): ChannelWriter {
  return {
    write(events) {
      for (const event of events) port.postMessage(event);
    },
    isBehind: () => false,
    isOpen: () => true,
  };
}

function ipcWriter(peer: ChildProcess): ChannelWriter {
  let isBroken = false;
  let isBehind = false;
  const isOpen = (): boolean => !isBroken && peer.connected !== false;
  const afterSend = (error: Error | null): void => {
    isBehind = false;
    if (error) isBroken = true;
  };
  const isOwn = (peer as unknown) === process && process.platform !== 'win32';

  return {
    write(events) {
      if (!isOpen()) return;
      const sendAll = (): void => {
        for (const event of events) isBehind = !peer.send(event, afterSend);
      };
      if (isOwn) sendSynchronously(sendAll);
      else sendAll();
    },
    isBehind: () => isBehind,
    isOpen,
  };
}

function streamWriter(stream: Writable & { fd?: unknown; isTTY?: boolean }): ChannelWriter {
  const isOwn = stream === process.stdout || stream === process.stderr;
  const fd = isOwn && !stream.isTTY && typeof stream.fd === 'number' ? stream.fd : undefined;
  const flush = isOwn ? workerFlusherOf(stream) : undefined;
  let isBroken = false;

  return {
    write(events) {
      const lines = events.map(eventLine).join('');
      // Nothing may overtake what the app has queued.
      if (fd !== undefined && stream.writable && stream.writableLength === 0 && !isBackedUp(stream))
        isBroken ||= !writeFully(fd, Buffer.from(lines));
      else safeWriterOf(stream)(lines);
      flush?.();
    },
    isBehind: () => isBackedUp(stream),
    isOpen: () => !isBroken && stream.writable !== false,
  };
}
