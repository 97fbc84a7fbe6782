import type { TrackerNode } from './node.ts';
import { isEnded } from './snapshot.ts';

/**
 * Calls `open` now, and again whenever `root` is restarted after an ending. What `open` returns is called when the
 * root `hasEnded`, or is taken away: by `remove`, or by the returned function. Only the root holds on to all this.
 */
export function whileUnfinished(root: TrackerNode, open: () => (hasEnded: boolean) => void): () => void {
  let close: ((hasEnded: boolean) => void) | undefined = open();
  let isStopped = false;
  const leave = (hasEnded: boolean): void => {
    const closing = close;
    close = undefined;
    closing?.(hasEnded);
  };
  const stop = (): void => {
    isStopped = true;
    stopObserving();
    leave(false);
  };
  const stopObserving = root.observe((node, change) => {
    if (node !== root || isStopped) return;
    if (change === 'remove') stop();
    else if (isEnded(root.state)) leave(true);
    else close ??= open();
  });
  if (isEnded(root.state)) leave(true);
  return stop;
}
