// The rules for changing a tree of nodes. A running node always has running ancestors, and an ended node has only
// ended descendants. Whoever calls a rule does so inside `asOneChange`, so that no listener sees half of it.

import { codedError } from '../text/errors.ts';
import { type StateCounts, zeroPerState } from './branch.ts';
import { Group } from './group.ts';
import { groupEndingOf } from './group-ending.ts';
import type { TrackerNode } from './node.ts';
import { afterChange } from './notices.ts';
import { RateMeter } from './rate-meter.ts';
import { noteDiscovery } from './shown-progress.ts';
import { type EndState, isEnded, type TrackerState } from './snapshot.ts';

export const MAX_DEPTH = 1000;

/** Makes a root the last child of `parent`. */
export function adopt(parent: TrackerNode, child: TrackerNode): void {
  let depth = 1;
  for (let node = parent.parent; node; node = node.parent) depth++;
  if (depth >= MAX_DEPTH) {
    const name = JSON.stringify(child.name.slice(0, 80));
    throw codedError('ERR_TREE_TOO_DEEP', `Trackers nest at most ${MAX_DEPTH} deep. Add ${name} higher in the tree.`);
  }
  if (!parent.group && parent.ownValue > 0) parent.extras.hasOwnValue = true;
  const link = (): void => {
    parent.unsum();
    parent.group ??= new Group();
    child.parent = parent;
    parent.group.add(child);
  };
  if (child.fraction) withoutSpeed(parent, link);
  else link();
  noteDiscovery(parent);
  if (child.state === 'failed' || child.holdsFailure) countFailure(parent, 1);
  if (child.state !== 'pending') start(parent);
  child.notify('add');
}

/** Takes a node out of its tree. An unfinished one is cancelled, but leaves no trace of that above. */
export function remove(node: TrackerNode): void {
  const { parent } = node;
  if (parent?.group) {
    const { group } = parent;
    withoutSpeed(parent, () => {
      parent.unsum();
      group.delete(node);
      if (node.state === 'failed' || node.holdsFailure) countFailure(parent, -1);
      if (group.children.size === 0 && !group.counted) parent.group = undefined;
    });
    node.parent = undefined;
    node.isSummed = false;
    parent.notify('remove', node);
  }
  node.notify('remove');
  end(node, 'cancelled');
}

/** Lets go of a child of weight 1 that has nothing more to say. Its parent goes on counting it. */
export function keepOnlyCount(node: TrackerNode): void {
  const { parent, state } = node;
  if (!parent?.group || isEnded(parent.state) || node.holdsFailure || (state !== 'succeeded' && state !== 'skipped'))
    return;
  parent.unsum();
  parent.group.delete(node);
  parent.group.addCounted(state, 1);
  node.isSummed = false;
  parent.notify('counted', node);
  // Listeners still need to know whose count has grown.
  afterChange(() => {
    node.parent = undefined;
  });
}

/** Changes how many children of a state, beside its real ones, a node counts. */
export function addCounted(node: TrackerNode, state: TrackerState, change: number): void {
  if (change === 0 || isEnded(node.state)) return;
  countChildren(node, state, change);
  node.notify('update');
}

/** One of those that were waiting has succeeded. */
export function finishCounted(node: TrackerNode): void {
  node.unsum();
  // Outputs read the sums at their next frame, so they need hear only of the first since then.
  const isFirst = node.group?.finishCounted() === 1;
  if (isFirst || node.loop.eagerListeners > 0) node.notify('update');
}

/** Sets all of those numbers, which makes the node a group. What the first call finds done is no speed. */
export function setCounted(node: TrackerNode, counts: Partial<StateCounts>): void {
  if (isEnded(node.state)) return;
  const before = node.group?.counted && { ...node.group.counted };
  const { countedSize = 0 } = node.group ?? {};
  for (const state of Object.keys(zeroPerState()) as TrackerState[]) {
    const change = (counts[state] ?? 0) - (before?.[state] ?? 0);
    const apply = (): void => countChildren(node, state, change);
    if (!before || state === 'skipped' || change < 0) withoutSpeed(node, apply);
    else apply();
  }
  if ((node.group?.countedSize ?? 0) > countedSize) noteDiscovery(node);
  announce(node);
}

