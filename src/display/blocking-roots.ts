import type { Region } from '../terminal/region.ts';
import { eachFrom, type ReadonlyNode } from '../tracker/readonly-node.ts';
import { RootList } from './root-list.ts';

/** Roots that know whether a blocking tracker runs at or below one of them, and have a region draw when that changes. */
export class BlockingRoots extends RootList {
  readonly #region: Region;
  /** The running ones, each with its root. */
  readonly #blocking = new Map<ReadonlyNode, ReadonlyNode>();

  constructor(region: Region) {
    super();
    this.#region = region;
  }

  get isBlocking(): boolean {
    return this.#blocking.size > 0;
  }

  override add(root: ReadonlyNode): () => void {
    const blocking = this.#blocking;
    const removeRoot = super.add(root);
    const note = (node: ReadonlyNode): void => {
      if (node.isBlocking && node.state === 'running') blocking.set(node, root);
      else blocking.delete(node);
    };
    const stop = root.observe((node, change) => {
      const before = blocking.size;
      if (change === 'add' || change === 'restart') eachFrom(node, note, 'running');
      else if (change === 'remove' && before > 0) eachFrom(node, (gone) => blocking.delete(gone));
      else if (node.isBlocking) note(node);
      if (blocking.size !== before) this.#region.draw();
      // The thread would go on turning the spinner of a step that has ended.
      else if (before > 0 && node.state !== 'running' && change !== 'add') this.#region.drawEarly(true);
    });
    eachFrom(root, note, 'running');
    if (this.isBlocking && this.childCount > 1) this.#region.draw();
    return () => {
      stop();
      removeRoot();
      for (const [node, owner] of blocking) if (owner === root) blocking.delete(node);
    };
  }
}
