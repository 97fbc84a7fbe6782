import { createReadStream, fstatSync, type Stats, statSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Readable } from 'node:stream';

/** A file named on the command line, or standard input for `-`. */
export interface Input {
  /** For messages. */
  label: string;
  path: string;
  /** Throws if it is missing or a directory. */
  stat(): Stats;
  open(): Readable;
  /** A chunk is good only until the next is asked for. */
  chunks(): AsyncIterable<Buffer>;
}

/** With Node's default, a sixteenth of this, most of the time for a file goes on passing chunks between threads. */
const CHUNK_BYTES = 2 ** 20;

export function inputOf(path: string): Input {
  const isStdin = path === '-';
  const stat = (): Stats => {
    const stats = isStdin ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw new Error('is a directory');
    return stats;
  };
  const open = (): Readable => {
    const highWaterMark = stat().isFile() ? CHUNK_BYTES : undefined;
    if (!isStdin) return createReadStream(path, { highWaterMark });
    return highWaterMark ? createReadStream('', { fd: 0, autoClose: false, highWaterMark }) : process.stdin;
  };
  return {
    label: isStdin ? 'standard input' : path,
    path,
    stat,
    open,
    chunks: () => (isStdin && (stat().isFIFO() || stat().isSocket()) ? pipedChunks() : open()),
  };
}

/** Reads standard input into one buffer. process.stdin allocates one for each read, which takes as long as the copy. */
async function* pipedChunks(): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let onRead: (length: number) => void;
  const callback = (length: number): boolean => {
    onRead(length);
    // Pauses the socket.
    return false;
  };
  const socket = new Socket({
    fd: 0,
    readable: true,
    writable: false,
    onread: { buffer, callback },
  } as SocketConstructorOpts);
  socket.on('error', () => {}).on('close', () => onRead(0));
  try {
    while (!socket.destroyed) {
      const length = await new Promise<number>((resolve) => {
        onRead = resolve;
        socket.resume();
      });
      if (length > 0) yield buffer.subarray(0, length);
    }
    if (socket.errored) throw socket.errored;
  } finally {
    socket.destroy();
  }
}
