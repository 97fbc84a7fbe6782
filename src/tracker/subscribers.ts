// Whether the program listens to any tracker, and so would hear of an ending that nobody else is shown.
import type { FrameLoop } from './frame-loop.ts';
import { sharedBetweenCopies } from './shared.ts';

const subscribers = sharedBetweenCopies('subscribers.v1', () => ({ count: 0, watchers: new Set<() => void>() }));

export function countSubscriber(loop: FrameLoop, change: 1 | -1): void {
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
