import { useInsertionEffect, useMemo, useSyncExternalStore } from 'react';
import type { Frames, Watcher } from './frames.ts';

/**
 * What `read` gives, read again at each frame while there is movement. It gives back the last value if nothing has
 * changed. State would not do: it waits for a later turn of the event loop.
 */
export function useFrames<Value>(frames: Frames, { node, isAnimated }: Watcher, read: (last?: Value) => Value): Value {
  const store = useMemo(() => {
    const subscribe = (onChange: () => void): (() => void) => {
      store.onChange = onChange;
      return () => {};
    };
    return { value: read(), firstState: node?.state, onChange() {}, subscribe };
  }, [node]);
  // Ahead of every other effect, any of which may change the tracker.
  useInsertionEffect(() => {
    // A render that was interrupted can be older than the tracker's last change.
    if (node && (node.state !== 'running' || store.firstState !== 'running')) store.value = read(store.value);
    const update = (): boolean => {
      const last = store.value;
      store.value = read(last);
      store.onChange();
      return store.value !== last;
    };
    return frames.watch({ node, isAnimated, update });
  }, [frames, store, isAnimated]);
  return useSyncExternalStore(store.subscribe, () => store.value);
}
