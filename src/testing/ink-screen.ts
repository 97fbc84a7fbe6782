// Shows Ink's debug output on a terminal the way Ink shows its ordinary output. Only in debug mode does Ink write every
// frame at once whatever `CI` says, which Ink 6.8 reads at import and offers no way to override.
import { Writable } from 'node:stream';
import { environmentOf, isCI, OWN_ENVIRONMENT } from '../terminal/capabilities.ts';
import { stripEscapes } from '../text/escapes.ts';
import { textWidth } from '../text/width.ts';
import type { TerminalStream, TestTerminal } from './terminal.ts';

const CLEAR_ALL = '\x1b[H\x1b[2J\x1b[3J';

export class InkScreen {
  readonly stdout: TerminalStream;
  readonly stderr: TerminalStream;
  readonly #terminal: TestTerminal;
  readonly #isInk6: boolean;
  /** All that was printed for good. */
  #printed = '';
  /** The output of `<Static>` so far, which Ink repeats in each write. */
  #static = '';
  #frame = '';
  /** How many rows end the frame that is about to be written; those before them are from `<Static>`. */
  #comingRows: number | undefined;
  #holdsNewline = false;
  #isClosed = false;

  constructor(terminal: TestTerminal, isInk6: boolean) {
    this.#terminal = terminal;
    this.#isInk6 = isInk6;
    this.stdout = this.#streamInto((text) => this.#read(text));
    this.stderr = this.#streamInto((text) => {
      this.release();
      this.#print(text);
    });
    terminal.stream.on('resize', this.#onResize);
  }

  /** Says that the next write is a frame. */
  expectFrame(rows: number): void {
    this.#comingRows = rows;
  }

  /** Prints what was held back in case it was Ink's last word. */
  release(): void {
    if (this.#holdsNewline) this.#print('\n');
    this.#holdsNewline = false;
  }

  /** The last frame stays, and whatever comes now goes below it. */
  close(): void {
    this.#isClosed = true;
    this.#holdsNewline = false;
    this.#terminal.stream.off('resize', this.#onResize);
  }

  #read(text: string): void {
    const rows = this.#comingRows;
    this.#comingRows = undefined;
    if (this.#isClosed) {
      this.#terminal.stream.write(text);
      return;
    }
    if (text === '' && rows === undefined) return;
    this.release();
    if (rows !== undefined) this.#showFrame(text, rows);
    // In CI alone, Ink 6.8 writes one as it unmounts.
    else if (text === '\n' && this.#isInk6 && isCI(process.env)) this.#holdsNewline = true;
    else {
      const repeated = this.#static + (this.#isInk6 ? '' : this.#frame);
      this.#print(text.endsWith(repeated) ? text.slice(0, text.length - repeated.length) : text);
    }
  }

  #showFrame(text: string, rows: number): void {
    const frame = rows === 0 ? '' : text.split('\n').slice(-rows).join('\n');
    const allStatic = text.slice(0, text.length - frame.length);
    // Ink 7 and 8 start afresh when <Static> is replaced.
    const added = allStatic.startsWith(this.#static) ? allStatic.slice(this.#static.length) : allStatic;
    this.#static = allStatic;
    if (added !== '' || frame !== this.#frame) this.#repaint(added, frame);
  }

  #print(text: string): void {
    if (this.#isClosed || stripEscapes(text) === '') this.#terminal.stream.write(text);
    else this.#repaint(text, this.#frame);
  }

  #repaint(added: string, frame: string, isAfresh = false): void {
    const { stream } = this.#terminal;
    const oldRows = this.#frame === '' ? [] : this.#frame.split('\n');
    const height = oldRows.reduce((sum, row) => sum + Math.max(1, Math.ceil(textWidth(row) / stream.columns)), 0);
    const erasing = height === 0 ? '' : `\r\x1b[${height}A\x1b[J`;
    const start = isAfresh || height >= stream.rows ? CLEAR_ALL + this.#printed : erasing;
    this.#printed += added;
    this.#frame = frame;
    stream.write(`${start}${added}${frame && `${frame}\n`}`);
  }

  readonly #onResize = (): void => {
    const { columns, rows } = this.#terminal.stream;
    this.#repaint('', this.#frame, true);
    for (const stream of [this.stdout, this.stderr]) Object.assign(stream, { columns, rows }).emit('resize');
  };

  #streamInto(onText: (text: string) => void): TerminalStream {
    const { stream } = this.#terminal;
    const { columns, rows, getColorDepth } = stream;
    const write = (chunk: Buffer, _encoding: string, done: () => void): void => {
      onText(chunk.toString());
      done();
    };
    const traits = { isTTY: true as const, columns, rows, getColorDepth, [OWN_ENVIRONMENT]: environmentOf(stream) };
    return Object.assign(new Writable({ write }), traits);
  }
}
