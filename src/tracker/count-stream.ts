// Streams that pass their data on and count it.
import { errorMonitor } from 'node:events';
import { Transform, type TransformOptions, type Writable } from 'node:stream';
import type { Unit } from '../text/format.ts';
import { bytesIn, isByteUnit, type Progress } from './wrappers.ts';

export function countChunks(progress: Progress, unit: Unit | undefined, options: TransformOptions = {}): Transform {
  const countsObjects = (options.objectMode || options.writableObjectMode) && !isByteUnit(unit);
  const stream = new Transform({
    ...options,
    transform(chunk: Buffer | string, _encoding, done) {
      progress.advance(countsObjects ? 1 : bytesIn(chunk));
      done(null, chunk);
    },
    destroy(error, done) {
      if (error) progress.fail(error);
      else if (!stream.readableEnded) progress.cancel();
      done(error);
    },
  });
  endWithDestinations(stream, progress);
  return stream;
}

export function countWebChunks<Chunk>(progress: Progress): TransformStream<Chunk, Chunk> {
  const transformer = {
    transform(chunk: Chunk, controller: TransformStreamDefaultController<Chunk>) {
      progress.advance(bytesIn(chunk));
      controller.enqueue(chunk);
    },
    flush: () => progress.succeed(),
    // Called when the source fails, and when the reader gives up.
    cancel: (reason: unknown) => (typeof reason === 'object' && reason ? progress.fail(reason) : progress.cancel()),
  };
  return new TransformStream(transformer);
}

/** The work has succeeded once the stream has ended, and so has each destination that is ended along with it. */
function endWithDestinations(stream: Transform, progress: Progress): void {
  const destinations = new Set<Writable>();
  const leave = (destination: Writable): void => {
    if (destinations.delete(destination) && destinations.size === 0 && stream.readableEnded) progress.succeed();
  };

  stream.pipe = (given, options) => {
    const destination = given as unknown as Writable;
    const onUnpipe = (source: unknown): void => {
      if (source !== stream) return;
      destination.removeListener('unpipe', onUnpipe);
      // After this turn it is known whether `pipeline` ends it. Standard output, for one, stays open.
      process.nextTick(() => {
        if (destination.errored) progress.fail(destination.errored);
        else if (destination.writableEnded && !destination.writableFinished) return;
        else if (destination.destroyed && !destination.writableFinished) progress.cancel();
        destination.removeListener(errorMonitor, progress.fail).removeListener('finish', onFinish);
        leave(destination);
      });
    };
    const onFinish = (): void => leave(destination);
    destinations.add(destination);
    // Unlike an `error` listener, the monitor leaves an error unhandled.
    destination.on(errorMonitor, progress.fail).on('unpipe', onUnpipe).prependOnceListener('finish', onFinish);
    return Transform.prototype.pipe.call(stream, given, options) as typeof given;
  };
  stream.once('end', () => destinations.size === 0 && progress.succeed());
}
