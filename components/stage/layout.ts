import type { DOMElement } from 'ink';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import { fitHeight } from './fit-height.ts';
import { ancestorsOf, paintTree } from './ink-tree.ts';
import type { Outlet } from './outlet.ts';
import type { Surface } from './surface.ts';
import { boxesToWiden, setWidened } from './widen.ts';

/** The surfaces of one app, and the way to lay out and paint its tree without a React commit. */
export class Layout {
  root: DOMElement | undefined;
  readonly #outlet: Outlet;
  readonly #surfaces = new Set<Surface>();
  #widened = new Set<DOMElement>();
  #computeLayout: (() => void) | undefined;
  #fittedHeight = 0;
  #isBusy = false;

  constructor(outlet: Outlet) {
    this.#outlet = outlet;
  }

  /** Once `<Static>` has printed, Ink paints a last frame at exit only if one is waiting. */
  get skipsLastPaint(): boolean {
    return this.root?.staticNode !== undefined;
  }

  /** Joins in the layout that follows each commit. */
  adopt(root: DOMElement): void {
    if (root === this.root) return;
    this.root = root;
    this.#computeLayout = root.onComputeLayout;
    root.onComputeLayout = () => {
      this.#arrange(root);
      this.#fit(false);
    };
  }

  /** Returns a function that takes the surface out again. */
  add(surface: Surface): () => void {
    const { kind, stdout } = this.#outlet;
    // Ahead of Ink's own listener, which paints.
    if (this.#surfaces.size === 0 && kind === 'stream') stdout.prependListener?.('resize', this.#onResize);
    this.#surfaces.add(surface);
    return () => {
      this.#surfaces.delete(surface);
      if (this.#surfaces.size === 0) stdout.removeListener?.('resize', this.#onResize);
    };
  }

  /** Lays the tree out again, if any surface is dirty. */
  update(): void {
    for (const surface of this.#surfaces) {
      if (!surface.isDirty) continue;
      this.#fit(false);
      return;
    }
  }

  paint(): void {
    if (this.root && !this.#isBusy) paintTree(this.root);
  }

  readonly #onResize = (): void => this.#fit(true);

  #arrange(root: DOMElement): void {
    const widened = new Set<DOMElement>();
    for (const surface of this.#surfaces) {
      surface.arrange();
      if (surface.picture.width === 'fill') for (const box of boxesToWiden(surface.box)) widened.add(box);
    }
    for (const box of new Set([...this.#widened, ...widened])) {
      // Yoga has freed the boxes that left the tree.
      if ([...ancestorsOf(box)].includes(root)) setWidened(box, widened.has(box));
    }
    this.#widened = widened;
  }

  #fit(hasResized: boolean): void {
    // A column of the user's may change a tracker while it is being measured.
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      const { kind, stdout } = this.#outlet;
      const elastic = [...this.#surfaces].filter((surface) => surface.picture.isElastic && !surface.isStatic);
      // The last row stays free: Ink clears the whole terminal for a frame that reaches it.
      const budget = Math.max(1, sizeOf(stdout).rows - 1);
      if (kind !== 'stream' || !stdout.isTTY || elastic.length === 0) {
        if (kind === 'stream') for (const surface of elastic) surface.cap = budget;
        this.#layOut();
      } else if (hasResized || elastic.some((surface) => surface.isDirty) || this.#layOut() !== this.#fittedHeight) {
        fitHeight(elastic, budget, this.#layOut);
        this.#fittedHeight = this.#height;
      }
    } finally {
      this.#isBusy = false;
    }
  }

  get #height(): number {
    return this.root?.yogaNode?.getComputedHeight() ?? 0;
  }

  readonly #layOut = (): number => {
    this.#computeLayout?.();
    return this.#height;
  };
}
