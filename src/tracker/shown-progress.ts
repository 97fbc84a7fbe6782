// What a group shows in place of its fraction, which falls whenever work is discovered.
import type { TrackerNode } from './node.ts';
import { isDone, isEnded } from './snapshot.ts';

/** How many running children are looked at for a group's figures, so that a frame costs what is visible. */
export const CHILDREN_ASKED = 40;

/** After a smaller fall, a group waits for its work to catch up. After a larger one, its size was a guess. */
const LARGEST_HELD_FALL = 0.05;

/** Comes when `parent` has been given a child. */
export function noteDiscovery(parent: TrackerNode): void {
  for (let node: TrackerNode | undefined = parent; node?.group; node = node.parent)
    node.group.tally.shown.hasGrown = true;
}

/** Comes when a child was added in order to be run at once. Such steps, one after another, do not tell how many follow. */
export function noteStep({ parent }: TrackerNode): void {
  if (!parent?.group) return;
  const { states, shown } = parent.group.tally;
  const unfinished = states.pending + states.running + states.paused;
  const hasOnlySteps = ++shown.steps === parent.childCount;
  if (unfinished === 1) shown.stepsInTurn++;
  // Steps that come and go beside a longer one, as the rounds of an inner loop do, are no better a guide.
  else if (hasOnlySteps && parent.childCount - unfinished > 1) noteUnknownSize(parent);
}

/** Comes when a group's children will keep arriving from a source of unknown length. A total ends that. */
export function noteUnknownSize({ group }: TrackerNode): void {
  if (group) group.tally.shown.stepsInTurn = Infinity;
}

/** A group's memory of the percentage that it last showed. */
export class ShownProgress {
  /** How many children were added in order to be run at once. */
  steps = 0;
  /** While this accounts for all the children, a group without a total does not know its size. */
  stepsInTurn = 0;
  /** Whether work was discovered below the group, and has not been caught up with. */
  hasGrown = false;
  #fraction = 0;
  /** The weight that `#fraction` was a share of. */
  #size = 0;
  #wasOutgrown = false;

  /** The fraction to show now, or `undefined` if the group cannot know its size. */
  read(node: TrackerNode, weight: number): number | undefined {
    const { ownTotal, state } = node;
    if (isDone(state)) return 1;
    const knowsSize = ownTotal !== undefined && ownTotal >= weight;
    if (!knowsSize && (this.#wasOutgrown || (ownTotal === undefined && this.stepsInTurn >= node.childCount))) {
      return undefined;
    }
    const size = Math.max(ownTotal ?? 0, weight);
    const fraction = Math.max(0, (node.fraction ?? 0) - (isEnded(state) ? 0 : hiddenWork(node) / (size || 1)));
    // A total that the program raises is its own word on the size, and is shown as it is.
    if (fraction >= this.#fraction || !this.hasGrown || (knowsSize && size > this.#size)) {
      this.#fraction = fraction;
      this.#size = size;
      if (fraction === node.fraction) this.hasGrown = false;
    } else if (this.#fraction === 1 || (size > this.#size && this.#fraction - fraction > LARGEST_HELD_FALL)) {
      this.#wasOutgrown = true;
      return undefined;
    }
    return this.#fraction;
  }
}

/** The work that running groups below have done and do not show. One of unknown size counts once it has ended. */
function hiddenWork(node: TrackerNode): number {
  let work = 0;
  for (const child of node.firstChildren(CHILDREN_ASKED, 'running')) {
    const tally = child.group?.tally;
    if (tally) work += child.weight * ((child.fraction ?? 0) - (tally.shown.read(child, tally.weight) ?? 0));
  }
  return work;
}
