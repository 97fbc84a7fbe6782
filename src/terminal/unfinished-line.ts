import { StringDecoder } from 'node:string_decoder';
import { stripEscapes } from '../text/escapes.ts';
import { MAX_LABEL_LENGTH } from '../text/sanitize.ts';
import { type Chunk, textOf } from './intercept.ts';
import { CURSOR_CODE } from './program-cursor.ts';

/** Past this many characters or bytes, a line is written as it comes. */
const MAX_LENGTH = 65_536;

/**
 * Holds back the start of a line that the program has not ended, so that log lines can go above it. This is for a
 * terminal that nobody else writes to. On the process's own, the text may be a question whose answer is echoed.
 */
export class UnfinishedLine {
  #chunks: Chunk[] = [];
  #decoder = new StringDecoder();
  #text = '';

  /** How it would look. */
  get text(): string {
    return this.#text.slice(-MAX_LABEL_LENGTH).split('\r').findLast(Boolean) ?? '';
  }

  /** Takes the next chunk, and returns those that are to be written now. */
  add(chunk: Chunk): Chunk[] {
    const end = (typeof chunk === 'string' ? chunk.lastIndexOf('\n') : chunk.lastIndexOf(0x0a)) + 1;
    // A copy, because the writer may reuse its buffer.
    const rest = typeof chunk === 'string' ? chunk.slice(end) : Buffer.from(chunk.subarray(end));
    const heldLength = end > 0 ? 0 : this.#text.length;
    const isOnlyControls = heldLength === 0 && /^\x07*$/.test(stripEscapes(textOf(rest)));
    if (isOnlyControls || CURSOR_CODE.test(textOf(chunk)) || heldLength + rest.length > MAX_LENGTH) {
      return [...this.take(), chunk];
    }
    const lines = end > 0 ? [...this.take(), chunk.slice(0, end)] : [];
    this.#chunks.push(rest);
    this.#text += typeof rest === 'string' ? rest : this.#decoder.write(rest);
    return lines;
  }

  take(): Chunk[] {
    this.#text = '';
    this.#decoder.end();
    return this.#chunks.splice(0);
  }
}
