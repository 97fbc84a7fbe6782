import { isDeepStrictEqual } from 'node:util';
import { useInsertionEffect, useMemo, useSyncExternalStore } from 'react';
import { snapshotOf } from '../src/model/branch.ts';
import type { TrackerNode } from '../src/model/node.ts';
import type { TrackerSnapshot } from '../src/model/snapshot.ts';
import { nodeOf, type TrackerSource } from '../src/model/tracker.ts';
import { useScene } from './stage/use-scene.ts';

/** A snapshot of the whole tree: renewed once a frame while it changes, and at once when it ends. */
export function useTracker(tracker: TrackerSource): TrackerSnapshot {
  const { frames } = useScene();
  const node = nodeOf(tracker);
  const store = useMemo(() => storeOf(node), [node]);
  // Ahead of every other effect, any of which may change the tracker.
  useInsertionEffect(() => {
    // A render that was interrupted can be older than the tracker's last change.
    if (node.state !== 'running' || store.read().state !== 'running') store.renew();
    return frames.watch({ node, update: store.update });
  }, [frames, node, store]);
  return useSyncExternalStore(store.subscribe, store.read);
}

function storeOf(node: TrackerNode) {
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
