import { type TaskbarProgress, taskbarProgressOf } from '../terminal/taskbar.ts';
import {
  type Branch,
  currentChild,
  type Standing,
  type StateCounts,
  standingOf,
  zeroPerState,
} from '../tracker/branch.ts';
import { ChildList, type Listed } from '../tracker/child-list.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import type { TrackerState, TrackerView } from '../tracker/snapshot.ts';

type Root = Branch & Listed & { state: TrackerState };

/** Independent roots as the children of one branch, so that they line up and share a window like any others. */
export class RootList implements Branch {
  readonly name = '';
  readonly state = 'running';
  readonly position = 0;
  readonly #roots = new ChildList<Root>();
  readonly #states = zeroPerState();

  get childCount(): number {
    return this.#roots.size;
  }

  /** Returns a function that takes the root out again. */
  add(node: ReadonlyNode): () => void {
    // The node's own position and standing belong to its parent, if it has one.
    const root: Root = {
      name: node.name,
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
      lastFailures: (limit) => node.lastFailures?.(limit) ?? [],
      childStates: () => node.childStates(),
    };
    this.#roots.add(root, standingOf(root.state, false));
    this.#states[root.state]++;
    const stop = node.observe(() => {
      if (root.state === node.state) return;
      this.#states[root.state]--;
      root.state = node.state;
      this.#states[root.state]++;
      this.#roots.refile(root, standingOf(root.state, false));
    });
    return () => {
      stop();
      this.#states[root.state]--;
      this.#roots.delete(root);
    };
  }

  /** Of the root that is furthest up and still has work to do. */
  taskbar(): TaskbarProgress | undefined {
    const root = currentChild(this) ?? this.firstChildren(1, 'notable')[0];
    return root && taskbarProgressOf(root);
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
