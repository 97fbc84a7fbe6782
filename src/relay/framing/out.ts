import { Transform, type TransformCallback } from 'node:stream';
import { codedError } from '../../text/errors.ts';
import { type StreamOptions, streamOptionsOf } from './stream-options.ts';
import { DELIMITER, encodeFrame, frameLimit, startOfPartialDelimiter } from './wire.ts';

export interface OutOptions<Header = unknown, Footer = unknown> extends StreamOptions {
  /** Any JSON value. It is sent before the first byte of the body. */
  header?: Header;
  /** Any JSON value. It is sent when the stream ends. */
  footer?: Footer;
  /** The most JSON that a frame may hold. Default: 1 MiB. */
  maxFrameBytes?: number;
}

/** Passes a body on with a JSON header before it and a JSON footer after it, for `In` to take off again. */
export class Out<Header = unknown, Footer = unknown> extends Transform {
  #header: Header | undefined;
  #footer: Footer | undefined;
  #begun = false;
  #ended = false;
  /** How many bytes of a delimiter the body ends in so far. */
  #matched = 0;
  readonly #limit: number;

  constructor(options: OutOptions<Header, Footer> = {}) {
    super(streamOptionsOf('framing.Out', options, ['header', 'footer', 'maxFrameBytes']));
    this.#header = options.header;
    this.#footer = options.footer;
    this.#limit = frameLimit(options.maxFrameBytes);
  }

  /** Set it before the first write. `undefined` sends no header. */
  get header(): Header | undefined {
    return this.#header;
  }

  set header(value: Header | undefined) {
    if (this.#begun) throw codedError('ERR_FRAME_TOO_LATE', 'The body has begun. Set the header before writing.');
    this.#header = value;
  }

  /** Set it before `end()`. `undefined` sends no footer. */
  get footer(): Footer | undefined {
    return this.#footer;
  }

  set footer(value: Footer | undefined) {
    if (this.#ended) throw codedError('ERR_FRAME_TOO_LATE', 'The stream has ended. Set the footer before end().');
    this.#footer = value;
  }

  /** The same as assigning `header`. */
  setHeader(value: Header): void {
    this.header = value;
  }

  /** The same as assigning `footer`. */
  setFooter(value: Footer): void {
    this.footer = value;
  }

  override _transform(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    try {
      this.#begin();
      this.#pushBody(chunk);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  }

  override _flush(done: TransformCallback): void {
    try {
      this.#begin();
      this.#ended = true;
      if (this.#footer !== undefined) this.push(encodeFrame('footer', this.#footer, this.#limit));
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  }

  #begin(): void {
    if (this.#begun) return;
    this.#begun = true;
    if (this.#header !== undefined) this.push(encodeFrame('header', this.#header, this.#limit));
  }

  /** Puts a break before the last byte of each delimiter in the body, so that nothing has to be held back. */
  #pushBody(chunk: Buffer): void {
    let from = this.#matched;
    const bytes = from === 0 ? chunk : Buffer.concat([DELIMITER.subarray(0, from), chunk]);
    for (let at = bytes.indexOf(DELIMITER); at !== -1; at = bytes.indexOf(DELIMITER, from)) {
      const lastByte = at + DELIMITER.length - 1;
      this.push(Buffer.concat([bytes.subarray(from, lastByte), encodeFrame('break', null, this.#limit)]));
      from = lastByte;
    }
    this.#matched = bytes.length - startOfPartialDelimiter(bytes);
    if (from < bytes.length) this.push(bytes.subarray(from));
  }
}
