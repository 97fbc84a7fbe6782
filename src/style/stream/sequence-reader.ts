import { escapeEnd, nextEscape, sgrParameters, UNFINISHED } from '../../text/escapes.ts';

/** A sequence that grows past this is taken for text, so that one that never ends cannot fill the memory. */
export const MAX_SEQUENCE_BYTES = 4096;

const UNFINISHED_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** Finds the style sequences in UTF-8 that arrives in chunks, wherever they are cut. */
export class SequenceReader {
  readonly #onStyle: (parameters: string) => void;
  #held: Buffer = Buffer.alloc(0);

  constructor(onStyle: (parameters: string) => void) {
    this.#onStyle = onStyle;
  }

  /** Reads a chunk. Returns the bytes that are now complete: an unfinished sequence or character waits for the next. */
  read(chunk: Buffer): Buffer {
    const bytes = this.#held.length === 0 ? chunk : Buffer.concat([this.#held, chunk]);
    const unfinished = UNFINISHED_CHARACTER.exec(bytes.subarray(-3).toString('latin1'))?.[0].length ?? 0;
    const complete = this.#scan(byteView(bytes.subarray(0, bytes.length - unfinished)));
    this.#held = Buffer.from(bytes.subarray(complete));
    return bytes.subarray(0, complete);
  }

  /** Gives up the bytes that were waiting. */
  flush(): Buffer {
    const held = this.#held;
    this.#held = Buffer.alloc(0);
    return held;
  }

  #scan(text: string): number {
    for (let start = nextEscape(text, 0), end = 0; start !== -1; start = nextEscape(text, end)) {
      end = escapeEnd(text, start);
      if ((end === UNFINISHED ? text.length : end) - start > MAX_SEQUENCE_BYTES) end = start + 1;
      else if (end === UNFINISHED) return start;
      const parameters = sgrParameters(text.slice(start, end));
      if (parameters !== undefined) this.#onStyle(parameters);
    }
    return text.length;
  }
}

// One character a byte, so that an index is a byte offset and invalid UTF-8 passes unharmed. An 8-bit control takes two
// bytes, as does its 7-bit spelling; any other byte in that range is part of a character.
function byteView(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/\xc2?[\x80-\x9f]/g, (found) =>
      found.length === 2 ? `\x1b${String.fromCharCode(found.charCodeAt(1) - 0x40)}` : '\xa0',
    );
}
