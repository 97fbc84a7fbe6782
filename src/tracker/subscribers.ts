// Whether the program listens to any tracker, and so would hear of an ending that nobody else is shown.
import type { TrackerNode } from './node.ts';
import { sharedBetweenCopies } from './shared.ts';

const subscribers = sharedBetweenCopies('subscribers.v1', () => ({ count: 0, watchers: new Set<() => void>() }));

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

/** Keeps what `start` starts going whenever there is a subscriber, until the returned function is called. */
export function whileSubscribed(start: () => () => void): () => void {
  let stop: (() => void) | undefined;
  const watcher = (): void => {
    if (subscribers.count > 0) stop ??= start();
    else {
      stop?.();
      stop = undefined;
    }
  };
  subscribers.watchers.add(watcher);
  watcher();
  return () => {
    subscribers.watchers.delete(watcher);
    stop?.();
  };
}
