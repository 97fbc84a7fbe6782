import { useInsertionEffect, useState, useSyncExternalStore } from 'react';
import type { Watcher } from '../app/frames.ts';
import type { Setup } from '../app/use-setup.ts';

/** Renders the component at each frame while there is movement. State would wait for a later turn of the event loop. */
export function useFrames({ frames }: Setup, node: Watcher['node'], isAnimated: boolean | undefined): void {
  const [store] = useState(() => ({ frame: 0, onFrame: () => {} }));
  const [subscribe] = useState(() => (onFrame: () => void) => {
    store.onFrame = onFrame;
    return () => {};
  });
  useSyncExternalStore(subscribe, () => store.frame);
  useInsertionEffect(() => {
    const update = (): boolean => {
      store.frame++;
      store.onFrame();
      return true;
    };
    return frames.watch({ node, isAnimated, update });
  }, [frames, store, node, isAnimated]);
}
