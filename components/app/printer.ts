import { processEnd } from '../../src/process/process-end.ts';
import { switchFor } from '../../src/process/switch.ts';
import { type OutputStream, outlivesProcess } from '../../src/terminal/capabilities.ts';
import { passOn, type Tap, tapStream, textOf } from '../../src/terminal/intercept.ts';
import { safeWriterOf } from '../../src/terminal/safe-write.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import { FRAME_MS, frameLoopOf } from '../../src/tracker/frame-loop.ts';
import { keepForNormalScreen } from './alternate-screen.ts';
import type { App } from './app.ts';

// Ink writes its whole frame again after each print. So in one frame the first lines are printed as they come, the
// next in a few batches, and the rest together at the end of the frame.
const SINGLE_PRINTS = 8;
const BATCHES = 8;
const LARGEST_BATCH = 1 << 16;

/** Prints permanent lines above an app's frame, once each and in order. */
export class Printer {
  /** The components that are mounted. Without one, nothing waits. */
  users = 0;
  readonly #app: App;
  readonly #keep: ((lines: string) => void) | undefined;
  #waiting = '';
  #printsThisFrame = 0;
  #stopFrames: (() => void) | undefined;
  /** All that was printed, for a stream that forgets. */
  #printed = '';

  constructor(app: App) {
    this.#app = app;
    if (app.output.stdout.isTTY) this.#keep = keepForNormalScreen(app.output.stdout, () => this.users === 0);
  }

  /** Takes whole lines. */
  print(lines: string, clock: Clock): void {
    const loop = frameLoopOf(clock);
    const startsBatch = this.#waiting === '';
    this.#waiting += lines;
    this.#stopFrames ??= loop.every(FRAME_MS, this.#onFrame, true);
    if (startsBatch) this.#printsThisFrame++;
    if (this.users === 0) this.finish();
    else if (this.#printsThisFrame <= SINGLE_PRINTS || this.#waiting.length > LARGEST_BATCH) this.flush();
    else if (startsBatch) this.#startBatch();
    loop.poll();
  }

  /** Takes whole lines of the frame, which are printed only if it goes with the alternate screen. */
  outliveFrame(lines: string): void {
    this.flush();
    this.#keep?.(lines);
  }

  /** Prints what is waiting, unless Ink is suspended or has unmounted. */
  readonly flush = (): void => {
    const lines = this.#take();
    if (lines === '' || this.#deliver(lines)) return;
    this.#waiting = lines + this.#waiting;
    this.#guard(true);
  };

  /** Prints what is waiting, if need be without Ink. */
  readonly finish = (): void => {
    this.flush();
    const lines = this.#take();
    this.#onFrame();
    if (lines === '') return;
    safeWriterOf(this.#app.output.stdout)(lines);
    this.#keep?.(lines);
  };

  #startBatch(): void {
    this.#guard(true);
    if (this.#printsThisFrame > SINGLE_PRINTS + BATCHES) return;
    queueMicrotask(this.flush);
    // With a paint waiting, an exit before the microtask still puts the lines above the last frame.
    if (this.#app.tree.skipsLastPaint) this.#app.tree.paint();
  }

  readonly #onFrame = (): void => {
    this.flush();
    this.#printsThisFrame = 0;
    if (this.#waiting !== '') return;
    this.#stopFrames?.();
    this.#stopFrames = undefined;
  };

  #take(): string {
    const lines = this.#waiting;
    this.#waiting = '';
    this.#guard(false);
    return lines;
  }

  /** Waiting lines go out before anything else does, such as `console.log`, and before the process ends. */
  readonly #guard = switchFor(() => {
    const { stdout, stderr } = this.#app.output;
    const taps = [...new Set([stdout, stderr])].map((stream) => beforeWrites(stream, this.flush));
    const release = processEnd().add({ finish: this.finish, holdsLines: true, needsSignals: outlivesProcess(stdout) });
    return () => {
      for (const tap of taps) tap.restore();
      release();
    };
  });

  /** Ink drops writes without a word, so the stream is watched for them. */
  #deliver(lines: string): boolean {
    const { kind, stdout, write, echoesFrames, isScreenReader } = this.#app.output;
    if (kind === 'frames') {
      // In ink-testing-library each write is a whole screen, so the lines lead every frame from now on.
      if (this.#printed === '') tapStream(stdout, (tap, frame) => passOn(tap, `${this.#printed}${frame}`));
      this.#printed += lines;
      this.#app.tree.paint();
    }
    // Under an empty frame there is nothing to erase, but Ink 6.8 would send the codes for it into the pipe.
    else if (echoesFrames && !stdout.isTTY && this.#app.tree.height === 0) safeWriterOf(stdout)(lines);
    else {
      let hasWritten = false;
      const tap = beforeWrites(stdout, () => {
        hasWritten = true;
      });
      try {
        // Ink 6.8 and 7 erase the wrong rows after a `write` in screen-reader mode.
        if (!(isScreenReader && this.#app.tree.printAsStatic(lines))) write(lines);
      } finally {
        tap.restore();
      }
      if (!hasWritten) return false;
      this.#keep?.(lines);
    }
    return true;
  }
}

function beforeWrites(stream: OutputStream, listener: () => void): Tap {
  return tapStream(stream, (tap, chunk, done) => {
    // Lines that have waited for a suspended app belong on the screen that it is going back to.
    if (!textOf(chunk).startsWith('\x1b[?1049h')) listener();
    passOn(tap, chunk, done);
  });
}
