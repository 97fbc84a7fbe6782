import type { StateCounts } from './branch.ts';
import type { TrackerView } from './snapshot.ts';

/** What a view has besides its fraction, where that is not fit to be shown. */
export interface Shown {
  /** Shown in place of `fraction`, so that the percentage does not fall as work is discovered. */
  shownFraction?: number;
  /** Counted in place of `value`, where parts of items would add up to whole ones: the items that are done. */
  shownValue?: number;
  /** The states of the children. Shown in place of `fraction` while a group cannot know its size. */
  childStates?: StateCounts;
  /** On a group that ended with failures below it: their count, as `3 of 40 failed`. */
  failures?: string;
  /** With `failures`: the part of `message` that did not come up from below. May be empty. */
  ownMessage?: string;
}

/** A total that is missed by less was a fair estimate, and the work is about to end. */
const CLEARLY_PAST = 1.05;

/** The fraction for a percentage, a bar or the taskbar. */
export function fractionToShow(view: Partial<TrackerView>): number | undefined {
  return view.childStates || hasPassedTotal(view) ? undefined : (view.shownFraction ?? view.fraction);
}

/** The total for a count. */
export function totalToShow(view: Partial<TrackerView>): number | undefined {
  return hasPassedTotal(view) ? undefined : view.total;
}

/** Work that goes on well past its total, as a gzipped download does, has an unknown size. */
function hasPassedTotal(view: Partial<TrackerView>): boolean {
  if (view.fraction !== 1) return false;
  const { state, value = 0, total = Infinity } = view;
  return (state === 'running' || state === 'paused') && value > total * CLEARLY_PAST;
}
