import { createReadStream, fstatSync, type Stats, statSync } from 'node:fs';
import type { Readable } from 'node:stream';

/** A file named on the command line, or standard input for `-`. */
export interface Input {
  /** For messages. */
  label: string;
  /** Throws if it is missing or a directory. */
  stat(): Stats;
  open(): Readable;
}

/** Sixteen times Node's default, which spends most of its time passing chunks between threads. */
const FILE_CHUNK_BYTES = 2 ** 20;

export function inputOf(path: string): Input {
  const isStdin = path === '-';
  const stat = (): Stats => {
    const stats = isStdin ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw new Error('is a directory');
    return stats;
  };
  return {
    label: isStdin ? 'standard input' : path,
    stat,
    open() {
      const highWaterMark = stat().isFile() ? FILE_CHUNK_BYTES : undefined;
      if (!isStdin) return createReadStream(path, { highWaterMark });
      return highWaterMark ? createReadStream('', { fd: 0, autoClose: false, highWaterMark }) : process.stdin;
    },
  };
}
