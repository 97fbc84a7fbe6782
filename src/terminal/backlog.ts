// Node queues what a full pipe cannot take yet, and drops the queue when the process ends. This writes it out.

import type { Writable } from 'node:stream';
import { processEnd } from './process-end.ts';
import { writeFully } from './write-fully.ts';

/** A reader that takes nothing for this long is not waited for. */
const PATIENCE_MS = 3000;

/** What `process.stdout` and `process.stderr` are when they lead to a pipe. */
export interface PipeStream extends Writable {
  fd: number;
  writableBuffer: { chunk: string | Uint8Array; encoding: BufferEncoding; callback: unknown }[];
  _handle: { writeQueueSize: number };
}

export function isPipe(stream: object): stream is PipeStream {
  const { fd, _handle, writableBuffer } = stream as Partial<PipeStream>;
  return typeof fd === 'number' && typeof _handle?.writeQueueSize === 'number' && Array.isArray(writableBuffer);
}

/** Our own texts that are queued on one pipe. */
export class Backlog {
  /** Once the process is ending, texts must go through `writeNow`. */
  isEnding = false;
  readonly #stream: PipeStream;
  readonly #ownCallback: unknown;
  #texts: string[] = [];
  #length = 0;
  #hasGivenUp = false;
  #release: (() => void) | undefined;

  /** `ownCallback` is what our writes are made with, and tells them from the program's. */
  constructor(stream: PipeStream, ownCallback: unknown) {
    this.#stream = stream;
    this.#ownCallback = ownCallback;
  }

  /** Follows each of our writes. */
  note(text: string): void {
    if (this.#stream.writableLength === 0) return;
    this.#texts.push(text);
    this.#length += text.length;
    this.#release ??= processEnd().add({ isLast: true, finish: () => this.#finish() });
  }

  /** Follows the completion of each of our writes: forgets what has gone out. */
  trim(): void {
    const queued = this.#stream.writableLength;
    if (this.#length <= 2 * queued) return;
    let first = 0;
    for (
      let text = this.#texts[0];
      text !== undefined && this.#length - text.length >= queued;
      text = this.#texts[++first]
    ) {
      this.#length -= text.length;
    }
    this.#texts = this.#texts.slice(first);
    if (this.#length > 0) return;
    this.#release?.();
    this.#release = undefined;
  }

  writeNow(bytes: Uint8Array): void {
    this.#hasGivenUp ||= !writeFully(this.#stream.fd, bytes, PATIENCE_MS);
  }

  #finish(): void {
    this.isEnding = true;
    if (this.#stream.destroyed || !this.#stream._handle) return;
    const waiting = this.#stream.writableBuffer;
    const waitingOwn = waiting.filter(({ callback }) => callback === this.#ownCallback).length;
    // The write that is under way has left the buffer; the handle knows how many of its last bytes are unsent.
    const begun = Buffer.from(this.#texts.slice(0, Math.max(0, this.#texts.length - waitingOwn)).join(''));
    const unsent = begun.subarray(Math.max(0, begun.length - this.#stream._handle.writeQueueSize));
    const rest = waiting.map(({ chunk, encoding }) =>
      typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk,
    );
    this.writeNow(Buffer.concat([unsent, ...rest]));
  }
}
