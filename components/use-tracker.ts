import { isDeepStrictEqual } from 'node:util';
import { useInsertionEffect, useMemo, useSyncExternalStore } from 'react';
import { show } from '../src/display/root-owner.ts';
import { snapshotOf } from '../src/tracker/branch.ts';
import type { ReadonlyNode } from '../src/tracker/readonly-node.ts';
import type { TrackerSnapshot } from '../src/tracker/snapshot.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { WATCHED } from './app/frames.ts';
import { useSetup } from './app/use-setup.ts';

/** A snapshot of the whole tree: renewed once a frame while it changes, and at once when it ends. */
export function useTracker(tracker: TrackerSource): TrackerSnapshot;
/** Without a tracker, there is no snapshot. */
export function useTracker(tracker: TrackerSource | null | undefined): TrackerSnapshot | undefined;
export function useTracker(tracker: TrackerSource | null | undefined): TrackerSnapshot | undefined {
  const { frames } = useSetup();
  const node = tracker === undefined || tracker === null ? undefined : nodeOf(tracker);
  const store = useMemo(() => node && storeOf(node), [node]);
  // Ahead of every other effect, any of which may change the tracker.
  useInsertionEffect(() => {
    if (!node || !store) return;
    // A render that was interrupted can be older than the tracker's last change.
    if (node.state !== 'running' || store.read().state !== 'running') store.renew();
    return frames.watch({ node, update: store.update });
  }, [frames, node, store]);
  useInsertionEffect(() => node && show(node, WATCHED, {}, store), [node, store]);
  const { subscribe, read } = store ?? NO_STORE;
  return useSyncExternalStore<TrackerSnapshot | undefined>(subscribe, read);
}

const NO_STORE = { read: () => undefined, subscribe: () => () => {} };

function storeOf(node: ReadonlyNode) {
  let snapshot = snapshotOf(node);
  let listener: (() => void) | undefined;
  const renew = (): boolean => {
    const next = snapshotOf(node);
    if (next.elapsedMs === snapshot.elapsedMs && isDeepStrictEqual(next, snapshot)) return false;
    snapshot = next;
    return true;
  };
  return {
    read: () => snapshot,
    renew,
    update(): boolean {
      const hasChanged = renew();
      if (hasChanged) listener?.();
      return hasChanged;
    },
    subscribe(onChange: () => void): () => void {
      listener = onChange;
      return () => {
        listener = undefined;
      };
    },
  };
}
