import { standingOf } from './branch.ts';
import { ChildList } from './child-list.ts';
import type { TrackerNode } from './node.ts';
import { Tally } from './tally.ts';

/** The children of a tracker. Sums are brought up to date when read, from the children that changed. */
export class Group {
  readonly children: ChildList<TrackerNode> = new ChildList();
  /** How many children failed or hold a failure. */
  failures = 0;
  readonly #tally = new Tally();
  readonly #changed: TrackerNode[] = [];

  get tally(): Tally {
    for (let child = this.#changed.pop(); child; child = this.#changed.pop()) {
      child.isCounted = true;
      child.countedFraction = child.fraction ?? 0;
      this.#tally.count(1, child.state, child.weight, child.countedFraction);
    }
    return this.#tally;
  }

  add(child: TrackerNode): void {
    this.children.add(child, standingOf(child.state, child.holdsFailure));
    child.isCounted = false;
    this.#changed.push(child);
  }

  delete(child: TrackerNode): void {
    this.tally.count(-1, child.state, child.weight, child.countedFraction);
    this.children.delete(child);
  }

  /** Takes a counted child out of the sums until they are next read. Comes before any change of its state. */
  uncount(child: TrackerNode): void {
    this.#tally.count(-1, child.state, child.weight, child.countedFraction);
    child.isCounted = false;
    this.#changed.push(child);
  }

  refile(child: TrackerNode): void {
    this.children.refile(child, standingOf(child.state, child.holdsFailure));
  }
}
