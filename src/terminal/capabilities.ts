import type { Writable } from 'node:stream';
import { type ThemeName, type ThemeSpec, themes } from '../../themes/index.ts';
import { type Look, lookOf } from '../plumbing/look.ts';
import { detectColorLevel } from '../style/detect.ts';
import type { ColorLevel } from '../style/paint.ts';
import { invalidOption, unknownName } from '../text/errors.ts';
import { descriptorWriterOf } from './descriptor-writer.ts';

/** Anything that can be written to. A terminal also says so, and tells its size. */
export interface OutputStream extends NodeJS.WritableStream {
  isTTY?: boolean;
  columns?: number;
  rows?: number;
  getColorDepth?: (env?: object) => number;
  readonly writableNeedDrain?: boolean;
  readonly writableCorked?: number;
  readonly writableLength?: number;
}

export type Mode = 'live' | 'plain' | 'json' | 'off';
const MODES: readonly Mode[] = ['live', 'plain', 'json', 'off'];

export type Environment = Readonly<Record<string, string | undefined>>;

/** A stream with this property is judged by it and not by the process, as the test terminal is. */
export const OWN_ENVIRONMENT: unique symbol = Symbol.for('gaugeline.environment');

/** What a program can ask for. The end user's environment has the last word on the mode and theme. */
export interface OutputWishes {
  /** Default: `live` on a terminal; `plain` in a pipe, in CI or with `TERM=dumb`. */
  mode?: Mode;
  theme?: ThemeSpec;
  /** 0 to 3. Default: what the stream can do. */
  colorLevel?: ColorLevel;
  /** Default: what the terminal can do. */
  unicode?: boolean;
}

export interface Capabilities {
  mode: Mode;
  look: Look;
}

export function environmentOf(stream: object): Environment {
  return (stream as { [OWN_ENVIRONMENT]?: Environment })[OWN_ENVIRONMENT] ?? process.env;
}

/** Judges one stream by itself. */
export function capabilitiesOf(stream: OutputStream, wishes: OutputWishes = {}): Capabilities {
  if (typeof stream?.write !== 'function') throw invalidOption('stream', stream, 'a writable stream');
  if (wishes.mode !== undefined && !MODES.includes(wishes.mode)) {
    throw unknownName('ERR_INVALID_OPTION', 'mode', wishes.mode, MODES);
  }
  const env = environmentOf(stream);
  const isInteractive = stream.isTTY && env.TERM !== 'dumb' && !isCI(env);
  const mode = userMode(env) ?? wishes.mode ?? (isInteractive ? 'live' : 'plain');
  const argv = env === process.env ? process.argv : [];
  // `plain` has no control codes unless colour is forced, which a stream that is no terminal reveals.
  const isColorless = mode === 'plain' && detectColorLevel({}, env, argv) === 0;
  const colorLevel = wishes.colorLevel ?? (isColorless ? 0 : detectColorLevel(stream, env, argv));
  const look = lookOf({ theme: wishes.theme, colorLevel, unicode: wishes.unicode ?? hasUnicode(stream, env) });
  const userTheme = env.GAUGELINE_THEME?.trim().toLowerCase() ?? '';
  return { mode, look: Object.hasOwn(themes, userTheme) ? lookOf({ ...look, theme: userTheme as ThemeName }) : look };
}

/** The mode that the end user asks for. A slip in somebody's shell must not stop the program, so it is passed over. */
export function userMode(env: Environment): Mode | undefined {
  return MODES.find((mode) => mode === env.GAUGELINE_MODE?.trim().toLowerCase());
}

export function isCI(env: Environment): boolean {
  return [env.CI, env.CONTINUOUS_INTEGRATION].some((value) => value && value !== '0' && value !== 'false');
}

/** The size of the window. Terminals that report none, or 0, are taken for 80 by 24. */
export function sizeOf(stream: Pick<OutputStream, 'columns' | 'rows'>): { columns: number; rows: number } {
  const { columns = 0, rows = 0 } = stream;
  return { columns: columns >= 1 ? columns : 80, rows: rows >= 1 ? rows : 24 };
}

/** Any of these names a terminal that has more glyphs than the old console. */
const WINDOWS_TERMINAL_VARIABLES = [
  'WT_SESSION',
  'TERM_PROGRAM',
  'TERM',
  'TERMINAL_EMULATOR',
  'ConEmuANSI',
  'ALACRITTY_LOG',
];
/** From this build on, Windows Terminal is the default terminal. It sets no variable when it opens as that. */
const WINDOWS_11_22H2 = 22_621;

// is-unicode-supported reads only process.env, and does not look at the locale.
function hasUnicode(stream: OutputStream, env: Environment): boolean {
  if (env.TERM === 'linux' || env.TERM === 'dumb') return false;
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  if (locale) return /utf-?8/i.test(locale) || !/^(C|POSIX)$|\./.test(locale);
  if (process.platform !== 'win32' || WINDOWS_TERMINAL_VARIABLES.some((name) => env[name])) return true;
  const [, , build] = process.getBuiltinModule('node:os').release().split('.');
  return stream.isTTY === true && Number(build) >= WINDOWS_11_22H2;
}

/** `writableNeedDrain` comes second: after one large write it stays true for as long as the event loop is blocked. */
export function isBackedUp(stream: OutputStream): boolean {
  if (descriptorWriterOf(stream)?.isBackedUp) return true;
  const { writableLength, writableHighWaterMark = Infinity } = stream as Partial<Writable>;
  if (writableLength === undefined) return stream.writableNeedDrain === true;
  return writableLength > 0 && writableLength >= writableHighWaterMark;
}

/** Whether the stream leads out of the process, so that what a signal leaves on it matters. */
export function outlivesProcess(stream: OutputStream): boolean {
  return typeof (stream as { fd?: unknown }).fd === 'number';
}