/** Ends a change to the figures or words of a node. */
export function announce(node: TrackerNode, change: 'update' | 'label' | 'output' = 'update'): void {
  node.notify(change);
  afterChange(() => node.pulse());
}

/** Decides whether a node with children shows its own value, or their sum. */
export function setHasOwnValue(node: TrackerNode, hasOwnValue: boolean): void {
  if (hasOwnValue === node.hasOwnValue) return;
  withoutSpeed(node, () => {
    node.unsum();
    node.extras.hasOwnValue = hasOwnValue;
  });
}

export function setElapsed(node: TrackerNode, elapsedMs: number): void {
  node.stopwatch = node.state === 'running' ? node.loop.clock.now() - elapsedMs : elapsedMs;
}

/** Starts a node whose work may block the event loop. */
export function begin(node: TrackerNode): void {
  start(node);
  node.notify('run');
}

/** Speed is measured anew from here. */
export function renewMeter(node: TrackerNode): void {
  node.meter = new RateMeter(node.elapsedMs, node.value);
}

/** Starts a waiting node and its waiting ancestors. Under a paused parent it starts paused. */
export function start(node: TrackerNode): void {
  if (node.state !== 'pending') return;
  if (node.parent) start(node.parent);
  node.meter = new RateMeter(0, node.value);
  setState(node, node.parent?.state === 'paused' ? 'paused' : 'running');
}

/** Sets the value of a node that has not ended. A `jump` may be work done earlier, as in a resumed download. */
export function move(node: TrackerNode, value: number, jump: boolean): void {
  // A `map` does the counting of its group.
  if (value > 0 && node.group && !node.group.counted) setHasOwnValue(node, true);
  const assign = (): void => {
    node.unsum();
    node.ownValue = value;
  };
  const isNewPhase = value === 0 && node.ownValue > 0;
  const wasThereAtStart = jump && node.ownValue === 0 && node.meter?.isNewAt(node.elapsedMs);
  // A waiting node's first step took a time that nobody measured.
  if (node.state !== 'running' || value < node.ownValue || wasThereAtStart) withoutSpeed(node, assign, !jump);
  else assign();
  if (isNewPhase && node.meter) renewMeter(node);
  start(node);
}

export function setTotal(node: TrackerNode, total: number | undefined): void {
  if (total === node.ownTotal) return;
  withoutSpeed(node, () => {
    node.unsum();
    node.ownTotal = total;
  });
}

export function pause(node: TrackerNode): void {
  start(node);
  if (node.state !== 'running') return;
  for (const child of node.firstChildren(Infinity, 'running')) pause(child);
  setState(node, 'paused');
}

export function resume(node: TrackerNode): void {
  if (node.state !== 'paused') return;
  wake(node);
  for (const child of node.firstChildren(Infinity)) resume(child);
}

/** Ends a node, and first whatever is unfinished below it. */
export function end(node: TrackerNode, state: EndState, message?: string): void {
  if (isEnded(node.state)) return;
  const { parent } = node;
  if (parent) start(parent);
  for (const child of node.firstChildren(Infinity)) end(child, leftoverState(child, state));
  if (node.group?.counted) endCounted(node, node.group.counted, state === 'skipped' ? state : 'cancelled');

  node.message = message;
  if (node.holdsFailure) node.extras.ending = groupEndingOf(node);
  node.meter = undefined;
  if (state !== 'failed' && !node.tail?.isKept) node.tail = undefined;
  if (parent && state === 'failed' && !node.holdsFailure) countFailure(parent, 1);
  if (parent && state === 'skipped') withoutSpeed(parent, () => assignState(node, state));
  else assignState(node, state);
  node.notify('end');
  afterChange(() => node.abortIfCancelled());
  if (parent) afterChange(() => parent.pulse());
}

/** Takes back a success or a warning that a failure belies, unless the group has ended on the strength of it. */
export function doubtSuccess(node: TrackerNode): void {
  if ((node.state !== 'succeeded' && node.state !== 'warned') || (node.parent && isEnded(node.parent.state))) return;
  reopen(node, 'paused');
  node.notify('restart');
}

