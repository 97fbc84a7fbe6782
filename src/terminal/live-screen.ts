// A terminal while rows are live on it: keeps the rows under whatever else is written.
import { StringDecoder } from 'node:string_decoder';
import { isAwaitingKeys, isInBackground, isInRawMode } from '../process/job.ts';
import { BEGIN_SYNCHRONIZED, END_SYNCHRONIZED } from '../style/control.ts';
import { isBackedUp, type OutputStream, outlivesProcess, sizeOf } from './capabilities.ts';
import { type Chunk, passOn, type Tap, tapConsole, tapStream, textOf, type WriteCallback } from './intercept.ts';
import type { Marks } from './marks.ts';
import { eraseRows, type Placement, paintRows, startLine } from './paint-rows.ts';
import type { PaintingThread } from './painting-thread.ts';
import { PipedOutput } from './piped-output.ts';
import { ProgramCursor } from './program-cursor.ts';
import { canSwitchAutowrap, certainColumnsOf, needsLinkedRows } from './quirks.ts';
import { safeWriterOf } from './safe-write.ts';
import { UnfinishedLine } from './unfinished-line.ts';

export interface Frame {
  rows: string[];
  /** Whether Ctrl+C would end the process without warning. */
  isExposed: boolean;
  /** The same rows for the painting thread, while the work is said to block. */
  marked?: { rows: string[]; marks: Marks; thread: PaintingThread };
}

export interface ScreenOwner {
  /** Where the rows are drawn. */
  stream: OutputStream;
  /** All the streams that lead to this terminal. */
  streams: readonly OutputStream[];
  /** `unfinishedLine` is text of the program's that is held back, to be shown above the rows. */
  compose(width: number, height: number, unfinishedLine: string): Frame;
  /** The sequences that bring the cursor's visibility and the taskbar up to date, or back to normal. */
  setModes(isLive: boolean): string;
  /** Called before others write. */
  beforeWrite(): void;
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
  /** Only the process's own terminal has writers that we do not see. */
  readonly #isShared: boolean;
  readonly #quirks: Pick<Placement, 'linksRows' | 'keepsAutowrap'>;
  readonly #taps: Tap[];
  readonly #restoreConsole: (() => void) | undefined;
  readonly #piped: PipedOutput;
  readonly #unfinished: UnfinishedLine | undefined;
  readonly #cursor = new ProgramCursor();
  readonly #decoder = new StringDecoder();
  #frame: Frame | undefined;
  /** What is on the screen, and how it got there. */
  #shown: { placement: Placement; painting: string; marked: Frame['marked'] } | undefined;
  /** The thread that has had an offer, and must be asked before every write. */
  #thread: PaintingThread | undefined;
  #budget = REDRAW_BUDGET;
  #mayBeMidLine = true;
  #isMidCharacter = false;
  #isInBackground = false;
  #isClosed = false;
  #isBlocking = false;

