// Node queues what a full pipe cannot take yet, and drops the queue when the process ends. This writes it out.
import type { Writable } from 'node:stream';
import { processEnd } from '../process/process-end.ts';
import { writeFully } from '../process/write-fully.ts';

/** A reader that takes nothing for this long is not waited for. */
const PATIENCE_MS = 3000;

interface Queued {
  chunk: string | Uint8Array;
  encoding: BufferEncoding;
  callback?: unknown;
}

/** What `process.stdout` and `process.stderr` are when they lead to a pipe. */
export interface PipeStream extends Writable {
  fd: number;
  writableBuffer: Queued[];
  _handle: { writeQueueSize: number };
}

export function isPipe(stream: object): stream is PipeStream {
  const { fd, _handle, writableBuffer } = stream as Partial<PipeStream>;
  return typeof fd === 'number' && typeof _handle?.writeQueueSize === 'number' && Array.isArray(writableBuffer);
}

/** Watches a pipe from when one of our texts is queued on it until its queue is empty. */
export class Backlog {
  /** Once the process is ending, texts must go through `writeNow`. */
  isEnding = false;
  readonly #stream: PipeStream;
  readonly #ownCallback: unknown;
  /** The write that has left the stream's buffer and is partly sent. Unknown if it began before the watch. */
  #underWay: Queued[] | undefined;
  #hasGivenUp = false;
  #stopWatching: (() => void) | undefined;

  /** `ownCallback` is what our writes are made with, and tells them from the program's. */
  constructor(stream: PipeStream, ownCallback: unknown) {
    this.#stream = stream;
    this.#ownCallback = ownCallback;
  }

  /** Follows each of our writes. */
  note(text: string): void {
    const stream = this.#stream;
    if (stream.writableLength === 0 || this.#stopWatching) return;
    this.#underWay = stream.writableBuffer.length === 0 ? [{ chunk: text, encoding: 'utf8' }] : undefined;

    const { _write, _writev } = stream;
    const begin = (chunks: Queued[], done: (error?: Error | null) => void) => {
      this.#underWay = chunks;
      return (error?: Error | null): void => {
        done(error);
        this.restIfEmpty();
      };
    };
    stream._write = (chunk, encoding, done) => _write.call(stream, chunk, encoding, begin([{ chunk, encoding }], done));
    stream._writev = (chunks, done) => _writev?.call(stream, chunks, begin(chunks, done));
    const release = processEnd().add({ isLast: true, finish: () => this.#finish() });
    this.#stopWatching = () => {
      for (const method of ['_write', '_writev']) Reflect.deleteProperty(stream, method);
      release();
    };
  }

  restIfEmpty(): void {
    if (!this.#stopWatching || this.#stream.writableLength > 0) return;
    this.#stopWatching();
    this.#stopWatching = undefined;
    this.#underWay = undefined;
  }

  writeNow(bytes: Uint8Array): void {
    this.#hasGivenUp ||= !writeFully(this.#stream.fd, bytes, PATIENCE_MS);
  }

  #finish(): void {
    const { destroyed, writableBuffer, _handle } = this.#stream;
    this.isEnding = true;
    if (destroyed || !_handle) return;
    const unsent = _handle.writeQueueSize;
    if (this.#underWay || unsent === 0) {
      const begun = bytesOf(this.#underWay ?? []);
      this.writeNow(Buffer.concat([begun.subarray(Math.max(0, begun.length - unsent)), bytesOf(writableBuffer)]));
    } else {
      // The program's output is cut short, as it would be without us; carrying it on would leave a hole in it.
      const own = writableBuffer.filter(({ callback }) => callback === this.#ownCallback);
      this.writeNow(Buffer.concat([Buffer.from('\n'), bytesOf(own)]));
    }
  }
}

function bytesOf(chunks: readonly Queued[]): Buffer {
  return Buffer.concat(
    chunks.map(({ chunk, encoding }) => (typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk)),
  );
}
