import { type Branch, type Standing, type StateCounts, standingOf, zeroPerState } from '../tracker/branch.ts';
import { ChildList, type Listed } from '../tracker/child-list.ts';
import type { TrackerNode } from '../tracker/node.ts';
import type { TrackerState, TrackerView } from '../tracker/snapshot.ts';

type Root = Branch & Listed & { state: TrackerState };

/** Independent roots as the children of one branch, so that they line up and share a window like any others. */
export class RootList implements Branch {
  readonly state = 'running';
  readonly position = 0;
  readonly #roots = new ChildList<Root>();
  readonly #states = zeroPerState();

  get childCount(): number {
    return this.#roots.size;
  }

  /** Returns a function that takes the root out again. */
  add(node: TrackerNode): () => void {
    // The node's own position and standing belong to its parent, if it has one.
    const root: Root = {
      state: node.state,
      position: 0,
      standing: undefined,
      get childCount() {
        return node.childCount;
      },
      get fraction() {
        return node.fraction;
      },
      view: () => node.view(),
      firstChildren: (limit, standing) => node.firstChildren(limit, standing),
      childStates: () => node.childStates(),
    };
    this.#roots.add(root, standingOf(root.state, false));
    this.#states[root.state]++;
    let isMember = true;
    const stop = node.observe(() => {
      if (!isMember || root.state === node.state) return;
      this.#states[root.state]--;
      root.state = node.state;
      this.#states[root.state]++;
      this.#roots.refile(root, standingOf(root.state, false));
    });
    return () => {
      isMember = false;
      stop();
      this.#states[root.state]--;
      this.#roots.delete(root);
    };
  }

  view(): TrackerView {
    return { name: '', state: this.state, value: 0, elapsedMs: 0 };
  }

  firstChildren(limit: number, standing?: Standing): Branch[] {
    return this.#roots.first(limit, standing);
  }

  childStates(): StateCounts {
    return { ...this.#states };
  }
}
