// What a node shows of itself at one moment.
import type { TrackerNode } from './node.ts';
import { CHILDREN_ASKED } from './shown-progress.ts';
import type { TrackerView } from './snapshot.ts';

/** An ETA of more than a year comes from a stall, and says nothing. */
const LONGEST_ETA_MS = 365 * 86_400_000;

export function viewOf(node: TrackerNode): TrackerView {
  const { name, state, value, total, fraction, elapsedMs, group } = node;
  const view: TrackerView = { name, state, value, weight: node.weight, elapsedMs };
  if (total !== undefined) view.total = total;
  if (fraction !== undefined) view.fraction = fraction;
  if (node.unit !== undefined) view.unit = node.unit;
  if (node.detail !== undefined) view.detail = node.detail;
  if (node.fields !== undefined) view.fields = node.fields;
  if (node.message !== undefined) view.message = node.message;
  if (group && !node.sumsChildren) view.hasOwnValue = true;
  else if (group) {
    const { tally } = group;
    view.segments = tally.segments(node.ownTotal);
    const shown = tally.shown.read(node);
    if (shown === undefined) view.childStates = node.childStates();
    else if (shown !== fraction) view.shownFraction = shown;
    const done = tally.states.succeeded + tally.states.warned + tally.states.skipped;
    if (group.counted && tally.weight === node.childCount && (shown === undefined || value >= done + 1))
      view.shownValue = done;
  }
  if (node.tail) view.output = node.tail.lines();

  const rate = node.meter?.perSecond(elapsedMs, value);
  if (rate === undefined) return view;
  view.rate = rate;
  const etaMs = state === 'running' && !view.childStates ? timeToGo(node, rate) : 0;
  if (etaMs > 0 && etaMs < LONGEST_ETA_MS) view.etaMs = Math.ceil(etaMs - 1e-6) || 1;
  return view;
}

function timeToGo(node: TrackerNode, rate: number | undefined): number {
  const { group, ownTotal } = node;
  const remaining = group && node.sumsChildren ? group.tally.remaining(ownTotal) : (ownTotal ?? 0) - node.value;
  let longest = rate !== undefined && remaining > 0 ? (1000 * remaining) / rate : 0;
  if (!group) return longest;
  // A group cannot end before the work that is running in it, however well its other children do.
  for (const child of node.firstChildren(CHILDREN_ASKED, 'running')) {
    longest = Math.max(longest, timeToGo(child, child.meter?.perSecond(child.elapsedMs, child.value)));
  }
  return longest;
}
