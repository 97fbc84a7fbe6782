import { TextDecoder } from 'node:util';
import { type Encoding, encodingOf } from '../text/encoding.ts';

// These are matched against bytes, read as Latin-1.
/** Four ASCII characters in little-endian UTF-16. */
const UTF16_START = /(?:\xff\xfe)?(?:[\t\n\r -~]\0){4}/;
/** The opening of a JSON object in UTF-8. */
const UTF8_START = /(?:\xef\xbb\xbf)?\{ ?"[ -~]{4}/;
const LONGEST_START = 10;
const UNFINISHED_LINE = /(?:[^\r\n\0][^\r\n]*)?$/;

/** Decodes UTF-8 and UTF-16, and follows a change between them: PowerShell 5's `>>` appends UTF-16 to any file. */
export class MixedDecoder {
  #decoder: TextDecoder | undefined;
  /** The last bytes of an unfinished line, in which a change may have begun. */
  #held: Buffer = Buffer.alloc(0);

  write(chunk: Uint8Array): string {
    let bytes = Buffer.concat([this.#held, chunk]);
    this.#held = bytes;
    if (!this.#decoder && bytes.length < 2) return '';
    this.#decoder ??= new TextDecoder(encodingOf(bytes));

    let text = '';
    for (let change = changeIn(bytes, this.#decoder); change; change = changeIn(bytes, this.#decoder)) {
      text += this.#decoder.decode(bytes.subarray(0, change.at));
      bytes = bytes.subarray(change.at);
      this.#decoder = new TextDecoder(change.to);
    }
    const tailStart = Math.max(0, bytes.length - LONGEST_START);
    const end = tailStart + bytes.toString('latin1', tailStart).search(UNFINISHED_LINE);
    this.#held = bytes.subarray(end);
    return text + this.#decoder.decode(bytes.subarray(0, end), { stream: true });
  }

  end(): string {
    return this.#decoder?.decode(this.#held) ?? this.#held.toString();
  }
}

function changeIn(bytes: Buffer, { encoding }: TextDecoder): { at: number; to: Encoding } | undefined {
  const isUtf8 = encoding === 'utf-8';
  if (isUtf8 && !bytes.includes(0)) return undefined;
  const at = bytes.toString('latin1').search(isUtf8 ? UTF16_START : UTF8_START);
  return at === -1 ? undefined : { at, to: isUtf8 ? 'utf-16le' : 'utf-8' };
}
