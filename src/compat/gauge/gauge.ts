import { isExiting, processEnd } from '../../process/process-end.ts';
import { environmentOf, type OutputStream, outlivesProcess, userMode } from '../../terminal/capabilities.ts';
import { invalidOption, reasonOf } from '../../text/errors.ts';
import type { Clock } from '../../tracker/clock.ts';
import { type FrameLoop, frameLoopOf } from '../../tracker/frame-loop.ts';
import { toSize } from '../../tracker/inputs.ts';
import { refusesColor, showsColor } from '../environment.ts';
import { type GaugeOutput, regionOutput, streamOutput } from './outputs.ts';
import { Plumbing } from './plumbing.ts';
import type { ThemeSet } from './theme-set.ts';
import { themes } from './themes.ts';
import type * as types from './types.ts';

// The types inside have other names than those they stand for, or bundling would make each refer to itself.
export declare namespace Gauge {
  type Status = types.ClassicStatus;
  type Template = types.ClassicTemplate;
  type TemplateItem = types.ClassicItem;
  type Theme = types.ClassicTheme;
  type ThemeSelector = types.ClassicSelector;

  /** The terminal that a stream leads to. */
  interface Tty {
    isTTY?: boolean;
    columns?: number;
  }

  interface Options {
    /** Milliseconds between frames. Default 50. */
    updateInterval?: number;
    /** With `false`, an update is drawn at the call unless a frame was drawn within the interval. Default `true`. */
    fixedFramerate?: boolean;
    themes?: ThemeSet;
    /** A theme, the name of one, or what to assume when picking the default. */
    theme?: Theme | ThemeSelector | string;
    template?: Template;
    /** Default `true`. */
    hideCursor?: boolean;
    /** Gives the width when the stream is no terminal itself. */
    tty?: Tty;
    /** Default: whether there is a terminal. */
    enabled?: boolean;
    Plumbing?: new (theme: Theme, template: Template, width: number) => Omit<Plumbing, 'theme' | 'template' | 'width'>;
    /** With `false`, the last frame stays on the screen when the process ends. Default `true`. */
    cleanupOnExit?: boolean;
    /** Where time comes from, for tests. */
    clock?: Clock;
  }
}

const DEFAULT_TEMPLATE: types.ClassicTemplate = [
  { type: 'progressbar', length: 20 },
  { type: 'activityIndicator', kerning: 1, length: 1 },
  { type: 'section', kerning: 1, default: '' },
  { type: 'subsection', kerning: 1, default: '' },
];
const SELECTOR_KEYS = ['hasUnicode', 'hasColor', 'platform'];
/** An interval of 0 draws every update at its call; the timer that picks up the rest need not spin. */
const SHORTEST_TICK_MS = 10;

/** A progress bar on one line, with the interface of the `gauge` package. */
export class Gauge {
  readonly #options: Gauge.Options;
  readonly #status: types.ClassicStatus = { spun: 0, section: '', subsection: '' };
  readonly #plumbing: InstanceType<NonNullable<Gauge.Options['Plumbing']>>;
  readonly #loop: FrameLoop;
  readonly #intervalMs: number;
  #stream: OutputStream;
  #tty: Gauge.Tty | undefined;
  #themes: ThemeSet;
  #theme: Gauge.Options['theme'];
  #keepsColor = true;
  #width: number;
  #isEnabled: boolean;
  #isShowing = false;
  /** Present while frames are wanted. */
  #live: { output: GaugeOutput | undefined; stop(): void } | undefined;
  #drawnAt = -Infinity;
  #isDrawingAtCall = false;
  #fault: { error: unknown } | undefined;
  #hasWarned = false;

  /** Draws on `stream`, by default standard error. */
  constructor(stream?: OutputStream, options?: Gauge.Options);
  constructor(options?: Gauge.Options, stream?: OutputStream);
  constructor(first?: OutputStream | Gauge.Options, second?: OutputStream | Gauge.Options) {
    const stream = [first, second].find(isStream);
    const options = { ...[first, second].find((given) => given && !isStream(given)) } as Gauge.Options;
    this.#options = options;
    this.#loop = frameLoopOf(options.clock);
    this.#intervalMs = toSize(options.updateInterval) ?? 50;
    this.#stream = stream ?? process.stderr;
    this.#tty = options.tty || (this.#stream.isTTY ? this.#stream : undefined);
    this.#themes = options.themes || themes;
    this.#theme = options.theme;
    this.#width = this.getWidth();
    const template = options.template || DEFAULT_TEMPLATE;
    this.#plumbing = new (options.Plumbing || Plumbing)(this.#pickTheme(options.theme), template, this.#width);
    this.#isEnabled = Boolean(options.enabled ?? (this.#tty?.isTTY && environmentOf(this.#tty).TERM !== 'dumb'));
  }

