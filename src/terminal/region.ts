// The one live region of a terminal. Displays, gauges, loggers and other copies of gaugeline all meet here.

import { attempt } from '../process/attempt.ts';
import { fs } from '../process/fs.ts';
import { isInBackground } from '../process/job.ts';
import { isExiting, processEnd } from '../process/process-end.ts';
import type { Clock } from '../tracker/clock.ts';
import { FRAME_MS, frameLoopOf } from '../tracker/frame-loop.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { environmentOf, type OutputStream, outlivesProcess, refreshSize } from './capabilities.ts';
import { type Frame, LiveScreen, openingOf } from './live-screen.ts';
import { safeWriterOf } from './safe-write.ts';
import { type RowSource, shareHeight } from './share-height.ts';
import { hasTaskbar, type TaskbarProgress, taskbarSequence } from './taskbar.ts';

export interface RegionSource extends RowSource {
  /** Where its rows are drawn, if it is the first. */
  stream: OutputStream;
  clock?: Clock;
  /** Milliseconds between frames. */
  intervalMs?: number;
  keepsCursor?: boolean;
  taskbar?(): TaskbarProgress | undefined;
}

// A frame comes early for something that must be seen at once. Each regular frame earns a little credit for that.
const MOST_CREDIT = 32;
const CREDIT_PER_FRAME = 4;
/** A step that is about to block needs its frame more than a new root does. */
const COST_OF_ROOT = 6;

/** Its public members are shared with other copies of gaugeline. */
export class Region {
  readonly #streams: readonly OutputStream[];
  readonly #sources = new Set<RegionSource>();
  readonly #beats: { clock: Clock | undefined; intervalMs: number; stop: () => void }[] = [];
  #screen: LiveScreen | undefined;
  #credit = MOST_CREDIT;
  #suspensions = 0;
  #held: [OutputStream, string][] = [];
  #releaseHeld: (() => void) | undefined;
  #isInBackground = false;
  #release: (() => void) | undefined;
  /** The rows have made way, and whoever had the terminal may have left half a line. */
  #wasLent = false;

  constructor(streams: readonly OutputStream[]) {
    this.#streams = streams;
  }

  /** Shows a source's rows, from now until `delete`. */
  add(source: RegionSource): void {
    const { clock, intervalMs = FRAME_MS } = source;
    this.#sources.add(source);
    if (!this.#beats.some((beat) => beat.clock === clock && beat.intervalMs <= intervalMs)) {
      this.#beats.push({ clock, intervalMs, stop: frameLoopOf(clock).every(intervalMs, this.#onFrame, true) });
    }
    this.#settle();
    this.drawEarly();
  }

