import spinners, { type SpinnerName } from 'cli-spinners';
import { eventLine, logEvent } from '../../events/events.ts';
import { frameAt, resolveSpinner } from '../../plumbing/spinner.ts';
import { attempt } from '../../process/attempt.ts';
import { painter } from '../../style/paint.ts';
import { type Capabilities, capabilitiesOf, type OutputStream } from '../../terminal/capabilities.ts';
import { hideCursorUntilExit } from '../../terminal/hide-cursor.ts';
import type { Marks } from '../../terminal/marks.ts';
import { type RegionSource, regionOf } from '../../terminal/region.ts';
import { invalidOption } from '../../text/errors.ts';
import { sanitizeLines, sanitizeText } from '../../text/sanitize.ts';
import { wrap } from '../../text/wrap.ts';
import { systemClock } from '../../tracker/clock.ts';
import { frameLoopOf } from '../../tracker/frame-loop.ts';
import { showsColor } from '../environment.ts';
import type { ora } from './ora.ts';

/** ora's spinner, as a row of the live region. */
export class OraSpinner {
  prefixText: string | (() => string);
  suffixText: string | (() => string);
  color: ora.Color | false | undefined;
  indent: number;
  isEnabled: boolean;
  isSilent: boolean;
  readonly #stream: OutputStream;
  readonly #capabilities: Capabilities;
  #text: string;
  #spinner: ora.Spinner = spinners.dots;
  #interval: number | undefined;
  #isSpinning = false;
  /** Present while it has rows. */
  #source: RegionSource | undefined;
  readonly #sourceOptions: Partial<RegionSource>;
  #startedAt: number | undefined;
  #clearedUntil = 0;

  constructor(options: ora.Options) {
    const { stream = process.stderr, indent = 0, interval, isEnabled } = options;
    if (!(Number.isInteger(indent) && indent >= 0)) throw invalidOption('indent', indent, 'a whole number from 0 up');
    if (interval !== undefined && !(interval > 0)) throw invalidOption('interval', interval, 'above 0');
    this.#stream = stream;
    this.#capabilities = capabilitiesOf(stream, isEnabled ? { mode: 'live' } : {});
    this.#sourceOptions = { keepsCursor: !options.hideCursor, isBlocking: !!options.blocking, expectsChildren: true };
    this.#text = options.text ?? '';
    this.prefixText = options.prefixText ?? '';
    this.suffixText = options.suffixText ?? '';
    this.color = 'color' in options ? options.color : 'cyan';
    this.indent = indent;
    this.isSilent = options.isSilent === true;
    this.isEnabled = !this.isSilent && isEnabled !== false && this.#capabilities.mode === 'live';
    this.spinner = options.spinner ?? 'dots';
    this.#interval = interval;
    // An unknown colour throws here, and not in a frame.
    this.#paint(this.color, '');
  }

  get text(): string {
    return this.#text;
  }

