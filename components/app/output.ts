import { ciGuardOf } from '../../src/display/ci-guard.ts';
import {
  capabilitiesOf,
  environmentOf,
  isCI,
  type Mode,
  type OutputStream,
  OWN_ENVIRONMENT,
  outlivesProcess,
} from '../../src/terminal/capabilities.ts';
import { type AppKind, appKindOf, IS_INK_6 } from '../ink-internals/elements.ts';

/** What Ink's hooks tell of an app. */
export type InkStreams = Pick<Output, 'stdout' | 'stderr' | 'write' | 'isScreenReader'>;

/** Where an app's frames go. */
export interface Output {
  stdout: OutputStream;
  stderr: OutputStream;
  /** Prints above the frame. */
  write(text: string): void;
  isScreenReader: boolean;
  kind: AppKind;
  /** The stream that decides colours and glyphs. */
  judged: OutputStream;
  mode: Mode;
  /** Whether nothing should move by itself, and figures change at most once a second. */
  isCalm: boolean;
  /** Whether Ink would write each frame to a reader that wants plain lines, so that trackers get no rows. */
  echoesFrames: boolean;
  /** Keeps a CI runner from taking text for a command. */
  guard(text: string): string;
}

/** Stands for the streams of tests, whose output must not depend on the machine. */
const NEUTRAL_STREAM = { write: () => true, [OWN_ENVIRONMENT]: { LANG: 'C.UTF-8' } } as unknown as OutputStream;

export function outputOf(streams: InkStreams): Output {
  const { stdout, write, isScreenReader } = streams;
  const kind = appKindOf(stdout, write);
  const judged = kind === 'stream' ? stdout : NEUTRAL_STREAM;
  const mode = kind === 'stream' ? capabilitiesOf(stdout).mode : 'live';
  const isLog = mode !== 'live' && Boolean(stdout.isTTY || outlivesProcess(stdout));
  const echoesFrames = isLog && !isCI(environmentOf(stdout)) && (IS_INK_6 || Boolean(stdout.isTTY));
  return { ...streams, kind, judged, mode, isCalm: isLog || isScreenReader, echoesFrames, guard: ciGuardOf(judged) };
}
