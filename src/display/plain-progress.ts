// The lines that tell a log, now and then, how unfinished roots are getting on.

import { describeTracker, describeWithCounts, FEW_STEPS } from '../plumbing/words.ts';
import { currentChild, runningChildren } from '../tracker/branch.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';

/** Of the steps that run side by side, so many are named, if they have run for this long. */
const MOST_NAMED = 3;
const LONG_RUNNING_MS = 10_000;
const MOST_LOOKED_AT = 1000;

/** `isOverdue` is for a root that has stood still for longer than it was thought to have left. */
export function progressLine(root: ReadonlyNode, isOverdue: boolean): string {
  const sentence = (node: ReadonlyNode): string =>
    describeWithCounts(node, { ...node.view(), ...(isOverdue && { rate: undefined, etaMs: undefined }) });
  let inner = root;
  // The deepest step that is running, but not one of many side by side.
  for (let next = currentChild(root); next; next = currentChild(inner)) {
    const slowest = slowestOf(inner);
    if (slowest.length > 1) return [...new Set([root, inner])].map(sentence).concat(slowest).join('; ');
    if (inner !== root && inner.childCount > FEW_STEPS) break;
    inner = next;
  }
  return [...new Set([root, inner])].map(sentence).join('; ');
}

function slowestOf(group: ReadonlyNode): string[] {
  const slow = runningChildren(group, MOST_LOOKED_AT).active.filter(({ elapsedMs }) => elapsedMs >= LONG_RUNNING_MS);
  const named = slow.sort((a, b) => b.elapsedMs - a.elapsedMs).slice(0, MOST_NAMED);
  const lines = named.map((node) => describeTracker({ ...node.view(), etaMs: undefined }));
  return slow.length > named.length ? [...lines, `and ${slow.length - named.length} more`] : lines;
}
