import type { RowOptions } from '../plumbing/tree.ts';
import type { Follower, ReadonlyNode } from '../tracker/readonly-node.ts';

/** How one root is shown. */
export interface ShowOptions extends RowOptions {
  /** Leaves nothing behind when it ends. */
  clear?: boolean;
  /** The most rows that it takes while live. Default: as many as the window has. */
  maxRows?: number;
}

/** One way to show progress: each mode has its own. It only reads. */
export interface Reporter {
  follow(root: ReadonlyNode, options: ShowOptions): Follower | undefined;
}
