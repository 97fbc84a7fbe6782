// Writes our text straight to the descriptor of stdout or stderr, where the stream could hold part of it back.
//
// Node queues what a full pipe cannot take, drops the queue when the process ends, and does not say how much went out.
// So what does not fit waits here. On a terminal, a signal can cut a write short, and the other stream would overtake it.
import { attempt } from '../process/attempt.ts';
import { fs } from '../process/fs.ts';
import { isExiting, processEnd } from '../process/process-end.ts';
import { writeFully } from '../process/write-fully.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import type { OutputStream } from './capabilities.ts';
import { HalfLine } from './half-line.ts';
import { type Chunk, passOn, type Tap, tapEnd, tapStream, type WriteCallback } from './intercept.ts';

/** At the end of the process, a reader that takes nothing for this long is not waited for. */
const PATIENCE_MS = 3000;
/** A reader that takes something this often keeps the event loop turning, where signals are heard. */
const READING_MS = 250;
const RETRY_MS = 4;
/** But for our lines, a pipe that nobody reads would have taken this much from the program. */
const PIPE_BYTES = 65_536;

type StandardStream = NodeJS.WriteStream & { fd: number };

const writers = sharedBetweenCopies('descriptorWriters.v1', () => new WeakMap<OutputStream, DescriptorWriter>());

