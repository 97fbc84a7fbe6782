// What `gaugeline pipe` counts, and how much of it there is in all.
import { createReadStream } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Input } from './input.ts';

export interface Measure {
  amountIn(bytes: Buffer): number;
  /** The start of `bytes` that holds at most `amount`. */
  first(amount: number, bytes: Buffer): Buffer;
}

export const BYTES: Measure = {
  amountIn: (bytes) => bytes.length,
  first: (amount, bytes) => bytes.subarray(0, amount),
};

export const LINES: Measure = {
  amountIn(bytes) {
    let lines = 0;
    for (let at = bytes.indexOf(0x0a); at !== -1; at = bytes.indexOf(0x0a, at + 1)) lines++;
    return lines;
  },
  first(amount, bytes) {
    let end = 0;
    for (let lines = 0; lines < amount && end < bytes.length; lines++)
      end = bytes.indexOf(0x0a, end) + 1 || bytes.length;
    return bytes.subarray(0, end);
  },
};

/** Known if all are regular files. What cannot be read adds nothing, and is reported in its turn. */
export function totalBytes(inputs: Input[]): number | undefined {
  let total = 0;
  for (const input of inputs) {
    try {
      const stats = input.stat();
      if (!stats.isFile()) return undefined;
      total += stats.size;
    } catch {}
  }
  // Files under /proc say that they are empty.
  return total || undefined;
}

const COUNTED_AT_ONCE = 2 ** 20;
/** The count waits while the event loop has been busier than this since its last chunk. */
const BUSY_SHARE = 0.5;

/** Reads regular files a second time, in the time that the copy leaves idle. It never rejects. */
export async function totalLines(inputs: Input[], signal: AbortSignal): Promise<number | undefined> {
  let total = 0;
  try {
    for (const { path } of inputs) {
      // Windows moves the position that the copy reads from, even for a read that names its own.
      if (path === '-' && process.platform === 'win32') return undefined;
      const shared = path === '-' && { fd: 0, autoClose: false };
      for await (const chunk of createReadStream(path, { ...shared, start: 0, highWaterMark: COUNTED_AT_ONCE })) {
        const before = performance.eventLoopUtilization();
        total += LINES.amountIn(chunk);
        do await sleep(1, undefined, { signal });
        while (performance.eventLoopUtilization(before).utilization > BUSY_SHARE);
      }
    }
  } catch {
    // The copy has ended, or will report the file.
    return undefined;
  }
  return total || undefined;
}
