import { codedError } from '../text/errors.ts';
import { createDefaultClock, type TestClock } from './clock.ts';
import {
  createTerminal,
  type TerminalOptions,
  type TestTerminal,
  type TextOptions,
  type WaitOptions,
} from './terminal.ts';

/** A React element, spelled out so that these types need no React. */
export interface InkElement {
  type: unknown;
  props: unknown;
  key: string | null;
}

export interface RenderInkOptions extends TerminalOptions {
  /** The clock that your trackers and loggers use. Default: a new one, which a test runner's fake timers move too. */
  clock?: TestClock;
  /** A terminal of your own, in place of the options that make one. */
  terminal?: TestTerminal;
  /** Turns on Ink's screen-reader mode. */
  screenReader?: boolean;
  /** Draws on the alternate screen, and goes back to the normal one at the exit. */
  alternateScreen?: boolean;
  /** With `false`, Ctrl+C goes to `useInput`. */
  exitOnCtrlC?: boolean;
}

/** An Ink app on an emulated terminal. Its promises settle once React has, and reject with what a component threw. */
export interface InkTestApp {
  readonly terminal: TestTerminal;
  readonly clock: TestClock;
  /** The rows in view, with every change to a tracker and every logged line so far. */
  screen(options?: TextOptions): string;
  /** Moves the clock on; by default not at all. */
  advance(milliseconds?: number): Promise<void>;
  rerender(element: InkElement): Promise<void>;
  resize(columns: number, rows?: number): Promise<void>;
  /** Sends text to `useInput`, all in one piece. */
  type(keys: string): Promise<void>;
  /** Sends one key: a character, or a name such as `enter`, `up` or `ctrl+c`. */
  press(key: string): Promise<void>;
  /** Resolves once the screen shows it. The clock does not move meanwhile. */
  waitFor(wanted: string | RegExp, options?: WaitOptions): Promise<void>;
  /** As Ink's: it rejects with the error that the app gave to `exit`. */
  waitUntilExit(): Promise<unknown>;
  /** The last frame stays on the screen. */
  unmount(): Promise<void>;
}

/** Mounts an element on an emulated terminal and a test clock. The screens are the same on every machine. */
export async function renderInk(element: InkElement, options: RenderInkOptions = {}): Promise<InkTestApp> {
  const { clock = createDefaultClock(), terminal = createTerminal(options) } = options;
  // Loaded only now: the rest of the kit works without Ink, and `require()` cannot load Ink at all.
  const { mountInk } = await import('./ink-app.tsx').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    const needed = 'Ink 5 with React 18, or Ink 6, 7 or 8 with React 19';
    throw codedError('ERR_INK_MISSING', `renderInk() needs ${needed}: npm install ink react`, { cause: error });
  });
  return mountInk(element, terminal, clock, options);
}
