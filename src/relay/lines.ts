// From the bytes of a stream to lines, and from a line to a message.
import { MAX_EVENT_LENGTH } from '../events/events.ts';
import { isRelayMessage } from '../events/read-event.ts';
import { reasonOf } from '../text/errors.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { MixedDecoder } from './mixed-decoder.ts';

/** Splits text in UTF-8 or UTF-16 at LF, CRLF or CR. `node:readline` reads UTF-8 only, and has no limit on a line. */
export class LineReader {
  readonly #onLine: (line: string | undefined) => void;
  readonly #decoder = new MixedDecoder();
  /** `undefined` while the rest of an over-long line is passed over. */
  #line: string | undefined = '';
  #endedWithReturn = false;

  /** `onLine` gets `undefined` for a line that is too long. */
  constructor(onLine: (line: string | undefined) => void) {
    this.#onLine = onLine;
  }

  write(chunk: string | Uint8Array): void {
    this.#take(typeof chunk === 'string' ? chunk : this.#decoder.write(chunk));
  }

  end(): void {
    this.#take(this.#decoder.end());
    if (this.#line) this.#take('\n');
  }

  #take(text: string): void {
    if (text === '') return;
    const parts = (this.#endedWithReturn && text[0] === '\n' ? text.slice(1) : text).split(/\r\n?|\n/);
    this.#endedWithReturn = text.endsWith('\r');
    for (const [index, part] of parts.entries()) {
      if (this.#line !== undefined) {
        this.#line = this.#line.length + part.length > MAX_EVENT_LENGTH ? undefined : this.#line + part;
        if (this.#line === undefined) this.#onLine(undefined);
      }
      if (index === parts.length - 1) return;
      const line = this.#line;
      this.#line = '';
      if (line !== undefined) this.#onLine(line);
    }
  }
}

/** A line holds a message of ours, text that is not ours, both, or something that was meant as a message. */
export interface LineContent {
  message?: object;
  text?: string;
  /** Why it is no JSON. */
  fault?: string;
}

const OPENING = '{"gaugeline":';

export function contentOf(line: string): LineContent {
  const trimmed = line.trim();
  const whole = trimmed.startsWith('{') ? parse(trimmed).value : undefined;
  if (whole !== undefined) return isRelayMessage(whole) ? { message: whole } : { text: line };

  // An event that came while the sender's own line was unfinished.
  const start = line.lastIndexOf(OPENING);
  const last = start > 0 ? parse(line.slice(start)).value : undefined;
  if (isRelayMessage(last)) return { ...contentWithout(line.slice(0, start)), message: last };
  return contentWithout(line);
}

function contentWithout(text: string): LineContent {
  const trimmed = text.trim();
  const isCutOpening = trimmed.length > 1 && OPENING.startsWith(trimmed);
  const isMeantForUs = isCutOpening || /^\{(?:\s*|.*["'])gaugeline["']?\s*:/.test(trimmed);
  const { fault } = isMeantForUs ? parse(trimmed) : {};
  return fault ? { fault } : { text };
}

function parse(json: string): { value?: unknown; fault?: string } {
  try {
    return { value: JSON.parse(json) };
  } catch (error) {
    return { fault: sanitizeLabel(reasonOf(error), false) };
  }
}
