// The one live region of a terminal. Displays, gauges, loggers and other copies of gaugeline all meet here.

import { attempt } from '../process/attempt.ts';
import { fs } from '../process/fs.ts';
import { isExiting, processEnd } from '../process/process-end.ts';
import { switchFor } from '../process/switch.ts';
import { HIDE_CURSOR, SHOW_CURSOR } from '../style/control.ts';
import type { Clock } from '../tracker/clock.ts';
import { FRAME_MS, frameLoopOf, mayBlock } from '../tracker/frame-loop.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { environmentOf, type OutputStream, outlivesProcess, sizeOf } from './capabilities.ts';
import { EarlyFrames } from './early-frames.ts';
import { HeldLines, lastRowsOf } from './held-lines.ts';
import { type Frame, LiveScreen } from './live-screen.ts';
import { Marks } from './marks.ts';
import { startLine } from './paint-rows.ts';
import { PaintingThread } from './painting-thread.ts';
import { certainColumnsOf } from './quirks.ts';
import { safeWriterOf } from './safe-write.ts';
import { type RowSource, shareHeight } from './share-height.ts';
import { hasTaskbar, Taskbar, type TaskbarProgress } from './taskbar.ts';

export interface RegionSource extends RowSource {
  /** Where its rows are drawn, if it is the first. */
  stream: OutputStream;
  clock?: Clock;
  /** Milliseconds between frames. */
  intervalMs?: number;
  keepsCursor?: boolean;
  /** Whether even a lone row leaves the cursor's line to children, at the cost of a clean prompt after Ctrl+C. */
  expectsChildren?: boolean;
  /** Whether its work may block the event loop. Then a thread keeps the rows moving. Call `draw` when it changes. */
  readonly isBlocking?: boolean;
  /** Gives the sequence that hides the cursor, for a source that does not keep it and has a way of its own. */
  hideCursor?(): string;
  taskbar?(): TaskbarProgress | undefined;
}

/** On the process's own terminal the rows are painted at least this often, to mend what unseen writers did. */
const LONGEST_INTERVAL_MS = 400;
/** Not even a prompt keeps more lines than this waiting. */
const MOST_HELD_LINES = 100_000;

/** Its public members are shared with other copies of gaugeline. */
export class Region {
  readonly #streams: readonly OutputStream[];
  readonly #isShared: boolean;
  readonly #sources = new Set<RegionSource>();
  readonly #beats: { clock: Clock | undefined; intervalMs: number; stop: () => void }[] = [];
  readonly #held = new HeldLines(() => this.#printHeld());
  readonly #taskbar = new Taskbar();
  #screen: LiveScreen | undefined;
  /** `null` if there can be none. */
  #thread: PaintingThread | null | undefined;
  #early = new EarlyFrames();
  #suspensions = 0;
  #cursorIsHidden = false;
  /** The rows have made way, and whoever had the terminal may have left half a line. */
  #wasLent = false;

  constructor(streams: readonly OutputStream[]) {
    this.#streams = streams;
    this.#isShared = streams.some(outlivesProcess);
  }

