import type { RowOptions } from '../plumbing/tree.ts';
import type { TrackerNode } from '../tracker/node.ts';

/** How one root is shown. */
export interface ShowOptions extends RowOptions {
  /** Leaves nothing behind when it ends. */
  clear?: boolean;
  /** The most rows that it takes while live. Default: as many as the window has. */
  maxRows?: number;
}

/** One way to show progress: each mode has its own. */
export interface Reporter {
  /** Follows a root. The returned function is called once: when the root `hasEnded`, or is taken away unfinished. */
  follow(root: TrackerNode, options: ShowOptions): (hasEnded: boolean) => void;
}
