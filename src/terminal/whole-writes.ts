// Writes to a terminal are synchronous until a signal, such as that of a resize, cuts one short. Node then holds all
// that follows on that stream until the event loop turns, and the other stream overtakes it: a line lands on the rows.
import type { WriteStream } from 'node:tty';
import { fs } from '../process/fs.ts';
import { type OutputStream, outlivesProcess } from './capabilities.ts';

/** Not on Windows, whose console is written to through libuv's translation, and which has no such signals. */
function isDevice(stream: OutputStream): stream is WriteStream & { fd: number } {
  return process.platform !== 'win32' && stream.isTTY === true && outlivesProcess(stream) && '_handle' in stream;
}

/** Whether a terminal's stream holds text that it will write later. */
export function holdsText(stream: OutputStream): boolean {
  return Boolean(stream.writableCorked) || (isDevice(stream) && stream.writableLength > 0);
}

/** Has each write to a terminal go out whole before it returns, until the returned function is called. */
export function keepWritesWhole(stream: OutputStream): () => void {
  if (!isDevice(stream) || Object.hasOwn(stream, '_write')) return () => {};
  const { _write } = stream;
  const writeWhole: WriteStream['_write'] = (chunk, encoding, done) => {
    const bytes: Buffer = typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;
    let written = 0;
    try {
      while (written < bytes.length) written += fs.writeSync(stream.fd, bytes, written);
    } catch {
      // Node waits for a terminal that would block, and reports any other error in its own way.
      _write.call(stream, bytes.subarray(written), 'buffer' as BufferEncoding, done);
      return;
    }
    done();
  };
  stream._write = writeWhole;
  return () => {
    if (stream._write === writeWhole) Reflect.deleteProperty(stream, '_write');
  };
}
