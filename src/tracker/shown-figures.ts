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
}

/** The fraction for a percentage, a bar or the taskbar. */
export function fractionToShow(view: Shown & Partial<Pick<TrackerView, 'fraction'>>): number | undefined {
  return view.childStates ? undefined : (view.shownFraction ?? view.fraction);
}
