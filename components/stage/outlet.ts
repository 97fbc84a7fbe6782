import {
  capabilitiesOf,
  environmentOf,
  isCI,
  type Mode,
  type OutputStream,
  OWN_ENVIRONMENT,
  outlivesProcess,
} from '../../src/terminal/capabilities.ts';
import { IS_INK_6 } from './ink-tree.ts';

/** What Ink's hooks tell of an app. */
export interface InkStreams {
  stdout: OutputStream;
  stderr: OutputStream;
  /** Prints above the frame. */
  write(text: string): void;
  isScreenReader: boolean;
}

/** Where an app's frames go. */
export interface Outlet extends InkStreams {
  /** `string` is `renderToString`; `frames` is ink-testing-library. */
  kind: 'stream' | 'string' | 'frames';
  /** The stream that decides colours and glyphs. */
  judged: OutputStream;
  mode: Mode;
  /** Whether nothing should move by itself, and figures change at most once a second. */
  isCalm: boolean;
  /** Whether Ink would write each frame to a reader that wants plain lines, so that trackers get no rows. */
  echoesFrames: boolean;
}

/** Stands for the streams of tests, whose output must not depend on the machine. */
const NEUTRAL_STREAM = { write: () => true, [OWN_ENVIRONMENT]: { LANG: 'C.UTF-8' } } as unknown as OutputStream;

export function outletOf(streams: InkStreams): Outlet {
  const { stdout, write, isScreenReader } = streams;
  // Without an app, Ink's hook gives the real stdout and a `write` that takes nothing.
  const kind = write.length === 0 ? 'string' : 'lastFrame' in stdout ? 'frames' : 'stream';
  const judged = kind === 'stream' ? stdout : NEUTRAL_STREAM;
  const mode = kind === 'stream' ? capabilitiesOf(stdout).mode : 'live';
  const isLog = mode !== 'live' && Boolean(stdout.isTTY || outlivesProcess(stdout));
  const echoesFrames = isLog && !isCI(environmentOf(stdout)) && (IS_INK_6 || Boolean(stdout.isTTY));
  return { ...streams, kind, judged, mode, isCalm: isLog || isScreenReader, echoesFrames };
}
