import { Transform, type TransformCallback } from 'node:stream';
import { codedError } from '../../text/errors.ts';
import { type StreamOptions, streamOptionsOf } from './stream-options.ts';
import {
  DELIMITER,
  decodeFrame,
  FRAME_KINDS,
  type FrameKind,
  frameLimit,
  frameTooLarge,
  startOfPartialDelimiter,
} from './wire.ts';

export interface InOptions extends StreamOptions {
  /** Makes a stream that ends without a footer an error. Only this catches a cut in the body. Default: false. */
  requireFooter?: boolean;
  /** The most JSON that a frame may hold. Default: 1 MiB. */
  maxFrameBytes?: number;
}

interface OpenFrame {
  kind: FrameKind;
  pieces: Buffer[];
  size: number;
}

const OPENINGS = FRAME_KINDS.map((kind) => ({ kind, bytes: Buffer.from(`["${kind}",`) }));

/** Takes the frames out of a stream, emits them as `header` and `footer` events, and passes the body on. */
export class In<Header = unknown, Footer = unknown> extends Transform {
  /** The last header received. */
  header: Header | undefined;
  /** The last footer received. */
  footer: Footer | undefined;
  /** The few bytes whose meaning depends on what comes next. */
  #undecided: Buffer = Buffer.alloc(0);
  #frame: OpenFrame | undefined;
  #hasFooter = false;
  readonly #requireFooter: boolean;
  readonly #limit: number;

  constructor(options: InOptions = {}) {
    super(streamOptionsOf('framing.In', options, ['requireFooter', 'maxFrameBytes']));
    this.#requireFooter = options.requireFooter ?? false;
    this.#limit = frameLimit(options.maxFrameBytes);
  }

  override _transform(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    let bytes = this.#undecided.length === 0 ? chunk : Buffer.concat([this.#undecided, chunk]);
    try {
      for (let used = this.#take(bytes); used > 0; used = this.#take(bytes)) bytes = bytes.subarray(used);
    } catch (error) {
      done(error as Error);
      return;
    }
    // Copied, because the writer may reuse its buffer.
    this.#undecided = Buffer.from(bytes);
    done();
  }

  override _flush(done: TransformCallback): void {
    if (this.#frame || this.#undecided.length >= DELIMITER.length) {
      done(codedError('ERR_FRAME_CUT_OFF', `The stream ended in the middle of a ${this.#frame?.kind ?? 'frame'}.`));
    } else if (this.#requireFooter && !this.#hasFooter) {
      done(codedError('ERR_FRAME_CUT_OFF', 'The stream ended before its footer.'));
    } else {
      this.#pushBody(this.#undecided, this.#undecided.length);
      done();
    }
  }

  /** Deals with the start of `bytes` and says how many it used: none when it needs more input. */
  #take(bytes: Buffer): number {
    const delimiterAt = bytes.indexOf(DELIMITER);
    const end = delimiterAt === -1 ? startOfPartialDelimiter(bytes) : delimiterAt;
    if (end > 0) return this.#frame ? this.#collect(this.#frame, bytes.subarray(0, end)) : this.#pushBody(bytes, end);
    if (delimiterAt === -1) return 0;
    return this.#frame ? this.#closeFrame(this.#frame) : this.#openFrame(bytes);
  }

  #pushBody(bytes: Buffer, length: number): number {
    if (length > 0) this.push(bytes.subarray(0, length));
    return length;
  }

  #openFrame(bytes: Buffer): number {
    for (const opening of OPENINGS) {
      const seen = bytes.subarray(DELIMITER.length, DELIMITER.length + opening.bytes.length);
      if (!seen.equals(opening.bytes.subarray(0, seen.length))) continue;
      if (seen.length < opening.bytes.length) return 0;
      this.#frame = { kind: opening.kind, pieces: [], size: 0 };
      return DELIMITER.length;
    }
    // A delimiter that opens no frame is body, from a sender that does not break delimiters up.
    return this.#pushBody(bytes, DELIMITER.length);
  }

  #collect(frame: OpenFrame, piece: Buffer): number {
    frame.size += piece.length;
    if (frame.size > this.#limit) throw frameTooLarge(frame.kind, this.#limit);
    frame.pieces.push(Buffer.from(piece));
    return piece.length;
  }

  #closeFrame({ kind, pieces }: OpenFrame): number {
    const value = decodeFrame(kind, Buffer.concat(pieces));
    this.#frame = undefined;
    if (kind !== 'break') {
      if (kind === 'header') this.header = value as Header;
      else this.footer = value as Footer;
      this.#hasFooter = kind === 'footer';
      this.emit(kind, value);
    }
    return DELIMITER.length;
  }
}
