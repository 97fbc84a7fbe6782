import type { OutputStream } from './capabilities.ts';

/** Text in UTF-8, or bytes. */
export type Chunk = string | Uint8Array;
export type WriteCallback = (error?: Error | null) => void;

/** A stream whose `write` is ours for a while. */
export interface Tap {
  stream: OutputStream;
  /** The `write` that it had. */
  write: OutputStream['write'];
  restore(): void;
}

/** Sends what others write to `stream` to `onWrite`, until it is restored. */
export function tapStream(stream: OutputStream, onWrite: (tap: Tap, chunk: Chunk, done?: WriteCallback) => void): Tap {
  const { write } = stream;
  const ownWrite = Object.getOwnPropertyDescriptor(stream, 'write');
  let isRestored = false;

  const tapped = (...args: [unknown, unknown?, unknown?]): boolean => {
    const [chunk, second, third] = args;
    // Bad arguments get the stream's own error.
    if (isRestored || !(typeof chunk === 'string' || chunk instanceof Uint8Array))
      return Reflect.apply(write, stream, args);
    const isEncoded = typeof chunk === 'string' && typeof second === 'string' && !/^utf-?8$/i.test(second);
    const done = typeof second === 'function' ? second : typeof third === 'function' ? third : undefined;
    onWrite(tap, isEncoded ? Buffer.from(chunk, second as BufferEncoding) : chunk, done as WriteCallback | undefined);
    return !stream.writableNeedDrain;
  };
  const tap: Tap = {
    stream,
    write,
    restore() {
      isRestored = true;
      // Somebody has patched over us and calls us in turn; from now on we only pass things along.
      if (stream.write !== tapped) return;
      if (ownWrite) Object.defineProperty(stream, 'write', ownWrite);
      else Reflect.deleteProperty(stream, 'write');
    },
  };
  stream.write = tapped;
  return tap;
}

/** Writes a chunk as the stream would have without the tap. */
export function passOn({ stream, write }: Tap, chunk: Chunk, done?: WriteCallback): void {
  Reflect.apply(write, stream, done ? [chunk, done] : [chunk]);
}

/** A chunk up to and with its last newline, and the rest. */
export function splitAtLastLine(chunk: Chunk): [lines: Chunk, rest: Chunk] {
  if (typeof chunk === 'string') {
    const end = chunk.lastIndexOf('\n') + 1;
    return [chunk.slice(0, end), chunk.slice(end)];
  }
  const end = chunk.lastIndexOf(0x0a) + 1;
  return [chunk.subarray(0, end), chunk.subarray(end)];
}

export function textOf(chunk: Chunk): string {
  return typeof chunk === 'string' ? chunk : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString();
}
