// What a node shows of itself at one moment.
import type { TrackerNode } from './node.ts';
import type { TrackerView } from './snapshot.ts';

/** An ETA of more than a year comes from a stall, and says nothing. */
const LONGEST_ETA_MS = 365 * 86_400_000;
/** How many running trackers below a group are asked for their ETA, once they have run long enough to know it. */
const ETA_WITNESSES = 40;
const SETTLED_MS = 2000;

export function viewOf(node: TrackerNode): TrackerView {
  const { name, state, value, total, fraction, elapsedMs, group } = node;
  const view: TrackerView = { name, state, value, weight: node.weight, elapsedMs };
  if (total !== undefined) view.total = total;
  if (fraction !== undefined) view.fraction = fraction;
  if (node.unit !== undefined) view.unit = node.unit;
  if (node.detail !== undefined) view.detail = node.detail;
  if (node.fields !== undefined) view.fields = node.fields;
  if (node.message !== undefined) view.message = node.message;
  if (group) view.segments = group.tally.segments(node.ownTotal);
  if (node.tail) view.output = node.tail.lines();

  const rate = node.meter?.perSecond(elapsedMs, value);
  if (rate === undefined) return view;
  view.rate = rate;
  const etaMs = Math.max(timeToGo(node, rate), group ? longestBelow(node) : 0);
  if (state === 'running' && etaMs > 0 && etaMs < LONGEST_ETA_MS) view.etaMs = Math.ceil(etaMs - 1e-6) || 1;
  return view;
}

function timeToGo(node: TrackerNode, rate: number): number {
  const remaining = node.group ? node.group.tally.remaining(node.ownTotal) : (node.ownTotal ?? 0) - node.ownValue;
  return (1000 * remaining) / rate;
}

/** A group cannot end before the work that is running in it, however well its other children do. */
function longestBelow(top: TrackerNode): number {
  const below = top.firstChildren(ETA_WITNESSES, 'running');
  let longest = 0;
  for (const node of below) {
    below.push(...node.firstChildren(ETA_WITNESSES - below.length, 'running'));
    const { elapsedMs } = node;
    const rate = elapsedMs >= SETTLED_MS ? node.meter?.perSecond(elapsedMs, node.value) : undefined;
    if (rate) longest = Math.max(longest, timeToGo(node, rate));
  }
  return longest;
}
