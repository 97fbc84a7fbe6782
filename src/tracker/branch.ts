import type { OutputTail } from './output-tail.ts';
import { isEnded, type TrackerSnapshot, type TrackerState, type TrackerView } from './snapshot.ts';

/** Why a row deserves a place when there is not room for all. */
export type Standing = 'running' | 'failed' | 'notable';

export type StateCounts = Record<TrackerState, number>;

interface ChildrenByPosition {
  readonly size: number;
  /** The child at a position, or else the nearest in the direction of `step`. */
  from?(position: number, step: 1 | -1): Branch | undefined;
}

/** A tree that can be read a few rows at a time, so that a frame costs what is visible. */
export interface Branch {
  readonly name: string;
  readonly state: TrackerState;
  /** Sorts it among its siblings. */
  readonly position: number;
  readonly childCount: number;
  readonly group?: { readonly children: ChildrenByPosition } | undefined;
  readonly fraction?: number | undefined;
  /** All the output that it has kept. Plain data has only that of its view. */
  readonly tail?: Readonly<OutputTail> | undefined;
  view(): TrackerView;
  /** The first `limit` children of a standing, or of all, in order. */
  firstChildren(limit: number, standing?: Standing): Branch[];
  /** The last `limit` children that failed or hold a failure, in order. */
  lastFailures?: ((limit: number) => Branch[]) | undefined;
  childStates(): StateCounts;
}

export function standingOf(state: TrackerState, holdsFailure: boolean): Standing | undefined {
  if (state === 'running') return 'running';
  if (state === 'failed' || holdsFailure) return 'failed';
  return state === 'paused' || state === 'warned' ? 'notable' : undefined;
}

/** The first `limit` running children that are short of their total, and those on the way that were left at it. */
export function runningChildren<Child extends Branch>(
  parent: { firstChildren(limit: number, standing: Standing): Child[] },
  limit: number,
): { active: Child[]; full: Child[] } {
  for (let asked = limit; ; asked *= 8) {
    const running = parent.firstChildren(asked, 'running');
    const active = running.filter((child) => child.fraction !== 1);
    if (active.length >= limit || running.length < asked) {
      return { active: active.slice(0, limit), full: running.filter((child) => child.fraction === 1) };
    }
  }
}

/** The running child to name if there is room for only one. */
export function currentChild<Child extends Branch>(parent: {
  firstChildren(limit: number, standing: Standing): Child[];
}): Child | undefined {
  const { active, full } = runningChildren(parent, 1);
  return active[0] ?? full.at(-1);
}

export function zeroPerState(): StateCounts {
  return { pending: 0, running: 0, paused: 0, succeeded: 0, warned: 0, failed: 0, skipped: 0, cancelled: 0 };
}

export interface SnapshotBranch extends Branch {
  readonly holdsFailure: boolean;
  /** In a list of plain data, a child may run while its parent is said to wait. */
  readonly holdsRunning: boolean;
}

/** Reads a snapshot as a branch. */
export function snapshotBranch(snapshot: TrackerView & Partial<TrackerSnapshot>, position = 0): SnapshotBranch {
  const children = (snapshot.children ?? []).map(snapshotBranch);
  const size = children.length;
  return {
    name: snapshot.name,
    state: snapshot.state,
    position,
    childCount: size,
    fraction: snapshot.fraction,
    holdsFailure: children.some((child) => child.state === 'failed' || child.holdsFailure),
    holdsRunning: children.some((child) => child.state === 'running' || child.holdsRunning),
    view: () => snapshot,
    firstChildren: (limit, standing) =>
      children.filter((child) => !standing || standingIn(child) === standing).slice(0, limit),
    // A list of plain data does not say when it has ended as a whole.
    lastFailures: children.every(({ state }) => isEnded(state))
      ? undefined
      : (limit) => children.filter((child) => standingIn(child) === 'failed').slice(-limit),
    group:
      size === 0
        ? undefined
        : { children: { size, from: (at, step) => children[step < 0 ? Math.min(at, size - 1) : at] } },
    childStates() {
      const counts = zeroPerState();
      for (const child of children) counts[child.state]++;
      return counts;
    },
  };
}

function standingIn({ state, holdsRunning, holdsFailure }: SnapshotBranch): Standing | undefined {
  return standingOf(holdsRunning ? 'running' : state, holdsFailure);
}

/** Copies a whole branch. */
export function snapshotOf(branch: Branch): TrackerSnapshot {
  return Object.assign(branch.view(), { children: branch.firstChildren(Infinity).map(snapshotOf) });
}