/** After `2>&1` both streams have the same. Windows has none: pipes block, and the console needs the stream's translation. */
export function descriptorWriterOf(stream: OutputStream): DescriptorWriter | undefined {
  const { fd } = stream as StandardStream;
  const isStandard = (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
  if (!isStandard || process.platform === 'win32') return undefined;
  if (!writers.has(stream)) {
    const [out, err] = [1, 2].map((own) => attempt(() => fs.fstatSync(own, { bigint: true })));
    const isJoined = out?.ino && out.ino === err?.ino && out.dev === err.dev;
    const streams = (isJoined ? [process.stdout, process.stderr] : [stream]) as StandardStream[];
    const writer = new DescriptorWriter(stream as StandardStream, streams);
    for (const member of streams) writers.set(member, writer);
  }
  return writers.get(stream);
}

/** Its public members are shared with other copies of gaugeline. */
export class DescriptorWriter {
  readonly #stream: StandardStream;
  readonly #streams: StandardStream[];
  /** An entry with `done` is one that the program waits for. */
  readonly #queue: { bytes: Uint8Array; done?: WriteCallback }[] = [];
  readonly #halfLine = new HalfLine(
    (lines) => this.#send(lines),
    () => this.watch(),
  );
  readonly #patches = new WeakSet<object>();
  #untap: (() => void)[] = [];
  #watchers = 0;
  #waiting: { timer: NodeJS.Timeout; release: (() => void)[] } | undefined;
  #programBytes = 0;
  #awaited = 0;
  #triedAt = 0;
  #movedAt = 0;
  #isEnding = false;
  #isBroken = false;

  constructor(stream: StandardStream, streams: StandardStream[]) {
    this.#stream = stream;
    this.#streams = streams;
  }

  get isBackedUp(): boolean {
    return this.#waiting !== undefined;
  }

  /** Whether it can take the place of `write`. Somebody who has patched that, a test's spy say, wants to see our text. */
  standsFor(stream: OutputStream, write: OutputStream['write']): boolean {
    if (stream.isTTY && stream.writableLength) return false;
    return write === Object.getPrototypeOf(stream).write || this.#patches.has(write);
  }

  write(text: string): void {
    if (!this.#halfLine.holds(text)) this.#send(text);
  }

  /** Sees what the program writes, so that neither lands inside the other's line, until the returned function is called. */
  watch(): () => void {
    if (this.#watchers++ === 0) {
      for (const stream of this.#streams.filter((own) => this.standsFor(own, own.write))) {
        this.#untap.push(tapStream(stream, this.#onWrite).restore, tapEnd(stream, this.#beforeEnd));
        this.#patches.add(stream.write);
      }
    }
    return () => {
      if (--this.#watchers > 0) return;
      for (const untap of this.#untap.splice(0)) untap();
      this.#halfLine.forget();
    };
  }

  readonly #onWrite = (tap: Tap, chunk: Chunk, done?: WriteCallback): boolean => {
    this.#halfLine.pass(chunk, (part, isLast) => {
      if (this.#waiting) this.#join(part, isLast ? done : undefined);
      else passOn(tap, part, isLast ? done : undefined);
    });
    return this.#awaited === 0;
  };

  /** The program waits for the reader only where it would have without us. */
  #join(chunk: Chunk, done: WriteCallback = () => {}): void {
    this.#programBytes += Buffer.byteLength(chunk);
    const waits = this.#streams.reduce((sum, own) => sum + (own.bytesWritten ?? 0), this.#programBytes) > PIPE_BYTES;
    if (!waits) process.nextTick(done);
    this.#send(chunk, waits ? done : undefined);
  }

  readonly #beforeEnd = (end: () => void): void => {
    this.#halfLine.release();
    if (this.#waiting) this.#send('', end);
    else end();
  };

  #send(chunk: Chunk, done?: WriteCallback): void {
    this.#queue.push({ bytes: Buffer.from(chunk), done });
    if (done) this.#awaited++;
    if (this.#stream.isTTY || this.#isEnding || isExiting()) this.#writeAll();
    // A blocked event loop runs no timer.
    else if (!this.#waiting || performance.now() - this.#triedAt > RETRY_MS) this.#writeWhatFits();
    if (done) this.#holdProcess();
  }

  /** What the program gave the streams before comes first. */
  get #streamsHoldText(): boolean {
    return this.#streams.some((stream) => stream.writableLength > 0);
  }

  readonly #writeWhatFits = (): void => {
    let sent = 0;
    let written = 0;
    try {
      for (let next = this.#queue[0]; next && !this.#isBroken && !this.#streamsHoldText; next = this.#queue[sent]) {
        written = fs.writeSync(this.#stream.fd, next.bytes);
        if (written < next.bytes.length) next.bytes = next.bytes.subarray(written);
        else sent++;
      }
    } catch (error) {
      this.#isBroken = (error as NodeJS.ErrnoException).code !== 'EAGAIN';
      // A program that listens for this stops its work when its reader has left.
      for (const stream of this.#isBroken ? this.#streams : []) {
        if (stream.listenerCount('error') > 0) process.nextTick(() => stream.emit('error', error));
      }
    }
    for (const { done } of this.#queue.splice(0, this.#isBroken ? Infinity : sent)) {
      if (!done) continue;
      this.#awaited--;
      process.nextTick(done);
    }
    if (this.#queue.length > 0) this.#wait(written > 0);
    else this.#stopWaiting();
  };

  #wait(hasMoved: boolean): void {
    this.#triedAt = performance.now();
    if (hasMoved) this.#movedAt = this.#triedAt;
    if (!this.#waiting) {
      for (const stream of this.#streams) stream.on('newListener', this.#holdProcess);
      const release = [this.watch(), processEnd().add({ isLast: true, finish: this.#finish })];
      this.#waiting = { timer: setInterval(this.#writeWhatFits, RETRY_MS), release };
    }
    const isAwaited = this.#awaited > 0 || this.#streams.some((stream) => stream.listenerCount('drain') > 0);
    if (isAwaited || this.#triedAt - this.#movedAt < READING_MS) this.#holdProcess();
    else this.#waiting.timer.unref();
  }

  /** Until the next try, which asks again whether the program waits for the reader. */
  readonly #holdProcess = (): void => void this.#waiting?.timer.ref();

  #stopWaiting(): void {
    if (!this.#waiting) return;
    clearInterval(this.#waiting.timer);
    for (const release of this.#waiting.release) release();
    this.#waiting = undefined;
    for (const stream of this.#streams) {
      stream.off('newListener', this.#holdProcess);
      process.nextTick(() => stream.emit('drain'));
    }
  }

  readonly #finish = (): void => {
    this.#writeAll();
    this.#isEnding = true;
  };

  #writeAll(): void {
    const parts = this.#queue.splice(0).map(({ bytes }) => bytes);
    // What a stream holds is cut short, as it would be without us.
    if (!this.#stream.isTTY && this.#streamsHoldText && !this.#isEnding) {
      parts.unshift(Buffer.from('\n'));
      this.#isEnding = true;
    }
    this.#isBroken ||= !writeFully(this.#stream.fd, Buffer.concat(parts), this.#stream.isTTY ? Infinity : PATIENCE_MS);
  }
}
