import { block } from './block.ts';
import { fs } from './fs.ts';

const RETRY_MS = 1;

/**
 * Writes now, waiting for a pipe that is full. Returns `false` if the reader has gone, or took nothing for
 * `patienceMs`.
 */
export function writeFully(fd: number, bytes: Uint8Array, patienceMs: number = Infinity): boolean {
  for (let written = 0, waitedMs = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(fd, bytes, written);
      waitedMs = 0;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN' || waitedMs >= patienceMs) return false;
      block(RETRY_MS);
      waitedMs += RETRY_MS;
    }
  }
  return true;
}
