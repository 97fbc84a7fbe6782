import type { DOMElement } from 'ink';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import type { Output } from '../app/output.ts';
import { ancestorsOf, wrappedRoots } from './elements.ts';
import { fitBoxes, fitWindow, isScrolled } from './fit-height.ts';
import { fitWidth } from './fit-width.ts';
import type { RowsNode } from './rows-node.ts';

type Root = DOMElement & { internal_layoutListeners?: Set<() => void> };

/** Yoga's number for left to right. */
const LEFT_TO_RIGHT = 1;

/** The drawings of one app, and the way to lay out and paint its tree without a React commit. */
export class InkTree {
  readonly #output: Output;
  readonly #nodes = new Set<RowsNode>();
  #root: Root | undefined;
  /** The callbacks that ours took the place of: Ink's own, or those of another copy of gaugeline. */
  #ink: Pick<DOMElement, 'onComputeLayout' | 'onImmediateRender'> = {};
  #printedStatic: DOMElement | undefined;
  #members = 0;
  /** The rows of the window that the last fitting left free. */
  #spareRows = 0;
  /** Whether a box limits a drawing. Any layout may then have given it more room. */
  #isBoxedIn = false;
  #isBusy = false;

  constructor(output: Output) {
    this.#output = output;
  }

  /** The rows of the frame. It is unknown until a component has joined. */
  get height(): number | undefined {
    return this.#root?.yogaNode?.getComputedHeight();
  }

  /** Once `<Static>` has printed, Ink paints a last frame at exit only if one is waiting. */
  get skipsLastPaint(): boolean {
    return (this.#root?.staticNode ?? this.#printedStatic) !== undefined;
  }

  /** Takes part in the layout that follows each commit, until the returned function is called. */
  join(root: DOMElement, node?: RowsNode): () => void {
    if (node) this.#nodes.add(node);
    if (this.#members === 0 && !wrappedRoots.has(root)) {
      wrappedRoots.add(root);
      this.#root = root;
      this.#ink = { onComputeLayout: root.onComputeLayout, onImmediateRender: root.onImmediateRender };
      Object.assign(root, { onComputeLayout: () => this.layOut(), onImmediateRender: this.#printStaticOnce });
    }
    // Ahead of Ink's own listener, which paints.
    if (this.#members++ === 0 && this.#output.kind === 'stream')
      this.#output.stdout.prependListener?.('resize', this.layOut);
    return () => {
      if (node) this.#nodes.delete(node);
      if (--this.#members > 0) return;
      this.#restoreStatic();
      // Under another copy's callbacks, ours stay for the next join. To wrap those in turn would make a ring.
      if (root.onImmediateRender === this.#printStaticOnce) wrappedRoots.delete(Object.assign(root, this.#ink));
      this.#output.stdout.removeListener?.('resize', this.layOut);
    };
  }

  /** Lays out the whole tree, as after a commit. */
  readonly layOut = (): void =>
    this.#whileBusy(() => {
      this.#restoreStatic();
      const nodes = [...this.#nodes];
      for (const node of nodes) node.followParent();
      const hasChanged = nodes.some(({ isDirty, drawing }) => isDirty && drawing.isElastic);
      const filling = nodes.filter(({ fills }) => fills);
      // Ink's own layout sets the width of the window, and in a pipe may run `tput` to learn it. So it runs only once.
      this.#ink.onComputeLayout?.();
      fitWidth(filling, this.#layOutChanges);
      this.#fitHeight(hasChanged);
    });

  /** Lays the tree out again if a drawing has changed its size, and tells `useBoxMetrics`. */
  update(): void {
    if (![...this.#nodes].some(({ isDirty }) => isDirty)) return;
    this.#whileBusy(() => {
      this.#fitHeight(true);
      for (const listener of this.#root?.internal_layoutListeners ?? []) listener();
    });
  }

  /** Has Ink paint the tree as it is laid out: at once, or as soon as its `maxFps` allows. */
  paint(): void {
    if (!this.#isBusy && this.#output.kind !== 'string') (this.#root?.onRender ?? this.#root?.onImmediateRender)?.();
  }

  /** Prints whole lines as `<Static>` would, if it can. It works only for a screen reader, which needs no layout. */
  printAsStatic(lines: string): boolean {
    const root = this.#root;
    if (!root) return false;
    const { staticNode } = root;
    const text = { nodeName: '#text', nodeValue: lines.replace(/\n$/, '') };
    root.staticNode = { nodeName: 'ink-text', style: {}, childNodes: [text] } as DOMElement;
    try {
      this.#ink.onImmediateRender?.();
    } finally {
      root.staticNode = staticNode;
    }
    return true;
  }

  /** Items stay in `<Static>` until the commit after the one that printed them. A paint of ours would print them again. */
  readonly #printStaticOnce = (): void => {
    const root = this.#root as DOMElement;
    this.#ink.onImmediateRender?.();
    this.#printedStatic ??= root.staticNode;
    root.staticNode = undefined;
  };

  #restoreStatic(): void {
    const [root, printed] = [this.#root, this.#printedStatic];
    if (root && printed && ancestorsOf(printed).includes(root)) root.staticNode ??= printed;
    this.#printedStatic = undefined;
  }

  #fitHeight(hasChanged: boolean): void {
    const lists = [...this.#nodes].filter(({ drawing, isStatic }) => drawing.isElastic && !isStatic);
    const elastic = lists.filter((node) => !isScrolled(node));
    for (const node of lists.filter(isScrolled)) node.assume({ maxRows: Infinity });
    // The last row stays free: Ink clears the whole terminal for a frame that reaches it.
    const budget = this.#output.kind === 'stream' ? Math.max(1, sizeOf(this.#output.stdout).rows - 1) : Infinity;
    const isWindow = this.#output.kind === 'stream' && this.#output.stdout.isTTY;
    if (!isWindow || hasChanged || this.#isBoxedIn || budget - this.#layOutChanges() !== this.#spareRows) {
      for (const node of elastic) node.assume({ maxRows: budget });
      if (this.#layOutChanges() > budget && isWindow) fitWindow(elastic, budget, this.#layOutChanges);
    }
    this.#isBoxedIn = fitBoxes(elastic, this.#layOutChanges);
    this.#spareRows = budget - this.#layOutChanges();
  }

  readonly #layOutChanges = (): number => {
    if (this.#root?.yogaNode?.isDirty()) this.#root.yogaNode.calculateLayout(undefined, undefined, LEFT_TO_RIGHT);
    return this.height ?? 0;
  };

  /** A column of the user's may change a tracker while it is being measured. */
  #whileBusy(work: () => void): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      work();
    } finally {
      this.#isBusy = false;
    }
  }
}
