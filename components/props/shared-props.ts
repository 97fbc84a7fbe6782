// Reads the props that several components share.

import { STATE_WORDS } from '../../src/plumbing/figures.ts';
import { invalidOption, unknownName } from '../../src/text/errors.ts';
import { roundedTo, toFinite } from '../../src/tracker/inputs.ts';
import type { TrackerState } from '../../src/tracker/snapshot.ts';
import { isPercentage, type Width } from '../rows/drawing.ts';

/** A `value` prop as 0 to 1. What is no number is unknown, and a share of nothing is 0. */
export function toFraction(value: unknown, max: unknown = 1): number | undefined {
  const done = typeof value === 'number' ? value : toFinite(value);
  const whole = toFinite(max);
  if (done === undefined || Number.isNaN(done) || whole === undefined) return undefined;
  return whole > 0 ? Math.min(1, Math.max(0, roundedTo(whole, done) / whole)) : 0;
}

/** A `width` prop as the width of a drawing. */
export function widthOrFill(width: Width | undefined): Width | 'fill' {
  if (typeof width === 'string' && !isPercentage(width)) {
    throw invalidOption('width', width, 'a number of cells, or a percentage such as "50%"');
  }
  return width ?? 'fill';
}

/** Returns a `state` prop, or throws if it is none. */
export function checkState(state: TrackerState): TrackerState {
  if (Object.hasOwn(STATE_WORDS, state)) return state;
  throw unknownName('ERR_INVALID_OPTION', 'state', state, Object.keys(STATE_WORDS));
}
