// A terminal while rows are live on it: keeps the rows under whatever else is written.

import { isInBackground } from '../process/job.ts';
import { processEnd } from '../process/process-end.ts';
import {
  BEGIN_SYNCHRONIZED,
  END_SYNCHRONIZED,
  ERASE_DOWN,
  ERASE_TO_LINE_END,
  HIDE_CURSOR,
  SHOW_CURSOR,
} from '../style/control.ts';
import { stripEscapes } from '../text/escapes.ts';
import { spaces } from '../text/fit.ts';
import { Pen } from '../text/pen.ts';
import { environmentOf, isBackedUp, type OutputStream, outlivesProcess, refreshSize } from './capabilities.ts';
import { type Chunk, passOn, splitAtLastLine, type Tap, tapStream, textOf, type WriteCallback } from './intercept.ts';
import { PipedOutput } from './piped-output.ts';
import { RowPainter } from './row-painter.ts';
import { safeWriterOf } from './safe-write.ts';
import { CLEAR_TASKBAR } from './taskbar.ts';
import { isTmuxPane } from './tmux-pane.ts';
import { TmuxSweeper } from './tmux-sweeper.ts';
import { MAX_UNFINISHED_LINE, UnfinishedLine } from './unfinished-line.ts';
import { holdsText, keepWritesWhole } from './whole-writes.ts';
import { WindowSize } from './window-size.ts';

export interface Frame {
  rows: string[];
  hidesCursor: boolean;
  /** The sequence that sets the taskbar, or nothing. */
  taskbar: string;
  /** Leaves the terminal fit for a shell, because a signal could end or stop the process without warning. */
  isExposed: boolean;
}

export interface ScreenOwner {
  /** Where the rows are drawn. */
  stream: OutputStream;
  /** All the streams that lead to this terminal. */
  streams: readonly OutputStream[];
  compose(width: number, height: number): Frame;
  /** Called after others wrote, which may be all that happens in a blocked event loop. */
  afterWrite(): void;
}

/** Within one frame, the rows follow printed lines until this much was written for them; then they wait for the next. */
const REDRAW_BUDGET = 16_384;
const LEAST_REDRAW_COST = 256;
/** Rows that must be worked out anew cost far more time than their bytes say. */
const RECOMPOSE_FACTOR = 8;

export class LiveScreen {
  readonly #owner: ScreenOwner;
  readonly #taps: Tap[];
  readonly #restoreWrites: (() => void)[];
  readonly #piped: PipedOutput;
  readonly #sweeper: TmuxSweeper | undefined;
  readonly #painter: RowPainter;
  readonly #size: WindowSize;
  readonly #unfinished = new UnfinishedLine();
  /** The styles that the program has left open. */
  readonly #pen = new Pen();
  #frame: Frame | undefined;
  #cursorIsHidden = false;
  #taskbar = '';
  #budget = REDRAW_BUDGET;
  /** An over-long line is being passed through. */
  #isMidLine = false;
  #isExposed = false;
  #needsSweep = false;
  /** Code that wraps `child_process` can write, and so ask for a frame, while the cursor is among the program's lines. */
  #isSweeping = false;
  #isClosed = false;
  #opening: string;
  #takeovers: number;
  #isInBackground = false;

  constructor(owner: ScreenOwner) {
    const { stream } = owner;
    this.#owner = owner;
    const env = environmentOf(stream);
    const isTmux = Boolean(env.TMUX || env.TERM?.startsWith('tmux'));
    if (isTmuxPane(env) && outlivesProcess(stream)) {
      this.#sweeper = new TmuxSweeper(env, (text) => this.#write(this.#withoutPen(text), false));
    }
    this.#painter = new RowPainter(!isTmux);
    this.#size = new WindowSize(stream, isTmux);
    this.#opening = openingOf(stream);
    this.#takeovers = takeoversOf(stream);
    this.#taps = owner.streams.map((tapped) => tapStream(tapped, this.#onWrite));
    this.#restoreWrites = owner.streams.map(keepWritesWhole);
    this.#piped = new PipedOutput(stream, () => this.#write(this.#erase(), false));
    stream.on?.('resize', this.draw);
  }

