// What a group shows in place of its fraction, which falls whenever work is discovered.
import type { TrackerNode } from './node.ts';
import { isDone } from './snapshot.ts';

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

/** A group's memory of its percentage. The owner of a shown root has it noted at each frame; reading changes nothing. */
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
  read(node: TrackerNode): number | undefined {
    if (isDone(node.state)) return 1;
    if (this.#lacksSize(node)) return undefined;
    const size = sizeOf(node);
    const fraction = fractionInSight(node);
    // A total that the program raises is its own word on the size, and is shown as it is.
    if (fraction >= this.#fraction || !this.hasGrown || (size === node.ownTotal && size > this.#size)) return fraction;
    const isOutgrown = this.#fraction === 1 || (size > this.#size && this.#fraction - fraction > LARGEST_HELD_FALL);
    return isOutgrown ? undefined : this.#fraction;
  }

  /** Notes what the group, and the running groups below it, show now. */
  remember(node: TrackerNode): void {
    for (const child of node.firstChildren(CHILDREN_ASKED, 'running')) child.group?.tally.shown.remember(child);
    if (!node.sumsChildren || this.#lacksSize(node)) return;
    const shown = this.read(node);
    if (shown === undefined) this.#wasOutgrown = true;
    if (shown !== fractionInSight(node)) return;
    this.#fraction = shown;
    this.#size = sizeOf(node);
    if (shown === node.fraction) this.hasGrown = false;
  }

  #lacksSize(node: TrackerNode): boolean {
    if (node.ownTotal === undefined) return this.#wasOutgrown || this.stepsInTurn >= node.childCount;
    return this.#wasOutgrown && sizeOf(node) > node.ownTotal;
  }
}

function sizeOf({ ownTotal = 0, group }: TrackerNode): number {
  return Math.max(ownTotal, group?.tally.weight ?? 0);
}

/** Without the work that running groups below have done and do not show. One of unknown size counts once it has ended. */
function fractionInSight(node: TrackerNode): number {
  let hidden = 0;
  for (const child of node.firstChildren(CHILDREN_ASKED, 'running')) {
    if (child.sumsChildren)
      hidden += child.weight * ((child.fraction ?? 0) - (child.group?.tally.shown.read(child) ?? 0));
  }
  return Math.max(0, (node.fraction ?? 0) - hidden / (sizeOf(node) || 1));
}