  /** Shows a source's rows, from now until `delete`. */
  add(source: RegionSource): void {
    const { clock } = source;
    const intervalMs = Math.min(source.intervalMs ?? FRAME_MS, this.#isShared ? LONGEST_INTERVAL_MS : Infinity);
    this.#sources.add(source);
    if (!this.#beats.some((beat) => beat.clock === clock && beat.intervalMs <= intervalMs)) {
      this.#beats.push({ clock, intervalMs, stop: frameLoopOf(clock).every(intervalMs, this.#onFrame, true) });
    }
    this.#settle();
    if (source.isBlocking) this.draw();
    else this.drawEarly();
  }

  /** Takes a source's rows away. `lastLines` are whole lines that stay in their place. */
  delete(source: RegionSource, lastLines = ''): void {
    if (!this.#sources.delete(source)) return;
    const screen = this.#screen;
    if (screen && this.#sources.size === 0 && !this.#mustWait) {
      this.#screen = undefined;
      screen.close(lastLines);
    } else this.replace(source.stream, lastLines);
    this.#settle();
  }

  /** Prints whole lines above the rows; or later, while suspended or while the program is in the middle of a line. */
  print(stream: OutputStream, lines: string): void {
    if (this.#mustWait) {
      this.#held.add(stream, lines);
      this.#printHeldIfDue();
      this.drawEarly();
    } else this.#write(stream, lines);
    if (this.#screen) this.#poll();
  }

  /** Prints whole lines, or none, in place of rows that a source has just dropped. */
  replace(stream: OutputStream, lines: string): void {
    this.#screen?.invalidate();
    if (lines !== '') this.print(stream, lines);
    else this.drawEarly();
  }

  /** Draws now, for a change that a blocked event loop might otherwise keep from being seen. */
  drawEarly(isStep = false, isLabel = false): void {
    this.#screen?.invalidate();
    if (isLabel ? this.#early.allowsLabel(this.#beats[0]?.clock) : this.#early.allowsRows(isStep)) this.draw();
  }

  /** Draws now, for a source that paces its own frames. */
  draw(): void {
    if (this.#isBlocking()) mayBlock();
    this.#screen?.draw();
  }

  /** Lends the terminal out until the returned function is called. Suspensions nest. */
  suspend(): () => void {
    let isOver = false;
    if (this.#suspensions === 0 && !this.#screen?.hasPrompt) this.#printHeld();
    this.#suspensions++;
    this.#settle();
    return () => {
      if (isOver || this.#suspensions === 0) return;
      isOver = true;
      if (--this.#suspensions > 0) return;
      this.#settle();
      this.#printHeld();
      this.#screen?.draw();
    };
  }

  get #mustWait(): boolean {
    return this.#suspensions > 0 || this.#held.count > 0 || this.#screen?.isMidLine === true;
  }

  /** Half a line may never be finished where we can see it, so lines wait for that only while they can be shown. */
  #printHeldIfDue(): void {
    const screen = this.#screen;
    if (!screen || this.#held.count === 0) return;
    const most = screen.hasPrompt ? MOST_HELD_LINES : sizeOf(this.#streams[0] as OutputStream).rows >> 1;
    if (!screen.isMidLine || this.#held.count > most) this.#printHeld();
  }

  #printHeld(): void {
    if (this.#held.count === 0) return;
    this.#screen?.invalidate();
    this.#held.printWith((stream, lines) => this.#write(stream, lines));
    this.#settle();
  }

  #write(stream: OutputStream, lines: string): void {
    if (this.#screen) this.#screen.print(stream, lines);
    else safeWriterOf(stream)((this.#wasLent ? startLine(certainColumnsOf(stream)) : '') + lines);
    this.#wasLent = false;
  }

  /** Opens or closes the screen, and holds the process and the timer for exactly as long as they are needed. */
  #settle(): void {
    const [first] = this.#sources;
    const isInUse = first !== undefined || this.#held.count > 0;
    const screen = this.#screen;
    if (!isInUse || this.#suspensions > 0 || isExiting()) {
      this.#wasLent ||= screen !== undefined && isInUse;
      this.#screen = undefined;
      screen?.close();
    } else if (first) {
      this.#wasLent = false;
      this.#screen ??= this.#open(first.stream);
    }
    if (!isInUse) {
      for (const beat of this.#beats.splice(0)) beat.stop();
      this.#early = new EarlyFrames();
    }
    this.#holdProcess(isInUse);
  }

  #open(stream: OutputStream): LiveScreen {
    return new LiveScreen({
      stream,
      streams: this.#streams,
      compose: this.#compose,
      setModes: this.#setModes,
      beforeWrite: () => this.#printHeldIfDue(),
      afterWrite: () => {
        this.#printHeldIfDue();
        this.#poll();
      },
    });
  }

  readonly #holdProcess = switchFor(() =>
    processEnd().add({
      isLast: true,
      needsSignals: this.#isShared,
      finish: () => {
        this.#sources.clear();
        this.#suspensions = 0;
        this.#printHeld();
        this.#settle();
      },
      makeWay: () => this.#screen?.clear(),
      onSignalsChange: () => this.#screen?.draw(),
      isBlocking: this.#isBlocking,
    }),
  );

  readonly #onFrame = (): void => {
    this.#early.earn();
    this.#printHeldIfDue();
    this.draw();
  };

  readonly #poll = (): void => frameLoopOf(this.#beats[0]?.clock).poll();

  readonly #isBlocking = (): boolean => this.#isShared && [...this.#sources].some((source) => source.isBlocking);

  get #isExposed(): boolean {
    return this.#isShared && !processEnd().catchesSignals;
  }

  readonly #compose = (width: number, height: number, unfinishedLine: string): Frame => {
    const waiting = lastRowsOf(this.#held.lastText(height) + unfinishedLine, width, height >> 1);
    const sources = [...this.#sources];
    const draw = (marks?: Marks) => [...waiting, ...shareHeight(sources, width, height - waiting.length, marks)];
    const frame = { rows: draw(), isExposed: this.#isExposed && !sources.some((source) => source.expectsChildren) };
    if (!this.#isBlocking()) return frame;
    if (this.#thread === undefined) this.#thread = attempt(() => new PaintingThread(fdOf(this.#streams[0]))) ?? null;
    const marks = new Marks();
    return this.#thread ? { ...frame, marked: { rows: draw(marks), marks, thread: this.#thread } } : frame;
  };

  readonly #setModes = (isLive: boolean): string => {
    // Nothing is set that Ctrl+C would leave behind.
    const sources = isLive && !this.#isExposed ? [...this.#sources] : [];
    const hider = this.#screen?.hasPrompt ? undefined : sources.find((source) => !source.keepsCursor);
    const isChanged = this.#cursorIsHidden !== (hider !== undefined);
    this.#cursorIsHidden = hider !== undefined;
    const cursor = !isChanged ? '' : hider ? (hider.hideCursor?.() ?? HIDE_CURSOR) : SHOW_CURSOR;
    const teller = sources.find((source) => source.taskbar && hasTaskbar(environmentOf(source.stream)));
    return cursor + this.#taskbar.update(teller?.taskbar?.(), teller?.clock);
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
  return attempt(() => fs.fstatSync(fdOf(stream)).rdev);
}

function fdOf(stream: OutputStream | undefined): number {
  return (stream as OutputStream & { fd: number }).fd;
}