  set text(text: string) {
    this.#text = text ?? '';
    if (this.#source) this.render();
  }

  get spinner(): ora.Spinner {
    return this.#spinner;
  }

  set spinner(spinner: SpinnerName | ora.Spinner) {
    resolveSpinner(spinner, true);
    this.#spinner =
      typeof spinner === 'object' ? spinner : spinners[this.#capabilities.look.unicode ? spinner : 'line'];
    this.#interval = this.#startedAt = undefined;
  }

  get interval(): number {
    return this.#interval ?? this.#spinner.interval ?? 100;
  }

  get isSpinning(): boolean {
    return this.#isSpinning;
  }

  start(text?: string): this {
    if (text !== undefined) this.text = text;
    this.#isSpinning = this.isEnabled && !this.isSilent;
    if (this.#isSpinning) return this.render();
    const line = this.#line({ symbol: this.#text ? '-' : '' });
    if (line.trim() !== '' && this.#capabilities.mode !== 'off') this.#leave(' '.repeat(this.indent) + line);
    return this;
  }

  stop(): this {
    return this.#leave();
  }

  succeed(text?: string): this {
    return this.#end('green', '✔', '√', text);
  }

  fail(text?: string): this {
    return this.#end('red', '✖', '×', text);
  }

  warn(text?: string): this {
    return this.#end('yellow', '⚠', '‼', text);
  }

  info(text?: string): this {
    return this.#end('blue', 'ℹ', 'i', text);
  }

  stopAndPersist(options: ora.PersistOptions = {}): this {
    // ora indents by moving the cursor, and so only on a terminal.
    return this.#leave(' '.repeat(this.isEnabled && this.#stream.isTTY ? this.indent : 0) + this.#line(options));
  }

  /** Takes the spinner away until its next frame. */
  clear(): this {
    if (!this.#isSpinning) return this.#leave();
    this.#clearedUntil = systemClock.now() + this.interval;
    regionOf(this.#stream).draw();
    return this;
  }

  render(): this {
    const stream = this.#stream;
    this.#clearedUntil = 0;
    if (this.#source) {
      regionOf(stream).drawEarly(true, true);
      frameLoopOf().poll();
    } else if (this.isEnabled && !this.isSilent) {
      const intervalMs = this.interval;
      this.#source = { ...this.#sourceOptions, stream, intervalMs, hideCursor: hideCursorUntilExit, rows: this.#rows };
      regionOf(stream).add(this.#source);
    }
    return this;
  }

  frame(): string {
    return this.#frame();
  }

  #frame(marks?: Marks): string {
    const now = systemClock.now();
    this.#startedAt ??= now;
    const elapsedMs = now - this.#startedAt;
    const spinner = resolveSpinner({ frames: this.#spinner.frames, interval: this.interval }, true);
    const glyph = frameAt(marks?.spinner(spinner, elapsedMs) ?? spinner, elapsedMs);
    return this.#line({ symbol: this.#paint(this.color, glyph) });
  }

  readonly #rows = (width: number, height: number, marks?: Marks): string[] => {
    if (!this.isEnabled || this.isSilent || systemClock.now() < this.#clearedUntil) return [];
    // A prefix that throws must not take the rows of others with it.
    const frame = attempt(() => ' '.repeat(this.indent) + this.#frame(marks)) ?? '';
    const lines = sanitizeLines(frame, true).slice(0, height);
    return lines.flatMap((line) => wrap(line, width)).slice(0, height);
  };

  #line(options: ora.PersistOptions): string {
    const symbol = options.symbol ?? ' ';
    const text = options.text ?? this.#text;
    const [prefix, suffix] = [options.prefixText ?? this.prefixText, options.suffixText ?? this.suffixText]
      .map((affix) => (typeof affix === 'function' ? affix() : affix))
      .map((affix) => (typeof affix === 'string' ? affix : ''));
    const middle = typeof text === 'string' ? (symbol && `${symbol} `) + text : symbol;
    return (prefix && `${prefix} `) + middle + (suffix && ` ${suffix}`);
  }

  #paint(color: ora.Options['color'], text: string): string {
    return color ? painter(color, showsColor(this.#stream) ? 1 : 0)(text) : text;
  }

  #end(color: ora.Color, glyph: string, withoutUnicode: string, text: string | undefined): this {
    const symbol = this.#paint(color, this.#capabilities.look.unicode ? glyph : withoutUnicode);
    return this.stopAndPersist({ symbol, text });
  }

  /** Stops, with `line` in place of the rows. */
  #leave(line?: string): this {
    const region = regionOf(this.#stream);
    const isJson = this.#capabilities.mode === 'json';
    const message = line === undefined || this.isSilent ? undefined : sanitizeText(line, !isJson);
    const event = isJson && message && eventLine(logEvent({ level: 'info', message }, systemClock.now()));
    const lines = message === undefined ? '' : event || `${message}\n`;
    if (this.#source) region.delete(this.#source, lines);
    else if (lines) region.print(this.#stream, lines);
    this.#source = this.#startedAt = undefined;
    this.#isSpinning = false;
    return this;
  }
}
