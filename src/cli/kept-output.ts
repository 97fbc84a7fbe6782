// A command's output, kept in case it fails.

export type Source = 0 | 1;

/** Of a very long output, the start and the end are what explain a failure. */
const HEAD_BYTES = 2 ** 20;
const TAIL_BYTES = 15 * 2 ** 20;

export interface Part {
  source: Source;
  bytes: Buffer;
}

/** Holds what two streams wrote, in order, in a fixed amount of memory. */
export class KeptOutput {
  readonly #headBytes: number;
  /** The head, then a ring for the tail. Pages that are never written take no memory. */
  readonly #bytes: Buffer;
  /** The source of each byte, so that a million small writes cost no more than one large one. */
  readonly #sources: Buffer;
  #length = 0;
  #end = 0;

  constructor(headBytes: number = HEAD_BYTES, tailBytes: number = TAIL_BYTES) {
    this.#headBytes = headBytes;
    this.#bytes = Buffer.allocUnsafeSlow(headBytes + tailBytes);
    this.#sources = Buffer.allocUnsafeSlow(headBytes + tailBytes);
  }

  add(source: Source, chunk: Buffer): void {
    this.#length += chunk.length;
    for (let from = 0; from < chunk.length; ) {
      if (this.#end === this.#bytes.length) this.#end = this.#headBytes;
      const copied = chunk.copy(this.#bytes, this.#end, from);
      this.#sources.fill(source, this.#end, this.#end + copied);
      this.#end += copied;
      from += copied;
    }
  }

  /** All that is kept. A number stands for that many bytes that were left out. */
  *parts(): Generator<Part | number> {
    const capacity = this.#bytes.length;
    if (this.#length <= capacity) return yield* this.#between(0, this.#length);
    // The gap is widened to whole lines where there are any.
    const headEnd = this.#bytes.lastIndexOf(0x0a, this.#headBytes - 1) + 1 || this.#headBytes;
    const tailStart = this.#bytes.indexOf(0x0a, this.#end) + 1 || this.#end;
    yield* this.#between(0, headEnd);
    yield this.#length - capacity + (this.#headBytes - headEnd) + (tailStart - this.#end);
    yield* this.#between(tailStart, capacity);
    yield* this.#between(this.#headBytes, this.#end);
  }

  *#between(start: number, end: number): Generator<Part> {
    const sources = this.#sources.subarray(0, end);
    for (let from = start; from < end; ) {
      const source = sources[from] as Source;
      const change = sources.indexOf(1 - source, from);
      const to = change === -1 ? end : change;
      yield { source, bytes: this.#bytes.subarray(from, to) };
      from = to;
    }
  }
}
