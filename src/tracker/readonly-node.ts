// All that code outside this folder sees of a node. It changes one only through `operations.ts`.
import type { Unit } from '../text/format.ts';
import type { Branch, Standing, StateCounts } from './branch.ts';
import type { FrameLoop } from './frame-loop.ts';
import type { OutputTail } from './output-tail.ts';

/**
 * `state` is a start, a pause or its end. `run` comes before work that may block, and `label` is a new name or detail.
 * `advance` is reported only while somebody has subscribed to every change.
 * `restart` is told once, of the highest node that it reopened at or below the observed one.
 * `counted` is a `remove` after which the parent still counts the child. `retry` follows the restart for an attempt.
 */
export type Change =
  | 'add'
  | 'run'
  | 'state'
  | 'end'
  | 'update'
  | 'label'
  | 'advance'
  | 'output'
  | 'remove'
  | 'counted'
  | 'restart'
  | 'retry';
export type Observer = (node: ReadonlyNode, change: Change) => void;

/** Tells of one root, from when it is shown or restarted. */
export interface Follower {
  onChange?: Observer | undefined;
  /** Called once: when the root `hasEnded`, or is taken away unfinished. */
  finish(hasEnded: boolean): void;
}

export interface ReadonlyNode extends Branch {
  readonly loop: FrameLoop;
  readonly message: string | undefined;
  readonly unit: Unit | undefined;
  readonly value: number;
  readonly fraction: number | undefined;
  readonly weight: number;
  readonly elapsedMs: number;
  readonly restarts: number;
  readonly isBlocking: boolean;
  readonly holdsFailure: boolean;
  /** Whether its value is the sum of its children's. */
  readonly sumsChildren: boolean;
  readonly parent: ReadonlyNode | undefined;
  readonly tail: Readonly<OutputTail> | undefined;
  readonly group: ReadonlyGroup | undefined;
  firstChildren(limit: number, standing?: Standing): ReadonlyNode[];
  /** Tells `observer` of changes to this node and all below it, until the returned function is called. */
  observe(observer: Observer): () => void;
}

interface ReadonlyGroup {
  readonly children: { readonly size: number };
  /** The children that are known only by their number. */
  readonly counted: Readonly<StateCounts> | undefined;
  readonly countedSize: number;
  readonly tally: { readonly weight: number };
}

export function hasFailure({ state, holdsFailure }: ReadonlyNode): boolean {
  return state === 'failed' || holdsFailure;
}

/** Visits a node and then those below it: all, or the running ones. */
export function eachFrom(node: ReadonlyNode, visit: (node: ReadonlyNode) => void, standing?: 'running'): void {
  visit(node);
  for (const child of node.firstChildren(Infinity, standing)) eachFrom(child, visit, standing);
}
