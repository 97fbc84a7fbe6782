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

/** Never throws: a receiver that has gone is no reason to crash the job. */
export interface Outlet extends EventSink {
  isOpen(): boolean;
}

export function outletOf(channel: unknown): Outlet {
  if (hasMethods<MessagePort>(channel, 'postMessage')) return portOutlet(channel);
  if (hasMethods<ChildProcess>(channel, 'send')) return ipcOutlet(channel);
  const stream = isChild(channel) ? channel.stdin : channel;
  if (hasMethods<Writable>(stream, 'write')) return streamOutlet(stream);
  throw invalidChannel(channel, 'writable');
}

function portOutlet(port: MessagePort): Outlet {
  return {
    write(events) {
      for (const event of events) port.postMessage(event);
    },
    isBehind: () => false,
    isOpen: () => true,
  };
}

function ipcOutlet(peer: ChildProcess): Outlet {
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
      const pipe = isOwn ? hiddenMember<{ setBlocking?(on: boolean): void }>(peer, 'kChannelHandle') : undefined;
      pipe?.setBlocking?.(true);
      for (const event of events) isBehind = !peer.send(event, afterSend);
      pipe?.setBlocking?.(false);
    },
    isBehind: () => isBehind,
    isOpen,
  };
}

function streamOutlet(stream: Writable & { fd?: unknown; isTTY?: boolean }): Outlet {
  const isOwn = stream === process.stdout || stream === process.stderr;
  const fd = isOwn && !stream.isTTY && typeof stream.fd === 'number' ? stream.fd : undefined;
  // A worker's stdout sends one write, and holds the rest until this is called for the main thread's answer.
  const releaseNext = isOwn ? hiddenMember<() => void>(stream, 'kStdioWantsMoreDataCallback') : undefined;
  let isBroken = false;

  return {
    write(events) {
      const lines = events.map(eventLine).join('');
      // Nothing may overtake what the app has queued.
      if (fd !== undefined && stream.writable && stream.writableLength === 0)
        isBroken ||= !writeFully(fd, Buffer.from(lines));
      else safeWriterOf(stream)(lines);
      // Once for a write that was under way, and once for those that waited behind it.
      releaseNext?.call(stream);
      releaseNext?.call(stream);
    },
    isBehind: () => isBackedUp(stream),
    isOpen: () => !isBroken && stream.writable !== false,
  };
}

/** A member that Node keeps under a symbol. Should one go, writing is merely asynchronous again. */
function hiddenMember<Member>(owner: object, name: string): Member | undefined {
  const symbols = [owner, Object.getPrototypeOf(owner)].flatMap(Object.getOwnPropertySymbols);
  const key = symbols.find((symbol) => symbol.description === name);
  return key && Reflect.get(owner, key);
}
