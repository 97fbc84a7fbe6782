// What code outside this folder may do to a node, beyond what its `Tracker` offers.
import type { StateCounts } from './branch.ts';
import * as changes from './changes.ts';
import type { TrackerNode } from './node.ts';
import { asOneChange } from './notices.ts';
import { OutputTail } from './output-tail.ts';
import { eachFrom, type ReadonlyNode } from './readonly-node.ts';
import { type EndState, type Fields, isEnded } from './snapshot.ts';

export { MAX_DEPTH } from './changes.ts';

type Operation<Rest extends unknown[] = []> = (node: ReadonlyNode, ...rest: Rest) => void;

/** Every `ReadonlyNode` is a `TrackerNode`. */
function operation<Rest extends unknown[]>(change: (node: TrackerNode, ...rest: Rest) => void): Operation<Rest> {
  return (node, ...rest) => asOneChange(() => change(node as TrackerNode, ...rest));
}

export const start: Operation = operation(changes.start);
export const begin: Operation = operation(changes.begin);
export const pause: Operation = operation(changes.pause);
export const end: Operation<[state: EndState, message?: string]> = operation(changes.end);
export const keepOnlyCount: Operation = operation(changes.keepOnlyCount);
export const setCounted: Operation<[counts: Partial<StateCounts>]> = operation(changes.setCounted);
export const renewMeter: Operation = operation(changes.renewMeter);
export const succeedWhereComplete: Operation = operation(changes.succeedWhereComplete);

/** Fails all that is unfinished. Failing only the root would cancel the rest. */
export const failUnfinished: Operation<[reason: string]> = operation((node, reason) => {
  if (isEnded(node.state)) return;
  for (const child of node.firstChildren(Infinity)) failUnfinished(child, reason);
  changes.end(node, 'failed', reason);
});

/** Notes the percentages that a running tree shows now, so that they do not fall as work is discovered. */
export function rememberShown(node: ReadonlyNode): void {
  (node as TrackerNode).group?.tally.shown.remember(node as TrackerNode);
}

/** Makes a root the last child of `parent`. Unless it has succeeded, that takes back the parent's ending. */
export const adopt: Operation<[child: ReadonlyNode, weight: number]> = operation((parent, child, weight) => {
  (child as TrackerNode).weight = weight;
  if (child.state !== 'succeeded') takeBackEnding(parent);
  changes.adopt(parent, child as TrackerNode);
});

/** For models in which more work can turn up after the end. Those above the node go on too. */
export const takeBackEnding: Operation = operation((node) => {
  if (!isEnded(node.state)) return;
  if (node.parent) takeBackEnding(node.parent);
  node.unsum();
  node.state = 'pending';
  node.extras.ending = undefined;
  changes.start(node);
});

/** As `update`, but the value always counts as speed, and one that has not changed starts nothing. */
export const setWork: Operation<[name: string, value: number, total: number | undefined]> = operation(
  (node, name, value, total) => {
    if (isEnded(node.state)) return;
    node.name = name;
    changes.setTotal(node, total);
    if (value !== node.ownValue) changes.move(node, value, false);
    changes.announce(node);
  },
);

/** What is known of work that is done elsewhere. What is `undefined` stays as it is. */
export interface Report {
  /** Set as it is: it starts nothing, and is no speed. */
  value?: number | undefined;
  /** Whether the value stands although there are children. */
  hasOwnValue?: boolean | undefined;
  elapsedMs?: number | undefined;
  fields?: Fields | null | undefined;
  output?: readonly string[] | undefined;
  /** All of the output, which stays whatever the ending. */
  keptOutput?: readonly string[] | undefined;
}

export const takeReport: Operation<[report: Report]> = operation((node, report) => {
  const { value, hasOwnValue, elapsedMs, fields, output, keptOutput } = report;
  if (hasOwnValue !== undefined) changes.setHasOwnValue(node, hasOwnValue);
  if (value !== undefined) {
    node.unsum();
    node.ownValue = value;
  }
  if (elapsedMs !== undefined) changes.setElapsed(node, elapsedMs);
  if (fields !== undefined) node.extras.fields = fields && Object.keys(fields).length > 0 ? fields : undefined;
  if (output) node.tail = OutputTail.from(output);
  if (keptOutput) node.tail = Object.assign(OutputTail.from(keptOutput), { isKept: true, limit: output?.length || 1 });
});

/** Makes a change after which the same work is told in another way, so that no rate at, above or below `top` sees it. */
export const keepingSpeed: Operation<[change: () => void]> = operation((top, change) => {
  const before = new Map<ReadonlyNode, number>();
  eachFrom(top, (node) => before.set(node, node.value));
  for (let node = top.parent; node; node = node.parent) before.set(node, node.value);
  change();
  for (const [node, value] of before) (node as TrackerNode).meter?.discount(value - node.value);
});

/** Cancels a group whose counted children go on elsewhere, and so are not cancelled with it. */
export const stopWatching: Operation<[message: string]> = operation((node, message) => {
  changes.end(node, 'cancelled');
  if (node.state !== 'cancelled') return;
  node.message = message;
  node.extras.ending = undefined;
  node.unsum();
  node.group?.addCounted('cancelled', -Infinity);
});
