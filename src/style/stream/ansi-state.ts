import { Duplex } from 'node:stream';
import { invalidOption } from '../../text/errors.ts';
import { OFF_CODES, readSgr, type SgrAttribute } from '../../text/sgr.ts';
import { HUES } from '../color/color.ts';
import { SequenceReader } from './sequence-reader.ts';

/** Text with escape sequences, a list of sequences or codes, or another state. */
export type AnsiStateInput = string | Uint8Array | readonly (string | number)[] | AnsiState | null | undefined;

/** How much output is kept for a reader that has not come yet. */
export const MAX_UNREAD_BYTES: number = 1024 * 1024;

const ATTRIBUTES = Object.keys(OFF_CODES) as SgrAttribute[];

const CODE_NAMES: Readonly<Record<number, string>> = {
  1: 'bold',
  2: 'faint',
  3: 'italic',
  4: 'underline',
  5: 'blink: slow',
  6: 'blink: rapid',
  7: 'negative image',
  8: 'conceal',
  9: 'crossed out',
  10: 'primary font',
  20: 'fraktur',
  21: 'double underline',
  22: 'normal intensity',
  23: 'italic/fraktur off',
  24: 'underline off',
  25: 'blink off',
  27: 'positive image',
  28: 'conceal off',
  29: 'crossed out off',
  38: 'xterm color definition',
  39: 'default foreground',
  48: 'xterm color definition',
  49: 'default background',
  51: 'framed',
  52: 'encircled',
  53: 'overlined',
  54: 'framed/encircled off',
  55: 'overlined off',
};

/** Follows the styles in a text or a stream, so that they can be restored later. As a stream it passes its input on. */
export class AnsiState extends Duplex {
  // Each attribute in words, or `null` while nothing has set it.
  declare readonly intensity: string | null;
  declare readonly italic: string | null;
  declare readonly underline: string | null;
  declare readonly blink: string | null;
  declare readonly polarity: string | null;
  declare readonly conceal: string | null;
  declare readonly strikethrough: string | null;
  declare readonly font: string | null;
  declare readonly foreground: string | null;
  declare readonly background: string | null;
  declare readonly framed: string | null;
  declare readonly overlined: string | null;

  static {
    for (const attribute of ATTRIBUTES) {
      Object.defineProperty(AnsiState.prototype, attribute, {
        get(this: AnsiState) {
          const code = this.attributes[attribute];
          return code === null ? null : nameOfCode(Number(code));
        },
      });
    }
    // The last reader's leaving frees a waiting writer. Streams in Node 20 do not emit 'removeListener' for it.
    for (const method of ['off', 'removeListener', 'removeAllListeners'] as const) {
      Object.defineProperty(AnsiState.prototype, method, {
        configurable: true,
        writable: true,
        value(this: AnsiState, ...args: unknown[]) {
          Reflect.apply(Duplex.prototype[method], this, args);
          if (!this.#hasReader()) this._read();
          return this;
        },
      });
    }
  }

  readonly #codes = new Map<SgrAttribute, string>();
  // Bold and faint add up on a terminal: this is the earlier of the two while both hold.
  #earlierIntensity: string | undefined;
  readonly #written = new SequenceReader((parameters) => this.#apply(parameters));
  readonly #updated = new SequenceReader((parameters) => this.#apply(parameters));
  #resumeWriting: (() => void) | undefined;
  #outputEnded = false;

  /** Starts from what `update` would read. Pass another state to fork it. */
  constructor(initial?: AnsiStateInput) {
    super();
    this.update(initial);
  }

  /** One sequence that sets every attribute of this state. With none set, it is a reset. */
  get code(): string {
    const codes = [this.#earlierIntensity, ...ATTRIBUTES.map((attribute) => this.#codes.get(attribute))];
    return `\x1b[${codes.filter(Boolean).join(';') || '0'}m`;
  }

  /** The code of each attribute, or `null`. */
  get attributes(): Record<SgrAttribute, string | null> {
    const entries = ATTRIBUTES.map((attribute) => [attribute, this.#codes.get(attribute)?.split(';')[0] ?? null]);
    return Object.fromEntries(entries);
  }

  /** `[5, index]` or `[2, red, green, blue]` while the foreground is such a colour, else `null`. */
  get xterm_foreground(): number[] | null {
    return this.#definition('foreground');
  }

  /** As `xterm_foreground`, for the background. */
  get xterm_background(): number[] | null {
    return this.#definition('background');
  }

  /** Follows the styles in the input, on top of the present ones, without passing anything on. */
  update(input: AnsiStateInput): this {
    if (input === null || input === undefined) return this;
    if (input instanceof AnsiState) {
      if (input.#codes.size > 0) this.#apply(input.code.slice(2, -1));
    } else if (typeof input === 'string' || input instanceof Uint8Array) this.#updated.read(Buffer.from(input));
    else if (Array.isArray(input)) this.update(listAsText(input));
    else throw invalidOption('input', input, 'a string, a buffer, an array or an AnsiState');
    return this;
  }

  /** Forgets every attribute. */
  reset(): this {
    this.#codes.clear();
    this.#earlierIntensity = undefined;
    return this;
  }

  /** Sends `code` to whatever reads this stream. It never lands inside a sequence or a character. */
  restore(): this {
    if (!this.#outputEnded) this.#send(Buffer.from(this.code));
    return this;
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: () => void): void {
    if (this.#send(this.#written.read(chunk))) done();
    else this.#resumeWriting = done;
  }

  override _read(): void {
    const resume = this.#resumeWriting;
    this.#resumeWriting = undefined;
    resume?.();
  }

  override _final(done: () => void): void {
    this.#send(this.#written.flush());
    this.#outputEnded = true;
    this.push(null);
    done();
  }

  /** Returns whether writing may go on. Only a slow reader holds it up, never the lack of one. */
  #send(bytes: Buffer): boolean {
    if (bytes.length === 0 || this.push(bytes)) return true;
    if (this.#hasReader()) return false;
    if (this.readableLength > MAX_UNREAD_BYTES) this.read(this.readableLength - MAX_UNREAD_BYTES);
    return true;
  }

  #hasReader(): boolean {
    return this.listenerCount('data') + this.listenerCount('readable') > 0;
  }

  #apply(parameters: string): void {
    readSgr(parameters, (attribute, code) => {
      if (attribute === 'reset') return void this.reset();
      const before = this.#codes.get(attribute);
      if (attribute === 'intensity' && before !== code) {
        this.#earlierIntensity = [before, code].includes(OFF_CODES.intensity) ? undefined : before;
      }
      this.#codes.set(attribute, code);
    });
  }

  #definition(attribute: SgrAttribute): number[] | null {
    const definition = this.#codes.get(attribute)?.split(';').slice(1).map(Number);
    return definition?.length ? definition : null;
  }
}

function nameOfCode(code: number): string {
  if (code > 10 && code < 20) return `font ${code - 10}`;
  return CODE_NAMES[code] ?? `${code >= 90 ? 'bright ' : ''}${HUES[code % 10]}`;
}

// Neighbouring codes make one sequence, because 38, 5, 208 is one colour.
function listAsText(items: readonly (string | number)[]): string {
  const isCode = (index: number) => /^[\d;:]+$/.test(`${items[index]}`);
  const spell = (item: string | number, index: number) =>
    isCode(index) ? `${isCode(index - 1) ? ';' : '\x1b['}${item}${isCode(index + 1) ? '' : 'm'}` : item;
  return items.map(spell).join('');
}
