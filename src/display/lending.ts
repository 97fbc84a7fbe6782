// A root is drawn in one place at a time: an Ink component borrows it from the displays that show it.
import type { TrackerNode } from '../tracker/node.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';

/** Takes a root's rows away until the returned function is called. */
type Lend = () => () => void;

const lenders = sharedBetweenCopies('lenders.v1', () => new WeakMap<TrackerNode, Set<Lend>>());

/** Has `lend` called for each borrower of `root`, until the returned function is called. */
export function offerRoot(root: TrackerNode, lend: Lend): () => void {
  lenders.set(root, (lenders.get(root) ?? new Set<Lend>()).add(lend));
  return () => lenders.get(root)?.delete(lend);
}

/** Has displays take a root's rows away, for something else to draw it until the returned function is called. */
export function borrowRoot(root: TrackerNode): () => void {
  const loans = [...(lenders.get(root) ?? [])].map((lend) => lend());
  return () => {
    for (const giveBack of loans) giveBack();
  };
}
