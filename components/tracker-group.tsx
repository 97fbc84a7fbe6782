import type { ReactElement } from 'react';
import { codedError } from '../src/text/errors.ts';
import type { Branch } from '../src/tracker/branch.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { type Tree, type TreeProps, TreeView } from './rows/tree-view.tsx';

export interface TrackerGroupProps extends TreeProps {
  tracker: TrackerSource;
  /** With `false`, the tracker has no row of its own, and its children start at the left edge. */
  showRoot?: boolean;
  /** With `false`, the trackers under it are only counted once they have ended. */
  showEnded?: boolean;
}

/** A tracker and those under it, a row each. Where they do not all fit, running and failed ones stay. */
export function TrackerGroup(props: TrackerGroupProps): ReactElement {
  return <TreeView tree={trackerTreeOf(props, 'TrackerGroup')} props={props} />;
}

export function trackerTreeOf(props: Partial<TrackerGroupProps>, component: string): Tree {
  const { tracker, showRoot = true, showEnded = true, collapse } = props;
  if (!tracker) {
    throw codedError(
      'ERR_NOT_A_TRACKER',
      `<${component}> needs a "tracker" prop, but it is ${tracker}. Render it once there is a Tracker.`,
    );
  }
  const node = nodeOf(tracker);
  return { top: node, node, options: { hidesRoot: !showRoot, hidesEnded: !showEnded, collapse }, keyOf };
}

const keys = new WeakMap<Branch, string>();
let keyCount = 0;

function keyOf(node: Branch): string {
  if (!keys.has(node)) keys.set(node, String(++keyCount));
  return keys.get(node) as string;
}