  /** Takes a source's rows away. `farewell` is whole lines that stay in their place. */
  delete(source: RegionSource, farewell = ''): void {
    if (!this.#sources.delete(source)) return;
    const screen = this.#screen;
    if (screen && this.#sources.size === 0) {
      this.#screen = undefined;
      screen.close(farewell);
    } else this.replace(source.stream, farewell);
    this.#settle();
  }

  /** Prints whole lines above the rows; or later, while suspended. */
  print(stream: OutputStream, lines: string): void {
    if (this.#suspensions > 0) {
      this.#held.push([stream, lines]);
      // The region's own finisher prints them.
      this.#releaseHeld ??= processEnd().add({ finish() {}, holdsLines: true, needsSignals: outlivesProcess(stream) });
      return;
    }
    this.#write(stream, lines);
    if (this.#screen) this.#poll();
  }

  /** Prints whole lines, or none, in place of rows that a source has just dropped. */
  replace(stream: OutputStream, lines: string): void {
    this.#screen?.invalidate();
    if (lines !== '') this.print(stream, lines);
    else this.drawEarly();
  }

  /** Draws now, for a change that a blocked event loop might otherwise keep from being seen. */
  drawEarly(mayBlock = false): void {
    const cost = mayBlock ? 1 : COST_OF_ROOT;
    this.#screen?.invalidate();
    if (this.#credit < cost) return;
    this.#credit -= cost;
    this.#screen?.draw();
  }

  /** Draws now, for a source that paces its own frames. */
  draw(): void {
    this.#screen?.draw();
  }

  /** Lends the terminal out until the returned function is called. Suspensions nest. */
  suspend(): () => void {
    let isOver = false;
    this.#suspensions++;
    this.#settle();
    return () => {
      if (isOver || this.#suspensions === 0) return;
      isOver = true;
      if (--this.#suspensions === 0) this.#resume();
    };
  }

  #resume(): void {
    this.#settle();
    // Without a poll in between, at which a waiting signal would end the process.
    for (const [stream, lines] of this.#held.splice(0)) this.#write(stream, lines);
    this.#screen?.draw();
    this.#releaseHeld?.();
    this.#releaseHeld = undefined;
  }

  #write(stream: OutputStream, lines: string): void {
    if (this.#screen) this.#screen.print(stream, lines);
    else safeWriterOf(stream)((this.#wasLent ? openingOf(stream) : '') + lines);
    this.#wasLent = false;
  }

  /** Opens or closes the screen, and holds the process and the timer for exactly as long as they are needed. */
  #settle(): void {
    const [first] = this.#sources;
    if (first && this.#suspensions === 0 && !this.#isInBackground && !isExiting()) {
      const { stream } = first;
      this.#wasLent = false;
      this.#screen ??= new LiveScreen({
        stream,
        streams: this.#streams,
        compose: this.#compose,
        afterWrite: this.#poll,
      });
    } else {
      this.#wasLent ||= this.#screen !== undefined;
      this.#screen?.close();
      this.#screen = undefined;
    }
    if (!first) {
      for (const beat of this.#beats.splice(0)) beat.stop();
      this.#credit = MOST_CREDIT;
      this.#isInBackground = false;
    }
    if (first || this.#suspensions > 0) this.#release ??= this.#holdProcess();
    else {
      this.#release?.();
      this.#release = undefined;
    }
  }

  #holdProcess(): () => void {
    return processEnd().add({
      isLast: true,
      needsSignals: this.#streams.some(outlivesProcess),
      finish: () => {
        this.#sources.clear();
        this.#suspensions = 0;
        this.#resume();
      },
      onSignalsChange: () => this.#screen?.draw(),
      onStop: () => {
        this.#setBackground(true);
        return (wasStopped) => this.#setBackground(wasStopped && isInBackground());
      },
    });
  }

  #setBackground(isBehind: boolean): void {
    this.#isInBackground = isBehind;
    this.#settle();
    this.#screen?.draw();
  }

  readonly #onFrame = (isBlocked: boolean): void => {
    this.#credit = Math.min(MOST_CREDIT, this.#credit + CREDIT_PER_FRAME);
    if (isBlocked) for (const stream of this.#streams) refreshSize(stream);
    if (this.#isInBackground) this.#setBackground(isInBackground());
    else this.#screen?.draw();
  };

  readonly #poll = (): void => frameLoopOf(this.#beats[0]?.clock).poll();

  readonly #compose = (width: number, height: number): Frame => {
    const sources = [...this.#sources];
    const { stream } = sources[0] as RegionSource;
    const canClear = !outlivesProcess(stream) || processEnd().catchesSignals;
    const showsTaskbar = canClear && hasTaskbar(environmentOf(stream));
    const progress = showsTaskbar ? sources.find((source) => source.taskbar)?.taskbar?.() : undefined;
    return {
      rows: shareHeight(sources, width, height),
      hidesCursor: sources.some((source) => !source.keepsCursor),
      taskbar: progress ? taskbarSequence(progress) : '',
      isExposed: outlivesProcess(stream) && !processEnd().catchesStop,
    };
  };
}

/** The region of the terminal that a stream leads to. A stream that is no terminal has one too, which only prints. */
export function regionOf(stream: OutputStream): Region {
  const regions = sharedBetweenCopies('regions.v1', () => new WeakMap<OutputStream, Region>());
  let region = regions.get(stream);
  if (!region) {
    const streams = sameTerminalAs(stream);
    region = new Region(streams);
    for (const member of streams) regions.set(member, region);
  }
  return region;
}

function sameTerminalAs(stream: OutputStream): OutputStream[] {
  if (!stream.isTTY || !outlivesProcess(stream)) return [stream];
  const device = deviceOf(stream);
  const others = [process.stdout, process.stderr].filter((other) => other.isTTY && deviceOf(other) === device);
  return [...new Set([stream, ...others])];
}

function deviceOf(stream: OutputStream): number | undefined {
  return attempt(() => fs.fstatSync((stream as OutputStream & { fd: number }).fd).rdev);
}
