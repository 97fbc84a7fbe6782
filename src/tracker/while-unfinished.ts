import type { Observer, TrackerNode } from './node.ts';
import { isEnded } from './snapshot.ts';

/**
 * Calls `open` now, and again whenever `root` is restarted after an ending. What `open` returns is called when the
 * root `hasEnded`, or is taken away: by `remove`, or by the returned function. Only the root holds on to all this.
 */
export function whileUnfinished(root: TrackerNode, open: () => (hasEnded: boolean) => void): () => void {
  let close: ((hasEnded: boolean) => void) | undefined;
  let stopObserving: (() => void) | undefined;
  let isStopped = false;
  const enter = (): void => {
    stopObserving?.();
    close = open();
    // After the observers that `open` adds, which must hear of an ending before they are closed.
    stopObserving = root.observe(onChange);
    if (isEnded(root.state)) leave(true);
  };
  const leave = (hasEnded: boolean): void => {
    const closing = close;
    close = undefined;
    closing?.(hasEnded);
  };
  const stop = (): void => {
    isStopped = true;
    stopObserving?.();
    leave(false);
  };
  const onChange: Observer = (node, change) => {
    if (node !== root || isStopped) return;
    if (change === 'remove') stop();
    else if (isEnded(root.state)) leave(true);
    else if (!close) enter();
  };
  enter();
  return stop;
}
