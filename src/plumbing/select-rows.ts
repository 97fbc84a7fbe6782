// Chooses which rows of a tree fit its height. It visits little more than it chooses.

import { type Branch, runningChildren, type StateCounts } from '../tracker/branch.ts';
import { END_STATES, isEnded, type TrackerView } from '../tracker/snapshot.ts';
import { type TreeRecord, toldView } from './record.ts';

/** A tracker that got a row. */
export interface Chosen {
  branch: Branch;
  view: TrackerView;
  children: Chosen[];
  /** How many of its last output lines are shown. */
  outputLines: number;
  /** Whether a last row counts the children that got none. */
  countsRest: boolean;
}

type Offer = { parent: Chosen; child: Branch };

export interface Selection {
  /** The most rows to use. */
  height: number;
  /** Whether `top` only holds the roots, and takes no row itself. */
  isRootList?: boolean;
  /** Whether `top` is a tracker without a row. Its children's spinners turn with it, and only groups are titles. */
  hidesRoot?: boolean;
  /** Whether ended trackers below `top` are only counted. */
  hidesEnded?: boolean;
  /** Whether a step that has succeeded hides the steps under it, unless they have something to tell. */
  collapse?: boolean | undefined;
  /** What it owes gets a row even beyond the height, and its repeats get none. */
  record?: TreeRecord;
  /** So many children of `top` get a row even beyond the height. */
  keptChildren?: number;
}

/**
 * Running and failed rows take turns. Then come output, rows left at their total, paused and warned rows, and whole
 * groups that still fit.
 */
export function selectRows(top: Branch, selection: Selection): Chosen {
  const { height, isRootList, hidesRoot, hidesEnded, collapse, record, keptChildren } = selection;
  const root = alone(top);
  /** In the order of choosing, so a parent comes before its children. */
  const taken = new Map([[top, root]]);
  /** Running trackers that were left at their total. */
  const full: Offer[] = [];
  let spare = height - (isRootList || hidesRoot ? 0 : 1);
  root.countsRest = top.childCount > 0 && spare > 0;
  if (root.countsRest) spare--;
  // One more than there is room for, because a last child takes the place of the count.
  const reach = (): number => Math.max(0, spare) + 1;

  const take = ({ parent, child }: Offer, isOwed = false): Chosen | undefined => {
    if (taken.has(child)) return taken.get(child);
    if ((hidesEnded && isEnded(child.state)) || (record?.repeats.has(child) && !record.owed.has(child)))
      return undefined;
    const leavesRest = parent.children.length + 1 < parent.branch.childCount;
    const cost = 1 + Number(leavesRest) - Number(parent.countsRest);
    if (cost > spare && !isOwed) return undefined;
    spare -= cost;
    parent.countsRest = leavesRest;
    const chosen = alone(child);
    taken.set(child, chosen);
    parent.children.push(chosen);
    return chosen;
  };

  const takeOwed = (parent: Chosen): void => {
    for (const child of parent.branch.firstChildren(Infinity)) {
      const chosen = record?.owed.has(child) && take({ parent, child }, true);
      if (chosen) takeOwed(chosen);
    }
  };

  const takeRunningAndFailed = (from: Chosen | undefined): void => {
    const running: Offer[] = [];
    // A stack: the way down to a failure is followed to its end before the next is begun.
    const failed: Offer[] = [];
    const offerChildren = (parent: Chosen | undefined): void => {
      if (!parent || parent.branch.childCount === 0) return;
      const { branch } = parent;
      const children = runningChildren(branch, reach());
      for (const child of children.active) running.push({ parent, child });
      for (const child of children.full.slice(-reach())) full.push({ parent, child });
      // While the work goes on, the newest failures are the news.
      const newest = isEnded(branch.state) ? undefined : branch.lastFailures?.(reach());
      for (const child of newest ?? branch.firstChildren(reach(), 'failed').reverse()) failed.push({ parent, child });
    };
    offerChildren(from);
    for (let next = 0; next < running.length || failed.length > 0; ) {
      if (next < running.length) offerChildren(take(running[next++] as Offer));
      if (failed.length > 0) offerChildren(take(failed.pop() as Offer));
    }
  };

  if (record) takeOwed(root);
  if (keptChildren) for (const child of top.firstChildren(keptChildren)) take({ parent: root, child }, true);
  takeRunningAndFailed(root);
  spare = shareOutput([...taken.values()], spare);
  // The latest first, so that a row does not vanish at the moment when it fills.
  while (full.length > 0) takeRunningAndFailed(take(full.pop() as Offer));
  for (const parent of taken.values()) {
    if (parent.children.length === parent.branch.childCount) continue;
    for (const child of parent.branch.firstChildren(reach(), 'notable')) take({ parent, child });
  }
  // All or none: a few arbitrary waiting rows say less than their count.
  for (const parent of taken.values()) {
    if (collapse && parent !== root && parent.view.state === 'succeeded') continue;
    const onlyCounted = hidesEnded ? endedChildren(parent.branch) : 0;
    const hidden = parent.branch.childCount - parent.children.length - onlyCounted;
    if (hidden === 0 || hidden - Number(parent.countsRest && onlyCounted === 0) > spare) continue;
    for (const child of parent.branch.firstChildren(Infinity)) take({ parent, child }, true);
  }
  shareOutput([...taken.values()], spare);

  // From the leaves up.
  for (const chosen of [...taken.values()].reverse()) {
    if (chosen.children.length === 0) continue;
    chosen.children.sort((a, b) => a.branch.position - b.branch.position);
    outlastChildren(chosen);
  }
  return root;
}

export function alone(branch: Branch): Chosen {
  return { branch, view: toldView(branch.view()), children: [], outputLines: 0, countsRest: false };
}

/** A line of output for each in turn. Gives the rows that are left. */
function shareOutput(all: Chosen[], spare: number): number {
  const wantsMore = (chosen: Chosen): boolean => chosen.outputLines < (chosen.view.output?.length ?? 0);
  let left = spare;
  for (let open = all.filter(wantsMore); left > 0 && open.length > 0; open = open.filter(wantsMore)) {
    for (const chosen of open.slice(0, left)) chosen.outputLines++;
    left -= Math.min(left, open.length);
  }
  return left;
}

/** A group asks only its first running children for their ETA, and more than those may have a row. */
function outlastChildren(parent: Chosen): void {
  for (const { view } of parent.children) {
    const { etaMs = 0 } = view;
    if (etaMs > (parent.view.etaMs ?? Infinity)) parent.view = { ...parent.view, etaMs };
  }
}

/** The states of the children that got no row. */
export function restOf({ branch, children }: Chosen): StateCounts {
  const counts = branch.childStates();
  for (const child of children) counts[child.view.state]--;
  return counts;
}

export function outputOf({ view: { output = [] }, outputLines }: Chosen): string[] {
  return output.slice(output.length - outputLines);
}

function endedChildren(branch: Branch): number {
  const counts = branch.childStates();
  return END_STATES.reduce((sum, state) => sum + counts[state], 0);
}
