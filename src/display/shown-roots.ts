import { isExiting } from '../process/process-end.ts';
import { endWithProcess } from '../tracker/changes.ts';
import type { TrackerNode } from '../tracker/node.ts';
import { whileUnfinished } from '../tracker/while-unfinished.ts';
import { offerRoot } from './lending.ts';

/** Starts to report on a root. The returned function is called when it `hasEnded`, or is taken away. */
type Report = () => ((hasEnded: boolean) => void) | undefined;
/** Has `finish` called as the process ends, unless the returned function is called first. */
type AtExit = (finish: (endsWell: boolean) => void) => () => void;

/** The roots of one display. It holds the unfinished ones; an ended one comes back by itself if it is restarted. */
export class ShownRoots {
  readonly #lends: boolean;
  readonly #atExit: AtExit;
  readonly #unfinished = new Set<TrackerNode>();
  readonly #detachers = new WeakMap<TrackerNode, () => void>();
  #release: (() => void) | undefined;

  constructor(lends: boolean, atExit: AtExit) {
    this.#lends = lends;
    this.#atExit = atExit;
  }

  /** Returns a function that takes the root away again. `isRepeat` is asked as it leaves, and spares it a summary. */
  attach(root: TrackerNode, report: Report, isRepeat?: () => boolean): () => void {
    const known = this.#detachers.get(root);
    if (known && this.#unfinished.has(root)) return known;
    known?.();

    let isOpen = false;
    let borrowers = 0;
    let finish: ReturnType<Report>;
    const show = (): void => {
      if (isOpen && borrowers === 0) finish ??= report();
    };
    const hide = (hasEnded: boolean): void => {
      const finishing = finish;
      finish = undefined;
      finishing?.(hasEnded);
    };
    const lend = (): (() => void) => {
      borrowers++;
      hide(false);
      return () => {
        borrowers--;
        // Not at once: the borrower may be in the middle of a frame, or about to borrow again.
        queueMicrotask(show);
      };
    };
    const stopFollowing = whileUnfinished(root, () => {
      isOpen = true;
      show();
      this.#add(root);
      return (hasEnded) => {
        // At an exit, the borrower's last frame is the summary.
        if (hasEnded && !isExiting()) show();
        isOpen = false;
        hide(!isRepeat?.() && hasEnded);
        this.#delete(root);
      };
    });
    const stopLending = this.#lends ? offerRoot(root, lend) : undefined;
    const detach = (): void => {
      stopFollowing();
      stopLending?.();
    };
    this.#detachers.set(root, detach);
    return detach;
  }

  readonly endAll = (endsWell: boolean): void => {
    for (const root of [...this.#unfinished]) endWithProcess(root, endsWell);
  };

  #add(root: TrackerNode): void {
    this.#unfinished.add(root);
    this.#release ??= this.#atExit(this.endAll);
  }

  #delete(root: TrackerNode): void {
    this.#unfinished.delete(root);
    if (this.#unfinished.size > 0) return;
    this.#release?.();
    this.#release = undefined;
  }
}