/** Takes a node back to zero, without children, and starts it at `elapsedMs`. Ended ancestors go on from where they were. */
export function restart(node: TrackerNode, elapsedMs = 0): void {
  for (const child of node.firstChildren(Infinity)) remove(child);
  const reopened = [node];
  let above = node.parent;
  for (; above && isEnded(above.state); above = above.parent) reopened.push(above);
  if (above) start(above);
  const state = above?.state === 'paused' ? 'paused' : 'running';

  withoutSpeed(node, () => {
    for (const each of reopened) reopen(each, state);
    node.group = undefined;
    node.ownValue = 0;
    node.extras.hasOwnValue = false;
  });
  node.extras.restarts++;
  setElapsed(node, elapsedMs);
  for (const each of reopened) renewMeter(each);

  let subject = node;
  for (let told: TrackerNode | undefined = node; told; told = told.parent) {
    subject = reopened.shift() ?? subject;
    told.tell('restart', subject);
  }
  afterChange(() => node.pulse());
}

/** For a program that ends well: what has reached its total has succeeded, unless it holds a failure. */
export function succeedWhereComplete(node: TrackerNode): void {
  if (isEnded(node.state)) return;
  const children = node.firstChildren(Infinity);
  for (const child of children) succeedWhereComplete(child);
  const isInterrupted = children.some((child) => !isEnded(child.state) && child.weight > 0);
  if (isComplete(node) && !isInterrupted && !node.holdsFailure) end(node, 'succeeded');
}

/** A child that its parent's ending leaves behind is a success only if it reached its total. */
function leftoverState(child: TrackerNode, parentState: EndState): EndState {
  if (parentState === 'skipped') return 'skipped';
  const parentIsDone = parentState === 'succeeded' || parentState === 'warned';
  return parentIsDone && isComplete(child) ? 'succeeded' : 'cancelled';
}

function isComplete(node: TrackerNode): boolean {
  return node.fraction === 1 && !node.call;
}

function reopen(node: TrackerNode, state: TrackerState): void {
  if (node.parent && node.state === 'failed' && !node.holdsFailure) countFailure(node.parent, -1);
  // A function that was cancelled may still be running, and has no say in what comes next.
  if (node.state === 'cancelled') node.call = undefined;
  if (node.extras.canceller?.signal.aborted) node.extras.canceller = undefined;
  node.extras.isPresumedDone = false;
  node.extras.ending = undefined;
  node.message = undefined;
  node.tail = undefined;
  node.nextSampleAt = 0;
  assignState(node, state);
}

function countChildren(node: TrackerNode, state: TrackerState, change: number): void {
  node.unsum();
  node.group ??= new Group();
  node.group.addCounted(state, change);
}

function endCounted(node: TrackerNode, { pending, running, paused }: StateCounts, state: EndState): void {
  withoutSpeed(node, () => {
    for (const unfinished of ['pending', 'running', 'paused'] as const) countChildren(node, unfinished, -Infinity);
    countChildren(node, state, pending + running + paused);
  });
}

function wake(node: TrackerNode): void {
  if (node.state !== 'paused') return;
  if (node.parent) wake(node.parent);
  setState(node, 'running');
}

function setState(node: TrackerNode, state: TrackerState): void {
  assignState(node, state);
  node.notify('state');
}

function assignState(node: TrackerNode, state: TrackerState): void {
  node.unsum();
  // Starting and stopping the stopwatch are the same subtraction.
  if ((node.state === 'running') !== (state === 'running')) node.stopwatch = node.loop.clock.now() - node.stopwatch;
  node.state = state;
  node.parent?.group?.refile(node);
}

/** Records that a child of `parent` came to be, or ceased to be, a failure or the holder of one. */
function countFailure(parent: TrackerNode, sign: 1 | -1): void {
  const held = parent.holdsFailure;
  if (parent.group) parent.group.failures += sign;
  if (parent.holdsFailure === held || !parent.parent) return;
  parent.parent.group?.refile(parent);
  if (parent.state !== 'failed') countFailure(parent.parent, sign);
}

/** Makes a change that is no work done now, so that it counts towards no rate from `node` up (or only of `node`). */
function withoutSpeed(node: TrackerNode, change: () => void, countsAbove = false): void {
  const before: [TrackerNode, number][] = [];
  for (let next: TrackerNode | undefined = node; next; next = countsAbove ? undefined : next.parent) {
    if (next.meter) before.push([next, next.value]);
  }
  change();
  for (const [timed, value] of before) timed.meter?.discount(timed.value - value);
}
