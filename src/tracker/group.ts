import { type StateCounts, standingOf, zeroPerState } from './branch.ts';
import { ChildList } from './child-list.ts';
import type { TrackerNode } from './node.ts';
import { isDone, type TrackerState } from './snapshot.ts';
import { Tally } from './tally.ts';

/** The children of a tracker. Sums are brought up to date when read, from the children that changed. */
export class Group {
  readonly children: ChildList<TrackerNode> = new ChildList();
  /** How many children failed or hold a failure. */
  failures = 0;
  /** Children of weight 1 that are known only by their number. They have no row, and cost no memory. */
  counted: StateCounts | undefined = undefined;
  countedSize = 0;
  readonly #tally = new Tally();
  readonly #changed: TrackerNode[] = [];
  /** How many counted children have succeeded since the sums were read. */
  #finished = 0;

  get tally(): Tally {
    if (this.#finished > 0) {
      this.#tally.count(-this.#finished, 'pending', 1, 0);
      this.#tally.count(this.#finished, 'succeeded', 1, 1);
      this.#finished = 0;
    }
    for (let child = this.#changed.pop(); child; child = this.#changed.pop()) {
      child.isSummed = true;
      child.summedFraction = child.fraction ?? 0;
      this.#tally.count(1, child.state, child.weight, child.summedFraction);
    }
    return this.#tally;
  }

  add(child: TrackerNode): void {
    this.children.add(child, standingOf(child.state, child.holdsFailure));
    child.isSummed = false;
    this.#changed.push(child);
  }

  delete(child: TrackerNode): void {
    this.tally.count(-1, child.state, child.weight, child.summedFraction);
    this.children.delete(child);
  }

  /** `change` may be negative, down to what there is. */
  addCounted(state: TrackerState, change: number): void {
    this.counted ??= zeroPerState();
    const count = Math.max(change, -this.counted[state]);
    this.counted[state] += count;
    this.countedSize += count;
    this.#tally.count(count, state, 1, isDone(state) ? 1 : 0);
  }

  /**
   * One that was waiting has succeeded. This is the step of a fast `map`, so the sums follow when they are read.
   * Gives how many have done so since the last reading.
   */
  finishCounted(): number {
    if (!this.counted?.pending) return 0;
    this.counted.pending--;
    this.counted.succeeded++;
    return ++this.#finished;
  }

  /** Takes a child out of the sums until they are next read. Comes before any change of its state. */
  unsum(child: TrackerNode): void {
    this.#tally.count(-1, child.state, child.weight, child.summedFraction);
    child.isSummed = false;
    this.#changed.push(child);
  }

  refile(child: TrackerNode): void {
    this.children.refile(child, standingOf(child.state, child.holdsFailure));
  }
}
