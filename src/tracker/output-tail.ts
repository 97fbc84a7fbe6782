import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { invalidOption } from '../text/errors.ts';
import { escapeEnd, stripEscapes, UNFINISHED } from '../text/escapes.ts';
import { Pen } from '../text/pen.ts';
import { MAX_LABEL_LENGTH, sanitizeLabel } from '../text/sanitize.ts';
import { expandTabs } from '../text/wrap.ts';
import { start } from './changes.ts';
import type { TrackerNode } from './node.ts';
import { isEnded } from './snapshot.ts';

const DEFAULT_TAIL_LINES = 5;

export interface OutputOptions {
  /** How many of the last lines show under the row while it runs. Default 5. */
  lines?: number;
}

/** A line as it came, after the sequences that open the styles in force at its start. */
interface Line {
  raw: string;
}

/** The last lines that one or more writers sent to a tracker. */
export class OutputTail {
  limit: number;
  /** Whether it stays after an ending that is no failure. */
  isKept = false;
  #lines: Line[] = [];

  constructor(limit: number = DEFAULT_TAIL_LINES) {
    this.limit = limit;
  }

  lines(): string[] {
    return this.#lines.map(({ raw }) => sanitizeLabel(expandTabs(raw), true));
  }

  /** Makes `line` the newest, unless it is already shown. Lines with nothing to see take no row. */
  show(line: Line, raw: string): void {
    if (isBlank(raw)) return;
    line.raw = raw;
    if (this.#lines.includes(line)) return;
    this.#lines.push(line);
    if (this.#lines.length > this.limit) this.#lines = this.#lines.slice(-this.limit);
  }
}

/** A stream whose last `lines` lines show under a node's row. */
export function outputOf(node: TrackerNode, { lines }: OutputOptions): Writable {
  if (lines !== undefined && !(Number.isInteger(lines) && lines > 0)) {
    throw invalidOption('lines', lines, 'a whole number above 0');
  }
  // Asked at each write, because a restart drops the tail.
  const tail = (): OutputTail | undefined => {
    if (!isEnded(node.state)) node.tail ??= new OutputTail(lines);
    return node.tail;
  };
  const first = tail();
  if (first && lines) first.limit = lines;
  return tailWriter(tail, () => {
    if (isEnded(node.state)) return;
    start(node);
    node.notify('output');
    node.pulse();
  });
}

/** A stream into a tail. Each has its own decoder, styles and unfinished line, so writers do not mix. */
function tailWriter(tailOf: () => OutputTail | undefined, onWritten: () => void): Writable {
  const decoder = new StringDecoder('utf8');
  const pen = new Pen();
  let line: Line = { raw: '' };
  let raw = '';
  let unfinishedEscape = '';

  const take = (decoded: string): void => {
    const text = unfinishedEscape + decoded;
    const cut = unfinishedEscapeStart(text);
    unfinishedEscape = text.slice(cut);
    const tail = tailOf();
    const start = startOfLastLines(text, cut, tail?.limit ?? 0);
    if (start > 0) pen.read(text.slice(0, start));
    for (const part of text.slice(start, cut).split(/([\r\n])/)) {
      if (part === '\n' || part === '\r') {
        // After a carriage return the old text stays until new text replaces it.
        if (part === '\n') line = { raw: '' };
        raw = pen.open;
      } else if (part !== '') {
        pen.read(part);
        raw += part.slice(0, Math.max(0, MAX_LABEL_LENGTH - raw.length));
        tail?.show(line, raw);
      }
    }
    onWritten();
  };

  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      take(decoder.write(chunk));
      done();
    },
    final(done) {
      take(decoder.end());
      done();
    },
  });
}

function isBlank(line: string): boolean {
  return stripEscapes(line).trim() === '';
}

/** The line end before the last `count` lines that take a row. Reading every line of a flood would slow its writer. */
function startOfLastLines(text: string, end: number, count: number): number {
  let start = end;
  for (let found = 0; found < count && start > 0; ) {
    const lineEnd = start;
    start = Math.max(0, text.lastIndexOf('\n', lineEnd - 1));
    if (!isBlank(text.slice(start, lineEnd))) found++;
  }
  return start;
}

/** Where the sequence starts that the text stops inside; the text's length if there is none, or it is too long. */
function unfinishedEscapeStart(text: string): number {
  const from = Math.max(0, text.length - MAX_LABEL_LENGTH);
  for (let start = text.indexOf('\x1b', from); start !== -1; start = text.indexOf('\x1b', start + 1)) {
    if (escapeEnd(text, start) === UNFINISHED) return start;
  }
  return text.length;
}
