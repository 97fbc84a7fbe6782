import type { TrackerSnapshot, TrackerState, TrackerView } from './snapshot.ts';

/** Why a row deserves a place when there is not room for all. */
export type Standing = 'running' | 'failed' | 'notable';

export type StateCounts = Record<TrackerState, number>;

/** A tree that can be read a few rows at a time, so that a frame costs what is visible. */
export interface Branch {
  readonly state: TrackerState;
  /** Sorts it among its siblings. */
  readonly position: number;
  readonly childCount: number;
  view(): TrackerView;
  /** The first `limit` children of a standing, or of all, in order. */
  firstChildren(limit: number, standing?: Standing): Branch[];
  childStates(): StateCounts;
}

export function standingOf(state: TrackerState, holdsFailure: boolean): Standing | undefined {
  if (state === 'running') return 'running';
  if (state === 'failed' || holdsFailure) return 'failed';
  return state === 'paused' || state === 'warned' ? 'notable' : undefined;
}

export function zeroPerState(): StateCounts {
  return { pending: 0, running: 0, paused: 0, succeeded: 0, warned: 0, failed: 0, skipped: 0, cancelled: 0 };
}

export interface SnapshotBranch extends Branch {
  readonly holdsFailure: boolean;
}

/** Reads a snapshot as a branch. */
export function snapshotBranch(snapshot: TrackerView & Partial<TrackerSnapshot>, position = 0): SnapshotBranch {
  const children = (snapshot.children ?? []).map(snapshotBranch);
  return {
    state: snapshot.state,
    position,
    childCount: children.length,
    holdsFailure: children.some((child) => child.state === 'failed' || child.holdsFailure),
    view: () => snapshot,
    firstChildren: (limit, standing) =>
      children.filter((child) => !standing || standingOf(child.state, child.holdsFailure) === standing).slice(0, limit),
    childStates() {
      const counts = zeroPerState();
      for (const child of children) counts[child.state]++;
      return counts;
    },
  };
}

/** Copies a whole branch. */
export function snapshotOf(branch: Branch): TrackerSnapshot {
  return Object.assign(branch.view(), { children: branch.firstChildren(Infinity).map(snapshotOf) });
}