  /** Shows the gauge. A string is the section; what is left out stays as it was. */
  show(status?: string | types.ClassicStatus | null, completed?: number | null): void {
    if (typeof status === 'string') this.#status.section = status;
    else if (typeof status === 'object') Object.assign(this.#status, status);
    if (completed != null) this.#status.completed = completed;
    this.#isShowing = true;
    this.#update();
  }

  /** Turns the spinner one step, and sets or clears the subsection. */
  pulse(subsection?: string): void {
    this.#status.subsection = subsection || '';
    this.#status.spun = (this.#status.spun ?? 0) + 1;
    this.#update();
  }

  /** Erases the gauge until the next `show`. `callback` runs once that has had time to be written. */
  hide(callback?: () => void): void {
    const wasLive = this.#live !== undefined;
    this.#isShowing = false;
    this.#close();
    if (callback) (wasLive ? setImmediate : process.nextTick)(callback);
  }

  /** Draws again, with whatever was shown in the meantime. */
  enable(): void {
    if (this.#isEnabled) return;
    this.#isEnabled = true;
    this.#update();
  }

  /** Erases the gauge and draws nothing until `enable`. */
  disable(): void {
    this.#isEnabled = false;
    this.#close();
  }

  isEnabled(): boolean {
    return this.#isEnabled;
  }

  setTemplate(template: types.ClassicTemplate): void {
    this.#plumbing.setTemplate(template);
    this.#update();
  }

  setTheme(theme?: Gauge.Options['theme']): void {
    this.#plumbing.setTheme(this.#pickTheme(theme));
    this.#theme = theme;
    this.#update();
  }

  /** Picks the theme again, from another set. */
  setThemeset(themes: ThemeSet): void {
    this.#themes = themes;
    this.setTheme(this.#theme);
  }

  /** Moves the gauge to another stream. */
  setWriteTo(stream: OutputStream, tty?: Gauge.Tty): void {
    if (!isStream(stream)) throw invalidOption('stream', stream, 'a writable stream');
    this.#close();
    this.#stream = stream;
    this.#tty = tty || (stream.isTTY ? stream : this.#options.tty);
    this.#followWidth();
    this.setTheme(this.#theme);
  }

  /** One less than the terminal's columns, or 79 without one. */
  getWidth(): number {
    return (this.#tty?.columns || 80) - 1;
  }

  #pickTheme(given: Gauge.Options['theme']): types.ClassicTheme {
    const judged = this.#tty ?? this.#stream;
    const wish = given || {};
    const selector = typeof wish === 'object' && isSelector(wish) ? wish : undefined;
    this.#keepsColor = Boolean(selector?.hasColor) || !refusesColor(judged);
    if (!selector) return typeof wish === 'string' ? this.#themes.getTheme(wish) : (wish as types.ClassicTheme);
    const env = environmentOf(judged);
    const isUtf8 = process.platform !== 'win32' && /utf-?8$/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
    const { hasUnicode, hasColor, platform } = selector;
    return this.#themes.getDefault({
      hasUnicode: hasUnicode ?? isUtf8,
      hasColor: hasColor ?? showsColor(judged),
      platform,
    });
  }

  #update(): void {
    if (!this.#isEnabled || !this.#isShowing) return;
    this.#live ??= this.#open();
    const { output } = this.#live;
    if (!output) return;
    if (this.#options.fixedFramerate ?? true) {
      // Frames keep coming when the event loop is blocked.
      if (--this.#loop.countdown <= 0) this.#loop.poll();
      return;
    }
    const now = this.#loop.clock.now();
    if (now - this.#drawnAt < this.#intervalMs) return;
    this.#drawnAt = now;
    this.#isDrawingAtCall = true;
    output.draw();
    this.#isDrawingAtCall = false;
    const fault = this.#fault;
    this.#fault = undefined;
    if (fault) throw fault.error;
  }

  #open(): { output: GaugeOutput | undefined; stop(): void } {
    const stream = this.#stream;
    const { fixedFramerate, hideCursor, cleanupOnExit, clock } = this.#options;
    const isWanted = (userMode(environmentOf(stream)) ?? 'live') === 'live';
    // A gauge that opened in an exit listener would never be erased.
    const isTooLate = isExiting();
    if (!isWanted || isTooLate || (!this.#tty && (fixedFramerate ?? true))) return { output: undefined, stop() {} };

    const intervalMs = Math.max(SHORTEST_TICK_MS, this.#intervalMs);
    const output = (stream.isTTY ? regionOutput : streamOutput)({
      stream,
      plumbing: this.#plumbing,
      frame: this.#frame,
      keepsColor: () => this.#keepsColor,
      hidesCursor: hideCursor ?? true,
      intervalMs,
      clock,
    });
    const stopTicks = this.#loop.every(intervalMs, output.tick, true);
    const release = processEnd().add({
      needsSignals: outlivesProcess(stream) && (cleanupOnExit ?? true),
      finish: () => {
        this.#isEnabled = false;
        this.#close(!(cleanupOnExit ?? true));
      },
    });
    return {
      output,
      stop() {
        stopTicks();
        release();
      },
    };
  }

  #close(leavesFrame = false): void {
    const live = this.#live;
    this.#live = undefined;
    this.#drawnAt = -Infinity;
    live?.output?.close(leavesFrame);
    live?.stop();
  }

  #followWidth(): void {
    if (this.getWidth() === this.#width) return;
    this.#width = this.getWidth();
    this.#plumbing.setWidth(this.#width);
  }

  readonly #frame = (): string => {
    try {
      this.#followWidth();
      return String(this.#plumbing.show(this.#status) ?? '');
    } catch (error) {
      // Other frames are drawn from a timer or from somebody's console.log, where nobody could catch it.
      if (this.#isDrawingAtCall) this.#fault = { error };
      else if (!this.#hasWarned)
        process.emitWarning(`A gauge could not be drawn: ${reasonOf(error)}`, { code: 'EGAUGE' });
      this.#hasWarned = true;
      return '';
    }
  };
}

function isStream(value: unknown): value is OutputStream {
  return typeof (value as Partial<OutputStream> | undefined)?.write === 'function';
}

function isSelector(theme: types.ClassicTheme | types.ClassicSelector): theme is types.ClassicSelector {
  return (
    theme.hasUnicode != null || theme.hasColor != null || Object.keys(theme).every((key) => SELECTOR_KEYS.includes(key))
  );
}
