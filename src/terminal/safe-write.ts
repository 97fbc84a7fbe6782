import type { OutputStream } from './capabilities.ts';
import { descriptorWriterOf } from './descriptor-writer.ts';

/** Writes our own text. Returns without a word once the reader is gone: that is no reason to crash the job. */
export type SafeWrite = (text: string, write?: OutputStream['write']) => void;

const writers = new WeakMap<OutputStream, SafeWrite>();

/** The writer of a stream. Its `write` argument is for a stream whose own `write` is patched. */
export function safeWriterOf(stream: OutputStream): SafeWrite {
  let writer = writers.get(stream);
  if (!writer) {
    writer = createWriter(stream);
    writers.set(stream, writer);
  }
  return writer;
}

function createWriter(stream: OutputStream): SafeWrite {
  const direct = descriptorWriterOf(stream);
  let isBroken = false;
  // A failed write calls back before the stream emits the error, so a listener is needed only for that moment.
  const afterWrite = (error?: Error | null): void => {
    if (!error || isBroken) return;
    isBroken = true;
    if (stream.listenerCount?.('error') === 0) stream.once('error', () => {});
  };
  return (text, write = stream.write) => {
    if (isBroken || stream.writable === false) return;
    try {
      if (direct?.standsFor(stream, write)) direct.write(text);
      else write.call(stream, text, 'utf8', afterWrite);
    } catch (error) {
      afterWrite(error as Error);
    }
  };
}
