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

/** Sends what others write to `stream` to `onWrite`, until it is restored. With `false` it asks them to wait. */
export function tapStream(
  stream: OutputStream,
  onWrite: (tap: Tap, chunk: Chunk, done?: WriteCallback) => unknown,
): Tap {
  const { write } = stream;
  const restore = patch(stream, 'write', (args, original) => {
    const [chunk, second, third] = args;
    // Bad arguments get the stream's own error.
    if (!(typeof chunk === 'string' || chunk instanceof Uint8Array)) return original(args);
    const isEncoded = typeof chunk === 'string' && typeof second === 'string' && !/^utf-?8$/i.test(second);
    const done = typeof second === 'function' ? second : typeof third === 'function' ? third : undefined;
    const decoded = isEncoded ? Buffer.from(chunk, second as BufferEncoding) : chunk;
    return onWrite(tap, decoded, done as WriteCallback | undefined) !== false && !stream.writableNeedDrain;
  });
  const tap: Tap = { stream, write, restore };
  return tap;
}

/** `end` bypasses `write`. Until it is restored, its chunk goes through `write`, and `onEnd` says when the stream ends. */
export function tapEnd(stream: NodeJS.WriteStream, onEnd: (end: () => void) => void): () => void {
  return patch(stream, 'end', (args, original) => {
    const [chunk, encoding] = args.filter((arg) => typeof arg !== 'function');
    if (chunk != null) stream.write(chunk as Chunk, encoding as BufferEncoding);
    onEnd(() => original([args.find((arg) => typeof arg === 'function')]));
    return stream;
  });
}

type Call = (args: unknown[]) => unknown;

/** Replaces a method until the returned function is called. If somebody has patched over it, it stays, and only passes on. */
function patch(target: object, name: string, onCall: (args: unknown[], original: Call) => unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const method = Reflect.get(target, name);
  const original: Call = (args) => Reflect.apply(method, target, args);
  let isRestored = false;
  const patched = (...args: unknown[]): unknown => (isRestored ? original(args) : onCall(args, original));
  Reflect.set(target, name, patched);
  return () => {
    isRestored = true;
    if (Reflect.get(target, name) !== patched) return;
    if (own) Object.defineProperty(target, name, own);
    else Reflect.deleteProperty(target, name);
  };
}

/** Writes a chunk as the stream would have without the tap. */
export function passOn({ stream, write }: Tap, chunk: Chunk, done?: WriteCallback): void {
  Reflect.apply(write, stream, done ? [chunk, done] : [chunk]);
}

const CONSOLE_METHODS = ['log', 'info', 'debug', 'warn', 'error', 'trace', 'dir', 'table'] as const;

/** Bun's and Deno's `console` bypasses `write`. There, each call goes through `around` until it is restored. */
export function tapConsole(around: (print: () => void, stream: OutputStream) => void): () => void {
  if (!process.versions.bun && !process.versions.deno) return () => {};
  const restorers = CONSOLE_METHODS.map((name) => {
    const stream = ['warn', 'error', 'trace'].includes(name) ? process.stderr : process.stdout;
    return patch(console, name, (args, original) => around(() => original(args), stream));
  });
  return () => {
    for (const restore of restorers) restore();
  };
}

export function textOf(chunk: Chunk): string {
  return typeof chunk === 'string' ? chunk : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString();
}
