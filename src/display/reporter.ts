import type { RowOptions } from '../plumbing/tree.ts';
import type { Follower, ReadonlyNode } from '../tracker/readonly-node.ts';

/** How one root is shown. */
export interface ShowOptions extends RowOptions {
  /** Leaves nothing behind when it ends. */
  clear?: boolean;
  /** The most rows that it takes while live. Default: as many as the window has. */
  maxRows?: number;
  /** With `false`, the root has no row of its own, and its children start at the left edge. */
  showRoot?: boolean;
  /** Folds a step that has succeeded into its own row. */
  collapse?: boolean;
}

export interface FollowOptions extends ShowOptions {
  /** Given for a loop. It is asked as the loop leaves, and spares a repeated one its summary. */
  isRepeat?: (() => boolean) | undefined;
}

/** One way to show progress: each mode has its own. It only reads. */
export interface Reporter {
  follow(root: ReadonlyNode, options: FollowOptions): Follower | undefined;
}
