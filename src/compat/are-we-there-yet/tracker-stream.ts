import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';
import type { Tracker as ModelTracker } from '../../tracker/tracker.ts';
import { Tracker } from './tracker.ts';
import type { EmitsChange } from './unit.ts';

/** Passes chunks on and counts their lengths as work done. It finishes at the end of the stream. */
export class TrackerStream extends Transform {
  declare on: EmitsChange<this> & Transform['on'];
  declare once: EmitsChange<this> & Transform['once'];
  declare addListener: EmitsChange<this> & Transform['addListener'];
  id: number;
  name: string | undefined;
  tracker: Tracker;

  constructor(name?: string, size?: number, options?: TransformOptions) {
    super(options);
    this.tracker = new Tracker(name, size);
    this.id = this.tracker.id;
    this.name = name;
    this.tracker.on('change', (changed, completed) => this.emit('change', changed, completed, this));
    if (!this.writableObjectMode) this.toTracker().update({ unit: 'bytes' });
  }

  /** 0 to 1. */
  completed(): number {
    return this.tracker.completed();
  }

  addWork(work: number): void {
    this.tracker.addWork(work);
  }

  finish(): void {
    this.tracker.finish();
  }

  /** The gaugeline tracker behind this one, for showing it. */
  toTracker(): ModelTracker {
    return this.tracker.toTracker();
  }

  override _transform(chunk: { length?: number }, _encoding: BufferEncoding, done: TransformCallback): void {
    this.tracker.completeWork(this.writableObjectMode ? chunk?.length || 1 : (chunk.length as number));
    this.push(chunk);
    done();
  }

  override _flush(done: TransformCallback): void {
    this.tracker.finish();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    // A row that was cut short stops spinning. Its ratio stays, and a later `finish` still counts.
    this.toTracker().cancel(error?.message);
    done(error);
  }
}
