import type { TrackerNode } from './node.ts';
import { sharedBetweenCopies } from './shared.ts';

/** How many listeners the program has on trackers. They would hear of an ending that nobody else is shown. */
export const subscribers: { count: number; watchers: Set<() => void> } = sharedBetweenCopies('subscribers.v1', () => ({
  count: 0,
  watchers: new Set(),
}));

/** Calls `listener` after every change to `node` or below it, until the returned function is called. */
export function subscribe(node: TrackerNode, listener: () => void): () => void {
  let stop: (() => void) | undefined = node.observe(listener);
  countSubscriber(node, 1);
  return () => {
    if (stop) countSubscriber(node, -1);
    stop?.();
    stop = undefined;
  };
}

function countSubscriber({ loop }: TrackerNode, change: 1 | -1): void {
  loop.eagerListeners += change;
  subscribers.count += change;
  for (const watcher of subscribers.watchers) watcher();
}