  /** Brings the rows up to date. Writes nothing if they are, or if the reader is behind. */
  readonly draw = (): void => {
    this.#budget = REDRAW_BUDGET;
    this.#isInBackground &&= isInBackground();
    this.#size.countFrame();
    this.#frame = undefined;
    this.#catchUp();
    this.#write(this.#rows());
  };

  /** Marks the last frame as out of date, so that it is not drawn again. */
  invalidate(): void {
    this.#frame = undefined;
  }

  /** Writes whole lines of our own above the rows. */
  print(stream: OutputStream, text: string): void {
    const lines = (this.#isMidLine ? '\n' : '') + text;
    const erasing = this.#erase();
    this.#isMidLine = false;
    if (stream === this.#owner.stream) {
      this.#write(erasing + this.#withoutPen(lines) + this.#redraw(), erasing !== '');
      return;
    }
    this.#write(erasing, false);
    safeWriterOf(stream)(this.#withoutPen(lines), this.#tapOf(stream)?.write);
    this.#write(this.#redraw());
  }

  /** Gives the terminal back as it was, with `farewell` in place of the rows. */
  close(farewell = ''): void {
    this.#isClosed = true;
    this.#catchUp();
    const restoring = this.#setModes(false, '');
    const lines = farewell && (this.#isMidLine ? '\n' : '') + this.#withoutPen(farewell);
    this.#write((lines ? this.#erase() : this.#withoutPen(this.#painter.erase())) + lines + restoring);
    this.#owner.stream.removeListener?.('resize', this.draw);
    this.#piped.close();
    for (const tap of this.#taps) tap.restore();
    for (const [tap, chunk] of this.#unfinished.take()) this.#pass(tap, chunk);
    for (const restore of this.#restoreWrites) restore();
  }

  readonly #onWrite = (tap: Tap, chunk: Chunk, done?: WriteCallback): void => {
    const [lines, rest] = splitAtLastLine(chunk);
    const heldLength = lines.length > 0 ? 0 : this.#unfinished.length;
    // While a signal could end the process unseen, no more is held than the preview shows.
    const limit = this.#isExposed ? this.#size.columns * (this.#size.rows >> 2) : MAX_UNFINISHED_LINE;
    const isTooLong = (this.#isMidLine && lines.length === 0) || heldLength + rest.length > limit;
    const holdsRest = rest.length > 0 && !isTooLong && (heldLength > 0 || !isOnlyControls(rest));
    const passing = holdsRest ? lines : chunk;

    if (passing.length > 0) {
      this.#write(this.#erase(), false);
      if (this.#unfinished.length > 0) this.invalidate();
      for (const [heldTap, held] of this.#unfinished.take()) this.#pass(heldTap, held);
      this.#pass(tap, passing, done);
      this.#isMidLine = isTooLong;
    } else if (done) process.nextTick(done, null);
    if (holdsRest) {
      this.#unfinished.add(tap, rest);
      this.invalidate();
    }
    this.#write(this.#redraw());
    this.#owner.afterWrite();
  };

  #pass(tap: Tap, chunk: Chunk, done?: WriteCallback): void {
    if (typeof chunk === 'string' ? chunk.includes('\x1b') : chunk.includes(0x1b)) this.#pen.read(textOf(chunk));
    passOn(tap, chunk, done);
  }

  #redraw(): string {
    if (this.#budget <= 0) return '';
    const factor = this.#frame ? 1 : RECOMPOSE_FACTOR;
    const drawing = this.#rows();
    this.#budget -= factor * Math.max(LEAST_REDRAW_COST, drawing.length);
    // Once more when the burst is over.
    if (this.#budget <= 0) queueMicrotask(() => this.#isClosed || this.#write(this.#rows()));
    return drawing;
  }

  get #canDraw(): boolean {
    if (this.#isSweeping || this.#isMidLine || this.#isInBackground) return false;
    if (this.#piped.isPrinting || isBackedUp(this.#owner.stream)) return false;
    // It would come out on top of the rows.
    return !this.#owner.streams.some(holdsText);
  }

  #rows(): string {
    this.#noteTakeover();
    if (!this.#canDraw) return '';
    const erasing = this.#noteResize() ? this.#painter.erase() : '';
    if (!this.#frame) {
      const { width, height } = this.#size;
      const preview = this.#unfinished.preview(width, height >> 1);
      const frame = this.#owner.compose(width, height - preview.length);
      const rows = [...preview, ...frame.rows];
      this.#frame = { ...frame, rows: this.#sweeper?.markable(rows) ?? rows };
    }
    const { rows, hidesCursor, taskbar, isExposed } = this.#frame;
    const painting = this.#painter.draw(rows, isExposed && this.#size.rows > 1);
    // A stop may have come while the frame was worked out.
    if (this.#noteTakeover()) return this.#rows();
    this.#isExposed = isExposed;
    const drawing = erasing + this.#open() + (this.#sweeper?.mark(painting) ?? painting);
    return this.#setModes(hidesCursor && !isExposed, taskbar) + this.#withoutPen(drawing);
  }

  #erase(): string {
    this.#catchUp();
    this.#noteResize();
    return this.#withoutPen(this.#open() + this.#painter.erase());
  }

  /** Deals with what has moved the rows unseen. A takeover comes first, or the sweep would erase the shell's lines. */
  #catchUp(): void {
    this.#noteTakeover();
    this.#sweep();
  }

  /** After a resize in tmux, erases the rows and what the reflow has moved out of reach. It writes at once. */
  #sweep(): void {
    if (!this.#sweeper || !this.#canDraw) return;
    // Lines that are printed first would carry the debris further away.
    refreshSize(this.#owner.stream);
    this.#noteResize();
    if (!this.#needsSweep) return;
    this.#needsSweep = false;
    this.#write(this.#withoutPen(this.#open() + this.#painter.erase()), false);
    this.#isSweeping = true;
    try {
      this.#sweeper.sweep(this.#size.rows);
    } finally {
      this.#isSweeping = false;
    }
  }

  #open(): string {
    const opening = this.#opening;
    this.#opening = '';
    return opening;
  }

  /** After a stop that came unseen or late, the shell's lines are between the rows and the cursor. It writes at once. */
  #noteTakeover(): boolean {
    const takeovers = takeoversOf(this.#owner.stream);
    if (takeovers === this.#takeovers) return false;
    this.#takeovers = takeovers;
    this.#isInBackground = isInBackground();
    this.#painter.forget();
    this.#opening = this.#isInBackground ? '' : openingOf(this.#owner.stream);
    if (!this.#isExposed) this.#write(this.#withoutPen(ERASE_DOWN) + this.#setModes(false, ''), false);
    return true;
  }

  #noteResize(): boolean {
    if (!this.#size.update()) return false;
    this.#needsSweep = true;
    this.invalidate();
    return true;
  }

  #setModes(hidesCursor: boolean, taskbar: string): string {
    const cursor = hidesCursor === this.#cursorIsHidden ? '' : hidesCursor ? HIDE_CURSOR : SHOW_CURSOR;
    const progress = taskbar === this.#taskbar ? '' : taskbar || CLEAR_TASKBAR;
    this.#cursorIsHidden = hidesCursor;
    this.#taskbar = taskbar;
    return cursor + progress;
  }

  #withoutPen(text: string): string {
    return text && this.#pen.close + text + this.#pen.open;
  }

  #tapOf(stream: OutputStream): Tap | undefined {
    return this.#taps.find((tap) => tap.stream === stream);
  }

  #write(text: string, isSynchronized = true): void {
    if (text === '') return;
    const { stream } = this.#owner;
    safeWriterOf(stream)(
      isSynchronized ? BEGIN_SYNCHRONIZED + text + END_SYNCHRONIZED : text,
      this.#tapOf(stream)?.write,
    );
  }
}

/** A row's worth of spaces wraps only if the cursor is not at the start of a row: half a line from before is kept. */
export function openingOf({ columns }: OutputStream): string {
  return columns ? `${spaces(columns)}\r${ERASE_TO_LINE_END}` : '';
}

function takeoversOf(stream: OutputStream): number {
  return outlivesProcess(stream) ? processEnd().takeovers : 0;
}

/** Whether a chunk is whole escape sequences or bells, such as a new title, which leave no line unfinished. */
function isOnlyControls(chunk: Chunk): boolean {
  const text = textOf(chunk);
  return /[\x07a-zA-Z\\]$/.test(text) && !/\x1b[\]PX^_]?$/.test(text) && /^\x07*$/.test(stripEscapes(text));
}
