import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { invalidOption } from '../text/errors.ts';
import { escapeEnd, stripEscapes, UNFINISHED } from '../text/escapes.ts';
import { formatCount } from '../text/format.ts';
import { MAX_LABEL_LENGTH, sanitizeLabel, sanitizeLines } from '../text/sanitize.ts';
import { expandTabs } from '../text/wrap.ts';
import { announce, start } from './changes.ts';
import type { TrackerNode } from './node.ts';
import { asOneChange } from './notices.ts';
import { LONGEST_LINE, OutputCursor } from './output-cursor.ts';
import { isEnded } from './snapshot.ts';

const DEFAULT_TAIL_LINES = 5;
/** The start of the output is kept up to these two limits, and so is its end. */
const MOST_LINES = 10_000;
const MOST_CHARACTERS = 1_000_000;
const BATCH = 4 * MOST_CHARACTERS;
const LONGEST_CHUNK = 65_536;
const CHANGES_ROW = /\x1b\[\d*[ABEF]/;

export interface OutputOptions {
  /** How many of the last lines show under the row while it runs. Default 5. */
  lines?: number;
  /** Prints the output after a success too. Default false. */
  keep?: boolean;
}

export interface Line {
  /** Not yet sanitised. It starts with the sequences that open the styles in force. */
  text: string;
  /** Tells whose line it is. */
  writer: OutputOptions;
}

/** What one or more writers sent to a tracker: all of it, or its start and its end. */
export class OutputTail {
  limit: number = DEFAULT_TAIL_LINES;
  /** Whether it stays after an ending that is no failure. */
  isKept = false;
  /** Whether that ending has come. From then on, only the lines of writers that asked for it are given out. */
  endedWell = (): boolean => false;
  #lines: Line[] = [];
  /** How many lines were dropped, and how many come before them. */
  #dropped = 0;
  #headLength = 0;
  #isTrimmed = true;
  #hasUnkept = false;
  #writtenSinceCopy = 0;
  #waiting: { cursor: OutputCursor; text: string } | undefined;

  /** For output that came as lines. */
  static from(lines: readonly string[]): OutputTail {
    const tail = new OutputTail();
    tail.limit = Math.max(1, lines.length);
    for (const line of lines) tail.add(line, { keep: true });
    return tail;
  }

  /** The last `limit` lines that have something to see, for the picture. */
  lines(): string[] {
    this.#catchUp();
    if (this.endedWell()) this.#trim();
    return this.#lastLines().map(({ text }) => sanitizeLabel(expandTabs(text.slice(0, MAX_LABEL_LENGTH)), true));
  }

  /** How many lines are kept, without the blank ones at the end. */
  get length(): number {
    this.#catchUp();
    this.#trim();
    return this.#lines.findLastIndex(isVisible) + 1;
  }

  slice(from: number, to: number): string[] {
    const end = Math.min(to, this.length);
    return this.#lines.slice(from, end).map(({ text }) => {
      const line = expandTabs(sanitizeLines(text, true).join(' '));
      return text.length < LONGEST_LINE ? line : `${line}…`;
    });
  }

  /** At most `most` lines. When none is left out, all are in `head`. */
  excerpt(most: number = Infinity): { head: string[]; leftOut: number; end: string[] } {
    const { length } = this;
    if (length <= most && !this.#dropped) return { head: this.slice(0, length), leftOut: 0, end: [] };
    const gap = Math.min(length, this.#dropped ? this.#headLength : Math.floor(most / 2));
    const end = Math.min(length - gap, most - Math.min(gap, Math.floor(most / 2)));
    const head = Math.min(gap, most - end);
    const leftOut = this.#dropped + length - head - end;
    return { head: this.slice(0, head), leftOut, end: this.slice(length - end, length) };
  }

  /** Once the middle is being dropped, text waits until it is read, since most of it need only be counted. */
  write(cursor: OutputCursor, text: string): void {
    const canWait = this.#dropped > 0 && !CHANGES_ROW.test(text);
    if (!canWait || this.#waiting?.cursor !== cursor) this.#catchUp();
    this.#waiting ??= { cursor, text: '' };
    this.#waiting.text += text;
    if (!canWait || this.#waiting.text.length > BATCH) this.#catchUp(canWait);
  }

  /** The excerpt, with a line that counts what is left out. */
  abridged(most: number): string[] {
    const { head, leftOut, end } = this.excerpt(most);
    return leftOut === 0 ? head : [...head, `... ${formatCount(leftOut, 'lines')} left out ...`, ...end];
  }

  /** Drops the lines of a child that has succeeded, since a later one's failure must not print them. */
  forget(writer: OutputOptions): void {
    this.#catchUp();
    this.#keepOnly((line) => line.writer !== writer);
  }

  add(text: string, writer: OutputOptions): Line {
    const line = { text, writer };
    this.#lines.push(line);
    this.#hasUnkept ||= !writer.keep;
    return line;
  }

  remove(line: Line): void {
    const index = this.#lines.lastIndexOf(line);
    if (index === -1) return;
    this.#lines.splice(index, 1);
    if (index < this.#headLength) this.#headLength--;
  }

  /** Makes an unfinished line the newest, if other writers have pushed it out of the picture. */
  bringBack(line: Line): void {
    if (this.#lines.at(-1) === line || this.#lastLines().includes(line)) return;
    this.remove(line);
    this.#lines.push(line);
    this.#hasUnkept ||= !line.writer.keep;
  }

  #catchUp(canSkip = true): void {
    if (!this.#waiting) return;
    const { cursor, text } = this.#waiting;
    this.#waiting = undefined;
    let cut = canSkip ? text.length : -1;
    for (let found = 0; found <= MOST_LINES && cut > 0; found++) cut = text.lastIndexOf('\n', cut - 1);
    if (cut > 0) this.#dropped += cursor.skip(text.slice(0, cut + 1)) + this.#lines.splice(this.#headLength).length;
    cursor.write(cut > 0 ? text.slice(cut + 1) : text);
    this.#limitMemory(text.length);
  }

  #limitMemory(written: number): void {
    this.#isTrimmed = false;
    this.#writtenSinceCopy += written;
    const copies = this.#writtenSinceCopy > BATCH;
    if (copies || this.#lines.length > 3 * MOST_LINES) this.#trim();
    if (!copies) return;
    // A slice keeps alive the whole chunk that it was cut from, so the lines move into a string of their own.
    const copy = this.#lines.map(({ text }) => text).join('');
    let end = 0;
    for (const line of this.#lines) {
      end += line.text.length;
      line.text = copy.slice(end - line.text.length, end);
    }
    this.#writtenSinceCopy = 0;
  }

  #lastLines(): Line[] {
    const last: Line[] = [];
    for (let index = this.#lines.length - 1; index >= 0 && last.length < this.limit; index--) {
      if (isVisible(this.#lines[index] as Line)) last.push(this.#lines[index] as Line);
    }
    return last.reverse();
  }

  #keepOnly(isWanted: (line: Line) => unknown): void {
    this.#headLength = this.#lines.slice(0, this.#headLength).filter(isWanted).length;
    this.#lines = this.#lines.filter(isWanted);
    if (this.#lines.length === 0) this.#dropped = 0;
  }

  #trim(): void {
    if (this.#hasUnkept && this.endedWell()) {
      this.#keepOnly((line) => line.writer.keep);
      this.#hasUnkept = false;
    }
    if (this.#isTrimmed) return;
    this.#isTrimmed = true;
    const lines = this.#lines;
    if (!this.#dropped) this.#headLength = countFitting(lines, 0, 1);
    const endLength = Math.max(this.limit, countFitting(lines, lines.length - 1, -1));
    this.#dropped += lines.splice(this.#headLength, lines.length - endLength - this.#headLength).length;
  }
}

function isVisible({ text }: Line): boolean {
  return stripEscapes(text).trim() !== '';
}

/** How many lines are within the limits, counted from `first` in the direction of `step`. */
function countFitting(lines: readonly Line[], first: number, step: 1 | -1): number {
  let count = 0;
  for (let room = MOST_CHARACTERS; count < MOST_LINES; count++) {
    room -= lines[first + step * count]?.text.length ?? Infinity;
    if (room < 0) break;
  }
  return count;
}

/** A stream into a node's tail. */
export function outputOf(node: TrackerNode, options: OutputOptions): Writable {
  const { lines, keep = false } = options;
  if (lines !== undefined && !(Number.isInteger(lines) && lines > 0)) {
    throw invalidOption('lines', lines, 'a whole number above 0');
  }
  if (typeof keep !== 'boolean') throw invalidOption('keep', keep, 'true or false');
  const decoder = new StringDecoder('utf8');
  let cursor: OutputCursor | undefined;
  let unfinishedEscape = '';

  // Done at each write, because a restart drops the tail.
  const join = (): void => {
    if (!isEnded(node.state)) node.tail ??= new OutputTail();
    const { tail } = node;
    if (tail === cursor?.tail) return;
    cursor = tail && new OutputCursor(tail, options);
    if (!tail) return;
    tail.limit = lines ?? tail.limit;
    tail.isKept ||= keep;
    if (keep) tail.endedWell = () => isEnded(node.state) && node.state !== 'failed';
  };
  const take = (decoded: string): void => {
    const text = unfinishedEscape + decoded;
    const cut = unfinishedEscapeStart(text);
    unfinishedEscape = text.slice(cut);
    join();
    if (cut > 0) cursor?.tail.write(cursor, text.slice(0, cut));
    if (isEnded(node.state)) return;
    asOneChange(() => {
      start(node);
      announce(node, 'output');
    });
  };

  join();
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      for (let from = 0; from === 0 || from < chunk.length; from += LONGEST_CHUNK) {
        take(decoder.write(chunk.subarray(from, from + LONGEST_CHUNK)));
      }
      done();
    },
    final(done) {
      take(decoder.end());
      done();
    },
  });
}

/** Where the sequence starts that the text stops inside; the text's length if there is none, or it is too long. */
function unfinishedEscapeStart(text: string): number {
  const from = Math.max(0, text.length - MAX_LABEL_LENGTH);
  for (let start = text.indexOf('\x1b', from); start !== -1; start = text.indexOf('\x1b', start + 1)) {
    if (escapeEnd(text, start) === UNFINISHED) return start;
  }
  return text.length;
}
