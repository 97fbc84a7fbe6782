import { createReadStream, fstatSync, type Stats, statSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Readable } from 'node:stream';

/** A file named on the command line, or standard input for `-`. */
export interface Input {
  /** For messages. */
  label: string;
  /** Throws if it is missing or a directory. */
  stat(): Stats;
  open(): Readable;
  /** Opens it for `take`, which must be done with a chunk before it is given the next. It pauses by returning `false`. */
  lendChunks(take: (chunk: Buffer) => boolean): Readable;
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
    stat,
    open,
    lendChunks(take) {
      if (isStdin && (stat().isFIFO() || stat().isSocket())) {
        // process.stdin allocates a buffer for each read, which takes as long as the copying.
        const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
        const onread = { buffer, callback: (length: number) => take(buffer.subarray(0, length)) };
        return new Socket({ fd: 0, readable: true, writable: false, onread } as SocketConstructorOpts).resume();
      }
      const source = open();
      return source.on('data', (chunk: Buffer) => take(chunk) || source.pause());
    },
  };
}
