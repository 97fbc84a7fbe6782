import cliSpinners from 'cli-spinners';
import type { SpinnerSpec } from '../../themes/theme.ts';
import { invalidOption, unknownName } from '../text/errors.ts';
import { pad } from '../text/fit.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { textWidth } from '../text/width.ts';

/** Frames of one width, so that what follows them stays put. */
export interface Spinner {
  frames: string[];
  interval: number;
  width: number;
}

export function resolveSpinner(spec: SpinnerSpec, keepStyles: boolean): Spinner {
  if (typeof spec === 'string') {
    if (Object.hasOwn(cliSpinners, spec)) return resolveSpinner(cliSpinners[spec], keepStyles);
    throw unknownName('ERR_UNKNOWN_SPINNER', 'spinner', spec, Object.keys(cliSpinners));
  }
  const { frames, interval = 80 } = (Array.isArray(spec) ? { frames: spec } : Object(spec)) as Partial<Spinner>;
  if (!Array.isArray(frames) || frames.length === 0 || !(interval > 0)) {
    throw invalidOption('spinner', spec, 'a name, a list of frames, or { frames, interval } with an interval above 0');
  }
  const safe = frames.map((frame) => sanitizeLabel(String(frame), keepStyles));
  const width = Math.max(...safe.map(textWidth));
  return { frames: safe.map((frame) => pad(frame, width)), interval, width };
}

export function frameAt({ frames, interval }: Spinner, elapsedMs: number): string {
  return frames[Math.floor(Math.abs(elapsedMs) / interval) % frames.length || 0] as string;
}
