import { StringDecoder } from 'node:string_decoder';
import { MAX_LABEL_LENGTH, sanitizeLines } from '../text/sanitize.ts';
import { wrap } from '../text/wrap.ts';
import type { Chunk, Tap } from './intercept.ts';

/** Past this many characters or bytes, a line is written as it comes and the live rows wait for its end. */
export const MAX_UNFINISHED_LINE = 65_536;

/** The start of a line that the program has not ended yet. It is held back, and shown above the live rows meanwhile. */
export class UnfinishedLine {
  length = 0;
  #parts: [Tap, Chunk][] = [];
  #decoder = new StringDecoder();
  #visibleEnd = '';

  add(tap: Tap, chunk: Chunk): void {
    // The writer may reuse its buffer.
    const copy = typeof chunk === 'string' ? chunk : Buffer.from(chunk);
    this.#parts.push([tap, copy]);
    this.length += copy.length;
    this.#visibleEnd += typeof copy === 'string' ? copy : this.#decoder.write(copy);
  }

  /** Hands over what is held, each part with the stream that it was written to. */
  take(): [Tap, Chunk][] {
    const parts = this.#parts;
    if (parts.length === 0) return parts;
    this.#parts = [];
    this.length = 0;
    this.#visibleEnd = '';
    this.#decoder.end();
    return parts;
  }

  /** How it would look, as far as that fits in `height` rows. */
  preview(width: number, height: number): string[] {
    if (this.length === 0 || height < 1) return [];
    const current = this.#visibleEnd.slice(-MAX_LABEL_LENGTH).split('\r').findLast(Boolean) ?? '';
    return wrap(sanitizeLines(current, true)[0] as string, width).slice(-height);
  }
}
