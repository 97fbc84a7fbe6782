import { pipelineEndsOn, stdoutIsPipe } from '../process/job.ts';
import type { OutputStream } from './capabilities.ts';
import { passOn, type Tap, tapStream } from './intercept.ts';

/** How long the next program gets to print what it was sent. */
const READER_MS = 60;

let readerPrints: boolean | undefined;

/** In `app | tee log` the app's lines reach the terminal a moment later, from another process. The rows make way. */
export class PipedOutput {
  readonly #tap: Tap | undefined;
  #writtenAt = -Infinity;

  constructor(terminal: OutputStream, makeWay: () => void) {
    const { fd } = terminal as { fd?: number };
    if (fd === undefined || readerPrints === false || !stdoutIsPipe()) return;
    this.#tap = tapStream(process.stdout, (tap, chunk, done) => {
      // Bytes are taken for data on its way to a file or a filter, which the rows must not hide for.
      if (typeof chunk === 'string') {
        readerPrints ??= pipelineEndsOn(fd);
        if (readerPrints) {
          makeWay();
          this.#writtenAt = performance.now();
        }
      }
      passOn(tap, chunk, done);
    });
  }

  get isPrinting(): boolean {
    return this.#tap !== undefined && performance.now() - this.#writtenAt < READER_MS;
  }

  close(): void {
    this.#tap?.restore();
  }
}
