import type { ReactElement } from 'react';
import { codedError } from '../src/text/errors.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { useSetup } from './app/use-setup.ts';
import { widthOrFill } from './props/shared-props.ts';
import type { Place } from './rows/drawing.ts';
import { Rows } from './rows/rows.tsx';
import { type TreeProps, useTreeRows } from './rows/use-tree-rows.ts';

export interface TrackerGroupProps extends TreeProps {
  tracker: TrackerSource;
  /** With `false`, the tracker has no row of its own, and its children start at the left edge. */
  showRoot?: boolean;
  /** With `false`, the trackers under it are only counted once they have ended. */
  showEnded?: boolean;
}

/** A tracker and those under it, a row each. Where they do not all fit, running and failed ones stay. */
export function TrackerGroup(props: TrackerGroupProps): ReactElement {
  const { tracker, showRoot = true, showEnded = true, width } = props;
  const setup = useSetup();
  const { output } = setup;
  if (!tracker) {
    throw codedError(
      'ERR_NOT_A_TRACKER',
      `<TrackerGroup> needs a "tracker" prop, but it is ${tracker}. Render it once there is a Tracker.`,
    );
  }
  const node = nodeOf(tracker);
  const { draw, untold } = useTreeRows(setup, node, props, { hidesRoot: !showRoot, hidesEnded: !showEnded });

  // The frame cannot grow to tell every failure and message in full, so the rest are printed above it.
  const printUntold = (place: Place): void => {
    const rows = output.kind === 'stream' && output.mode === 'live' ? untold(place) : [];
    if (rows.length > 0) setup.print(output.guard(`${rows.join('\n')}\n`));
  };
  return (
    <Rows setup={setup} node={node} draw={draw} width={widthOrFill(width)} hasWords isElastic onEnd={printUntold} />
  );
}