  constructor(owner: ScreenOwner) {
    const { stream } = owner;
    this.#owner = owner;
    this.#isShared = outlivesProcess(stream);
    this.#quirks = { linksRows: needsLinkedRows(stream), keepsAutowrap: !canSwitchAutowrap(stream) };
    this.#taps = owner.streams.map((tapped) => tapStream(tapped, this.#onWrite));
    if (this.#isShared) this.#restoreConsole = tapConsole(this.#aroundConsole);
    else this.#unfinished = new UnfinishedLine();
    this.#cursor.isDrawing = this.#isShared && isAwaitingKeys();
    this.#piped = new PipedOutput(stream, () => this.#write(this.#erase()));
    stream.on?.('resize', this.draw);
  }

  /** Whether the program is waiting for keys at something that it has drawn. */
  get hasPrompt(): boolean {
    return this.#cursor.isDrawing && this.#isShared && isInRawMode();
  }

  /** Whether a line printed now would break into the program's own. */
  get isMidLine(): boolean {
    return this.#cursor.isMidLine || this.hasPrompt;
  }

  /** Brings the rows up to date, unless the reader is behind. */
  readonly draw = (): void => {
    this.#budget = REDRAW_BUDGET;
    this.#frame = undefined;
    if (this.#isShared) {
      this.#mayBeMidLine = true;
      this.#isInBackground = isInBackground();
      // What is under the cursor is the shell's now.
      if (this.#isInBackground) this.#shown = undefined;
    }
    this.#writeFrame(this.#paint());
  };

  /** Marks the last frame as out of date, so that it is not drawn again. */
  invalidate(): void {
    this.#frame = undefined;
  }

  /** Takes the rows away until the next frame. */
  clear(): void {
    this.#budget = 0;
    this.#write(this.#erase() + this.#owner.setModes(false));
  }

  /** Writes whole lines of our own above the rows. */
  print(stream: OutputStream, lines: string): void {
    const before = this.#erase() + this.#startLine();
    const text = this.#cursor.pen.close + lines + this.#cursor.pen.open;
    if (stream === this.#owner.stream) {
      const after = this.#redraw();
      if (before || after) this.#writeFrame(before + text + after);
      else this.#write(text);
      return;
    }
    this.#write(before);
    this.#write(text, stream);
    this.#writeFrame(this.#redraw());
  }

  /** Gives the terminal back as it was, with `lastLines` in place of the rows. */
  close(lastLines = ''): void {
    this.#isClosed = true;
    this.#mayBeMidLine ||= this.#isShared;
    if (lastLines) this.print(this.#owner.stream, lastLines);
    this.clear();
    this.#owner.stream.removeListener?.('resize', this.draw);
    this.#piped.close();
    this.#restoreConsole?.();
    for (const tap of this.#taps) tap.restore();
    for (const chunk of this.#unfinished?.take() ?? []) passOn(this.#taps[0] as Tap, chunk);
  }

  readonly #onWrite = (tap: Tap, chunk: Chunk, done?: WriteCallback): void => {
    this.#owner.beforeWrite();
    const heldBefore = this.#unfinished?.text;
    const chunks = this.#unfinished && !this.#cursor.isMidLine ? this.#unfinished.add(chunk) : [chunk];
    if (chunks.length > 0) this.#write(this.#erase());
    else if (done) process.nextTick(done, null);
    chunks.forEach((part, index) => {
      this.#isMidCharacter = typeof part !== 'string' && textOf(part.subarray(-4)).endsWith('\ufffd');
      this.#cursor.read(typeof part === 'string' ? part : this.#decoder.write(part), sizeOf(tap.stream).columns);
      passOn(tap, part, index === chunks.length - 1 ? done : undefined);
    });
    if (this.#cursor.isDrawing || this.#unfinished?.text !== heldBefore) this.invalidate();
    this.#afterWrite();
  };

  readonly #aroundConsole = (print: () => void, stream: OutputStream): void => {
    const isHere = this.#owner.streams.includes(stream);
    this.#owner.beforeWrite();
    if (isHere) this.#write(this.#erase());
    print();
    if (!isHere) return;
    this.#cursor.startLine();
    this.#afterWrite();
  };

  #afterWrite(): void {
    this.#owner.afterWrite();
    if (!this.#shown || !this.#frame) this.#writeFrame(this.#redraw());
  }

  #redraw(): string {
    // A block may follow the burst, and then only the thread can bring the rows back.
    if (this.#budget <= 0) return this.#isBlocking ? this.#paint(true) : '';
    const factor = this.#frame ? 1 : RECOMPOSE_FACTOR;
    const painting = this.#paint();
    this.#budget -= factor * Math.max(LEAST_REDRAW_COST, painting.length);
    // Once more when the burst is over.
    if (this.#budget <= 0) queueMicrotask(() => this.#writeFrame(this.#paint()));
    return painting;
  }

  get #canDraw(): boolean {
    const { stream, streams } = this.#owner;
    if (this.#isClosed || this.#isInBackground || this.#piped.isPrinting || isBackedUp(stream)) return false;
    if (this.#isMidCharacter || !this.#cursor.canBeMoved(sizeOf(stream).columns)) return false;
    // Text that a stream still holds would come out on top of the rows.
    return !streams.some((other) => other.writableCorked || (this.#isShared && other.writableLength));
  }

  #paint(leavesToThread = false): string {
    if (!this.#canDraw) return '';
    const cursor = this.#cursor;
    const { columns, rows: windowRows } = sizeOf(this.#owner.stream);
    let offset = this.#isShared || cursor.isMidLine ? 1 + cursor.linesBelow : 0;
    // The last printed line stays in view; and all of a prompt, which cannot redraw what has scrolled away.
    const height = this.hasPrompt ? windowRows - cursor.drawingHeight : Math.max(1, windowRows - offset - 1);
    // A console may wrap as soon as the last cell is filled.
    const width = this.#quirks.keepsAutowrap && this.#isShared ? Math.max(1, columns - 1) : columns;
    this.#frame ??= this.#owner.compose(width, Math.max(1, height), this.#unfinished?.text ?? '');
    const { rows, isExposed, marked } = this.#frame;
    this.#isBlocking = marked !== undefined;
    // A shell's prompt would land on a row under the cursor, but comes after one on the cursor's own line.
    // Work that blocks is often a child, whose lines would land there.
    if (isExposed && !marked && rows.length === 1 && !this.isMidLine) offset = 0;
    const modes = this.#owner.setModes(true);
    if (rows.length === 0 || height < 1 || offset + rows.length > windowRows) return modes + this.#erase();

    const opening = this.#isShared || cursor.isMidLine ? '' : this.#startLine();
    const placement = { ...this.#quirks, offset, sparesText: cursor.hasTextAhead, columns };
    placement.linksRows &&= !cursor.isMidLine;
    const painting = leavesToThread ? '' : paintRows(rows, placement);
    // On a shared terminal, the same frame again is what mends the rows after something unseen.
    if (!this.#isShared && painting === this.#shown?.painting) return modes;
    this.#shown = { placement, painting, marked };
    return modes + opening + painting;
  }

  #erase(): string {
    const shown = this.#shown;
    this.#shown = undefined;
    return shown ? eraseRows(shown.placement) : '';
  }

  #startLine(): string {
    const cursor = this.#cursor;
    const { isMidLine } = cursor;
    const unseen = this.#mayBeMidLine || isMidLine ? startLine(certainColumnsOf(this.#owner.stream), isMidLine) : '';
    const opening = cursor.hasTextAhead ? '\n'.repeat(cursor.linesBelow + 1) : unseen;
    this.#mayBeMidLine = false;
    cursor.startLine();
    return opening && cursor.pen.close + opening + cursor.pen.open;
  }

  #writeFrame(text: string): void {
    this.#write(text && BEGIN_SYNCHRONIZED + text + END_SYNCHRONIZED);
    if (!this.#shown?.marked) return;
    const { rows, marks, thread } = this.#shown.marked;
    this.#thread = thread;
    thread.offer(BEGIN_SYNCHRONIZED + paintRows(rows, this.#shown.placement) + END_SYNCHRONIZED, marks);
  }

  #write(text: string, stream = this.#owner.stream): void {
    this.#thread?.withdraw();
    if (text !== '') safeWriterOf(stream)(text, this.#taps.find((tap) => tap.stream === stream)?.write);
  }
}
