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
}

/**
 * Running and failed rows take turns. Then come output, rows left at their total, paused and warned rows, and whole
 * groups that still fit.
 */
export function selectRows(top: Branch, selection: Selection): Chosen {
  const chooser = new RowChooser(top, selection);
  if (selection.record) chooser.takeOwed(chooser.root, selection.record.owed);
  chooser.takeRunningAndFailed(chooser.root);
  chooser.takeOutput();
  chooser.takeFull();
  chooser.takeOthers();
  chooser.takeOutput();
  // From the leaves up.
  for (const chosen of chooser.all.reverse()) {
    if (chosen.children.length === 0) continue;
    chosen.children.sort((a, b) => a.branch.position - b.branch.position);
    outlastChildren(chosen);
  }
  return chooser.root;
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

class RowChooser {
  readonly all: Chosen[] = [];
  readonly root: Chosen;
  readonly #taken = new Map<Branch, Chosen>();
  /** Running trackers that were left at their total, each with its parent. */
  readonly #full: [Chosen, Branch][] = [];
  readonly #selection: Selection;
  #spare: number;

  constructor(top: Branch, selection: Selection) {
    this.#selection = selection;
    this.#spare = selection.height - (selection.isRootList || selection.hidesRoot ? 0 : 1);
    this.root = this.#choose(top);
    this.root.countsRest = top.childCount > 0 && this.#spare > 0;
    if (this.root.countsRest) this.#spare--;
  }

  takeOwed(parent: Chosen, owed: Set<Branch>): void {
    for (const child of parent.branch.firstChildren(Infinity)) {
      const chosen = owed.has(child) && this.#take(parent, child, true);
      if (chosen) this.takeOwed(chosen, owed);
    }
  }

  takeRunningAndFailed(top: Chosen): void {
    const running: [Chosen, Branch][] = [];
    // A stack: the way down to a failure is followed to its end before the next is begun.
    const failed: [Chosen, Branch][] = [];
    const offerChildren = (parent: Chosen | undefined): void => {
      if (!parent || parent.branch.childCount === 0) return;
      const { active, full } = runningChildren(parent.branch, this.#reach);
      for (const child of active) running.push([parent, child]);
      for (const child of full.slice(-this.#reach)) this.#full.push([parent, child]);
      // While the work goes on, the newest failures are the news.
      const { branch } = parent;
      const newest = isEnded(branch.state) ? undefined : branch.lastFailures?.(this.#reach);
      for (const child of newest ?? branch.firstChildren(this.#reach, 'failed').reverse()) failed.push([parent, child]);
    };
    offerChildren(top);
    for (let next = 0; next < running.length || failed.length > 0; ) {
      if (next < running.length) offerChildren(this.#take(...(running[next++] as [Chosen, Branch])));
      const failure = failed.pop();
      if (failure) offerChildren(this.#take(...failure));
    }
  }

  /** The latest first, so that a row does not vanish at the moment when it fills. */
  takeFull(): void {
    for (let next = this.#full.pop(); next; next = this.#full.pop()) {
      const chosen = this.#take(...next);
      if (chosen) this.takeRunningAndFailed(chosen);
    }
  }

  /** A line for each in turn. */
  takeOutput(): void {
    const wantsMore = (chosen: Chosen): boolean => chosen.outputLines < (chosen.view.output?.length ?? 0);
    for (let open = this.all.filter(wantsMore); this.#spare > 0 && open.length > 0; open = open.filter(wantsMore)) {
      for (const chosen of open.slice(0, this.#spare)) {
        chosen.outputLines++;
        this.#spare--;
      }
    }
  }

  takeOthers(): void {
    for (const parent of this.all) {
      if (parent.children.length === parent.branch.childCount) continue;
      for (const child of parent.branch.firstChildren(this.#reach, 'notable')) this.#take(parent, child);
    }
    // All or none: a few arbitrary waiting rows say less than their count.
    for (const parent of this.all) {
      if (this.#selection.collapse && parent !== this.root && parent.view.state === 'succeeded') continue;
      const onlyCounted = this.#selection.hidesEnded ? endedChildren(parent.branch) : 0;
      const hidden = parent.branch.childCount - parent.children.length - onlyCounted;
      if (hidden === 0 || hidden - Number(parent.countsRest && onlyCounted === 0) > this.#spare) continue;
      for (const child of parent.branch.firstChildren(Infinity)) this.#take(parent, child, true);
    }
  }

  /** One more than there is room for, because a last child takes the place of the count. */
  get #reach(): number {
    return Math.max(0, this.#spare) + 1;
  }

  #take(parent: Chosen, branch: Branch, isOwed = false): Chosen | undefined {
    const { hidesEnded, record } = this.#selection;
    if (this.#taken.has(branch)) return this.#taken.get(branch);
    if ((hidesEnded && isEnded(branch.state)) || (record?.repeats.has(branch) && !record.owed.has(branch)))
      return undefined;
    const leavesRest = parent.children.length + 1 < parent.branch.childCount;
    const cost = 1 + Number(leavesRest) - Number(parent.countsRest);
    if (cost > this.#spare && !isOwed) return undefined;
    this.#spare -= cost;
    parent.countsRest = leavesRest;
    const chosen = this.#choose(branch);
    parent.children.push(chosen);
    return chosen;
  }

  #choose(branch: Branch): Chosen {
    const chosen = { branch, view: toldView(branch.view()), children: [], outputLines: 0, countsRest: false };
    this.#taken.set(branch, chosen);
    this.all.push(chosen);
    return chosen;
  }
}
