// Writes our text straight to the descriptor of stdout or stderr, where the stream could hold part of it back.
//
// Node queues what a full pipe cannot take, drops the queue when the process ends, and does not say how much went out.
// So what does not fit waits here. On a terminal, a signal can cut a write short, and the other stream would overtake it.
import { fs } from '../process/fs.ts';
import { isExiting, processEnd } from '../process/process-end.ts';
import { writeFully } from '../process/write-fully.ts';
import type { OutputStream } from './capabilities.ts';
import { type Chunk, type Tap, tapStream, type WriteCallback } from './intercept.ts';

/** At the end of the process, a reader that takes nothing for this long is not waited for. */
const PATIENCE_MS = 3000;
const RETRY_MS = 4;

type StandardStream = OutputStream & { fd: number };

const writers = new WeakMap<OutputStream, DescriptorWriter>();

/** There is none on Windows, where pipes block and the console needs the stream's translation. */
export function descriptorWriterOf(stream: OutputStream): DescriptorWriter | undefined {
  const { fd } = stream as StandardStream;
  const isStandard = (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
  if (!isStandard || process.platform === 'win32') return undefined;
  if (!writers.has(stream)) writers.set(stream, new DescriptorWriter(stream as StandardStream));
  return writers.get(stream);
}

export class DescriptorWriter {
  readonly #stream: StandardStream;
  readonly #queue: { bytes: Uint8Array; done: WriteCallback | undefined }[] = [];
  /** While there is a queue, the program's own writes join it, so that nothing overtakes. */
  #waiting: { tap: Tap; stop(): void } | undefined;
  #triedAt = 0;
  #isEnding = false;
  #isBroken = false;

  constructor(stream: StandardStream) {
    this.#stream = stream;
  }

  get isBackedUp(): boolean {
    return this.#waiting !== undefined;
  }

  /** Whether it can take the place of `write`. Somebody who has patched that, a test's spy say, wants to see our text. */
  standsFor(write: OutputStream['write']): boolean {
    const stream = this.#stream;
    if (stream.isTTY && stream.writableLength) return false;
    return write === Object.getPrototypeOf(stream).write || write === this.#waiting?.tap.patch;
  }

  write(chunk: Chunk, done?: WriteCallback): void {
    if (!this.#isBroken) this.#queue.push({ bytes: Buffer.from(chunk), done });
    if (this.#stream.isTTY || this.#isEnding || isExiting()) this.#writeAll();
    // A blocked event loop runs no timer.
    else if (!this.#waiting || performance.now() - this.#triedAt > RETRY_MS) this.#writeWhatFits();
  }

  readonly #writeWhatFits = (): void => {
    let sent = 0;
    try {
      // What the program gave the stream before comes first.
      for (let next = this.#queue[0]; next && !this.#stream.writableLength; next = this.#queue[sent]) {
        const written = fs.writeSync(this.#stream.fd, next.bytes);
        if (written < next.bytes.length) next.bytes = next.bytes.subarray(written);
        else sent++;
      }
    } catch (error) {
      this.#isBroken = (error as NodeJS.ErrnoException).code !== 'EAGAIN';
      // A program that listens for this stops its work when its reader has left.
      if (this.#isBroken && this.#stream.listenerCount('error') > 0) {
        process.nextTick(() => this.#stream.emit('error', error));
      }
    }
    for (const { done } of this.#queue.splice(0, this.#isBroken ? Infinity : sent)) if (done) process.nextTick(done);
    if (this.#queue.length === 0) this.#waiting?.stop();
    else this.#wait();
  };

  #wait(): void {
    this.#triedAt = performance.now();
    if (this.#waiting) return;
    const tap = tapStream(this.#stream, (_tap, chunk, done) => {
      this.write(chunk, done);
      return !this.isBackedUp;
    });
    const timer = setInterval(this.#writeWhatFits, RETRY_MS);
    const finish = (): void => {
      this.#writeAll();
      this.#isEnding = true;
    };
    const release = processEnd().add({ isLast: true, finish });
    const stop = (): void => {
      this.#waiting = undefined;
      tap.restore();
      clearInterval(timer);
      release();
      process.nextTick(() => this.#stream.emit('drain'));
    };
    this.#waiting = { tap, stop };
  }

  #writeAll(): void {
    const parts = this.#queue.splice(0).map(({ bytes }) => bytes);
    // What the stream holds is cut short, as it would be without us.
    if (this.#stream.writableLength && !this.#isEnding) {
      parts.unshift(Buffer.from('\n'));
      this.#isEnding = true;
    }
    this.#isBroken ||= !writeFully(this.#stream.fd, Buffer.concat(parts), this.#stream.isTTY ? Infinity : PATIENCE_MS);
  }
}
