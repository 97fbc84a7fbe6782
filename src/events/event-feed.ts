// Turns the changes to trees of trackers into events, a frame at a time.

import type { FrameLoop } from '../tracker/frame-loop.ts';
import type { Follower, Observer, ReadonlyNode } from '../tracker/readonly-node.ts';
import type { ProgressEvent } from './events.ts';
import { TreeChanges } from './tree-changes.ts';

/** Where events go. */
export interface EventSink {
  write(events: ProgressEvent[]): void;
  /** Whether the reader is so far behind that a frame should be left out. */
  isBehind(): boolean;
}

export interface FeedSettings {
  loop: FrameLoop;
  intervalMs: number;
  /** Whether a group gets an event when only its sums changed. A reader that builds the tree has no need of it. */
  tellsSums: boolean;
}

/** Work that may block is told before it starts; but no more often than this between two frames. */
const EARLY_FRAMES = 4;

/** However many changes a frame saw, it gives one event for each tracker that changed. */
export class EventFeed {
  readonly #sink: EventSink;
  readonly #settings: FeedSettings;
  readonly #trees = new Set<TreeChanges>();
  /** The id that each ended root was told under, in case it is restarted. */
  readonly #endedAs = new WeakMap<ReadonlyNode, number | undefined>();
  #stopFrames: (() => void) | undefined;
  #earlyFrames = 0;

  constructor(sink: EventSink, settings: FeedSettings) {
    this.#sink = sink;
    this.#settings = settings;
  }

  follow(root: ReadonlyNode): Follower {
    const { loop, intervalMs, tellsSums } = this.#settings;
    const tree = new TreeChanges(root, tellsSums, this.#endedAs.get(root));
    const onChange: Observer = (node, change) => {
      if (change === 'add') tree.added(node);
      else if (change === 'remove') tree.removed(node);
      else if (change === 'counted') tree.counted(node);
      else if (change === 'restart') tree.restarted(node);
      else tree.changed(node);
      if (change === 'run' && this.#earlyFrames++ < EARLY_FRAMES && !this.#sink.isBehind()) this.#write([tree]);
    };
    this.#stopFrames ??= loop.every(intervalMs, this.#onFrame, true);
    this.#trees.add(tree);
    this.#write([tree]);

    const finish = (hasEnded: boolean): void => {
      this.#trees.delete(tree);
      if (this.#trees.size === 0) {
        this.#stopFrames?.();
        this.#stopFrames = undefined;
      }
      if (!hasEnded) tree.removed(root);
      this.#write([tree]);
      this.#endedAs.set(root, tree.rootSerial);
    };
    return { onChange, finish };
  }

  readonly #onFrame = (): void => {
    this.#earlyFrames = 0;
    if (!this.#sink.isBehind()) this.#write([...this.#trees]);
  };

  #write(trees: TreeChanges[]): void {
    const events = trees.flatMap((tree) => tree.take());
    if (events.length > 0) this.#sink.write(events);
  }
}
