import { isDeepStrictEqual } from 'node:util';
import { useInsertionEffect } from 'react';
import { show } from '../src/display/root-owner.ts';
import { snapshotOf } from '../src/tracker/branch.ts';
import type { TrackerSnapshot } from '../src/tracker/snapshot.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { WATCHED } from './app/frames.ts';
import { useFrames } from './app/use-frames.ts';
import { useSetup } from './app/use-setup.ts';

/** A snapshot of the whole tree: renewed once a frame while it changes, and at once when it ends. */
export function useTracker(tracker: TrackerSource): TrackerSnapshot;
/** Without a tracker, there is no snapshot. */
export function useTracker(tracker: TrackerSource | null | undefined): TrackerSnapshot | undefined;
export function useTracker(tracker: TrackerSource | null | undefined): TrackerSnapshot | undefined {
  const { frames } = useSetup();
  const node = tracker === undefined || tracker === null ? undefined : nodeOf(tracker);
  const snapshot = useFrames<TrackerSnapshot | undefined>(frames, { node }, (last) => {
    const next = node && snapshotOf(node);
    return next?.elapsedMs === last?.elapsedMs && isDeepStrictEqual(next, last) ? last : next;
  });
  useInsertionEffect(() => node && show(node, WATCHED, {}, {}), [node]);
  return snapshot;
}
