import type { Reporter } from '../../src/display/reporter.ts';
import { succeedCompleteRoots } from '../../src/display/root-owner.ts';
import { processEnd } from '../../src/process/process-end.ts';
import { switchFor } from '../../src/process/switch.ts';
import { isBackedUp, outlivesProcess } from '../../src/terminal/capabilities.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import { FRAME_MS, type FrameLoop, frameLoopOf } from '../../src/tracker/frame-loop.ts';
import type { Change, ReadonlyNode } from '../../src/tracker/readonly-node.ts';
import type { RowsNode } from '../ink-internals/rows-node.ts';
import type { App } from './app.ts';
import type { RootOutput } from './root-output.ts';

/** Something that is brought up to date at each frame: rows in Ink's tree, or React state. */
export interface Watcher {
  node?: ReadonlyNode | undefined;
  /** Whether it moves with time alone. */
  isAnimated?: boolean | undefined;
  readonly rows?: RowsNode | undefined;
  /** Asks React for a commit, or returns `false`. */
  update?(): unknown;
}

/** Stands for the hooks, which show a tracker and tell nothing of it outside the frame. */
export const WATCHED: Reporter = { follow: () => undefined };

const CALM_MS = 1000;
/** After a frame without changes, this many are acted on at once, in case the app exits before the next frame. */
const EARLY_CHANGES = 16;

/** All that moves in one app by one clock. It is a job on the frame loop only while something can. */
export class Frames {
  /** The time that animations are drawn at. It moves a frame at a time, so that they all keep step. */
  elapsedMs = 0;
  readonly #loop: FrameLoop;
  readonly #app: App;
  readonly #roots: RootOutput;
  readonly #watchers = new Set<Watcher>();
  readonly #changed = new Set<Watcher>();
  #beat = 0;
  #shownAt = -Infinity;
  #earlyChanges = EARLY_CHANGES;

  constructor(clock: Clock, app: App, roots: RootOutput) {
    this.#loop = frameLoopOf(clock);
    this.#app = app;
    this.#roots = roots;
  }

  /** Keeps a watcher up to date until the returned function is called. */
  watch(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    const stopObserving = watcher.node?.observe((node, change) => this.#onChange(watcher, node, change));
    if (this.#moves(watcher)) this.#run(true);
    return () => {
      stopObserving?.();
      this.#watchers.delete(watcher);
      this.#changed.delete(watcher);
      this.#restIfStill();
    };
  }

  /** Shows every change now. */
  readonly catchUp = (): void => this.#show(this.#due(), true);

  readonly #beforeExit = (status: number): void => {
    if (status === 0) succeedCompleteRoots([this.#roots, WATCHED]);
    this.catchUp();
  };

  #moves({ node, isAnimated }: Watcher): boolean {
    return node?.state === 'running' || (isAnimated === true && !this.#app.output.isCalm);
  }

  #due(): Watcher[] {
    return [...this.#watchers].filter((watcher) => this.#moves(watcher) || this.#changed.has(watcher));
  }

  #onChange(watcher: Watcher, node: ReadonlyNode, change: Change): void {
    // Told only while somebody else subscribes. A running tracker is looked at in each frame anyway.
    if (change === 'advance' || !this.#watchers.has(watcher)) return;
    if (node === watcher.node && change === 'end') {
      this.#show([watcher], true);
      this.#restIfStill();
      return;
    }
    this.#changed.add(watcher);
    this.#run(true);
    const mayChangeRows = change !== 'update' && change !== 'label' && watcher.rows?.drawing.isElastic;
    if (mayChangeRows) watcher.rows?.markDirty();
    const { output, tree } = this.#app;
    const needsPaint = ((change === 'run' || change === 'label') && !output.isCalm) || tree.skipsLastPaint;
    if (!watcher.rows || !(mayChangeRows || needsPaint) || this.#earlyChanges <= 0) return;
    this.#earlyChanges--;
    if (needsPaint) this.#paint([watcher]);
    else tree.update();
  }

  readonly #onFrame = (isBlocked: boolean): void => {
    const { isCalm, stdout } = this.#app.output;
    // Rounded, because timers fire a little early or late.
    const beat = Math.round(this.#loop.clock.now() / FRAME_MS);
    if (!isCalm) this.elapsedMs += Math.max(0, beat - this.#beat) * FRAME_MS;
    this.#beat = beat;
    if (isBackedUp(stdout) || (isCalm && this.#loop.clock.now() - this.#shownAt < CALM_MS)) return;
    if (this.#changed.size === 0) this.#earlyChanges = EARLY_CHANGES;
    // React cannot commit until the event loop turns.
    const due = this.#due().filter((watcher) => watcher.rows || !isBlocked);
    this.#show(due, isBlocked);
    this.#restIfStill();
  };

  #show(watchers: Watcher[], isUrgent: boolean): void {
    let commits = false;
    for (const watcher of watchers) {
      this.#changed.delete(watcher);
      if (watcher.update && watcher.update() !== false) commits = true;
    }
    if (this.#paint(watchers, commits && !isUrgent) || commits) this.#shownAt = this.#loop.clock.now();
    this.#roots.updateTaskbar();
  }

  /** Returns whether anything had changed. */
  #paint(watchers: Watcher[], awaitsCommit = false): boolean {
    const stale = watchers.filter(({ rows }) => rows?.refresh());
    if (stale.length === 0) return false;
    this.#app.tree.update();
    // React commits in a microtask that is already queued, and Ink then paints our rows with the rest.
    if (awaitsCommit) queueMicrotask(() => stale.some(({ rows }) => rows?.isStale) && this.#app.tree.paint());
    else this.#app.tree.paint();
    for (const { rows } of stale) if (rows) rows.fresh = undefined;
    return true;
  }

  readonly #run = switchFor(() => {
    if (this.#app.output.kind === 'string') return () => {};
    this.#beat = Math.floor(this.#loop.clock.now() / FRAME_MS);
    const stopJob = this.#loop.every(FRAME_MS, this.#onFrame, true);
    const { mode, stdout } = this.#app.output;
    const needsSignals = (mode === 'live' || mode === 'json') && outlivesProcess(stdout);
    const release = processEnd().add({ finish: this.catchUp, needsSignals });
    // Ahead of Ink's listener, which paints the last frame of an app that awaits `waitUntilExit()`.
    process.prependListener('beforeExit', this.#beforeExit);
    return () => {
      stopJob();
      release();
      process.off('beforeExit', this.#beforeExit);
    };
  });

  #restIfStill(): void {
    if (this.#changed.size > 0) return;
    for (const watcher of this.#watchers) if (this.#moves(watcher)) return;
    this.#run(false);
    this.#earlyChanges = EARLY_CHANGES;
  }
}
