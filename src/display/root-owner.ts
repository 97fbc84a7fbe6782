// The one owner of every root that is shown: by a display, by an Ink component, or through a relay.
//
// - An output follows a root while it is unfinished, and again after each restart.
// - While a component draws a root, the displays on the screen do not.
// - When the process ends, what has reached its total succeeds if the status is 0. The rest is cancelled, or fails if
//   it is sent to a receiver. An unmount ends nothing, since the program may go on.

import { isExiting, processEnd } from '../process/process-end.ts';
import { hearWaitingSignals } from '../process/waiting-signals.ts';
import { FRAME_MS } from '../tracker/frame-loop.ts';
import { asOneChange } from '../tracker/notices.ts';
import { end, failUnfinished, rememberShown, succeedWhereComplete } from '../tracker/operations.ts';
import type { Change, Follower, ReadonlyNode } from '../tracker/readonly-node.ts';
import { RELEASE } from '../tracker/release.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { whileSubscribed } from '../tracker/subscribers.ts';
import type { FollowOptions, Reporter } from './reporter.ts';

/** A place where roots are shown. */
export interface Output extends Reporter {
  screen?: 'takes' | 'yields' | undefined;
  /** Who would hear of an ending by a signal. Without one, the signals are left alone. */
  audience?: 'reader' | 'subscriber' | undefined;
  /** Why the process ends, for a receiver to whom that is a failure. */
  exitReason?(): string;
}

/** One root in one output. */
interface Showing {
  output: Output;
  options: FollowOptions;
  /** Whoever has asked for it. It lasts until the last of them lets go. */
  holders: Set<object>;
  follower?: Follower | undefined;
  /** Set from when the root is unfinished until its ending has been told. */
  releaseSignals?: (() => void) | undefined;
  stopObserving?(): void;
}

// `import` and `require` may each load this file, and show each other's trackers.
const owner = sharedBetweenCopies(`rootOwner@${RELEASE}`, () => ({
  // Only a root holds on to an ended showing, in case it is restarted.
  roots: new WeakMap<ReadonlyNode, ShownRoot>(),
  unfinished: new Set<ShownRoot>(),
  releaseExit: undefined as (() => void) | undefined,
  /** Set while a signal's handler has run, and may have raised the signal again. */
  signalPassed: undefined as Promise<void> | undefined,
  awaitingSubscribers: { count: 0, release: () => {} },
}));

/** Shows a root until the returned function is called. Several holders, such as components, may share one output. */
export function show(
  root: ReadonlyNode,
  output: Output,
  options: FollowOptions = {},
  holder: object = output,
): () => void {
  const shown = owner.roots.get(root) ?? new ShownRoot(root);
  owner.roots.set(root, shown);
  return shown.add(output, options, holder);
}

export function isShownBy(root: ReadonlyNode, output: Output): boolean {
  return owner.roots.get(root)?.showings.has(output) ?? false;
}

export function cancelRoots(output: Output): void {
  asOneChange(() => {
    for (const { root, showings } of owner.unfinished) if (showings.has(output)) end(root, 'cancelled');
  });
}

/** For outputs that draw their last when the event loop runs empty, before it is certain that the process ends. */
export function succeedCompleteRoots(outputs: Output[]): void {
  asOneChange(() => {
    for (const { root, showings } of owner.unfinished)
      if (outputs.some((output) => showings.has(output))) succeedWhereComplete(root);
  });
}

function endWithProcess(endsWell: boolean): void {
  const unfinished = [...owner.unfinished];
  asOneChange(() => {
    if (endsWell) for (const { root } of unfinished) succeedWhereComplete(root);
    for (const { root, showings } of unfinished) {
      for (const { exitReason } of showings.keys()) if (exitReason) failUnfinished(root, exitReason());
    }
    for (const { root } of unfinished) end(root, 'cancelled');
  });
}

/** Ink unmounts in its handler, before the signal comes back to end the process. */
function awaitSignal(): void {
  owner.signalPassed ??= hearWaitingSignals().then(() => {
    owner.signalPassed = undefined;
  });
}

class ShownRoot {
  readonly root: ReadonlyNode;
  readonly showings = new Map<Output, Showing>();
  #stopFrames: (() => void) | undefined;

  constructor(root: ReadonlyNode) {
    this.root = root;
  }

  add(output: Output, options: FollowOptions, holder: object): () => void {
    const known = this.showings.get(output);
    // An ended root that is shown again is told again.
    if (known?.holders.has(holder) && !known.releaseSignals) this.#delete(known);
    const showing = this.showings.get(output) ?? this.#begin({ output, options, holders: new Set() });
    showing.holders.add(holder);
    return () => {
      if (showing.holders.delete(holder) && showing.holders.size === 0) this.#delete(showing);
    };
  }

  #begin(showing: Showing): Showing {
    const { root } = this;
    if (this.showings.size === 0) rememberShown(root);
    this.showings.set(showing.output, showing);
    if (showing.output.screen === 'takes') this.#settleScreen();
    showing.stopObserving = root.observe((node, change) => {
      if (node === root && change === 'remove') return this.#delete(showing);
      try {
        showing.follower?.onChange?.(node, change);
      } finally {
        if (this.#isDue(node, change)) this.#settle(showing);
      }
    });
    showing.releaseSignals = hearSignals(showing.output);
    this.#follow(showing);
    this.#settle(showing);
    return showing;
  }

  #delete(showing: Showing): void {
    if (this.showings.get(showing.output) !== showing) return;
    this.showings.delete(showing.output);
    showing.stopObserving?.();
    this.#close(showing, false);
    // Not at once: the component may be in the middle of a frame, or about to take the screen again.
    if (showing.output.screen === 'takes') void Promise.resolve(owner.signalPassed).then(() => this.#settleScreen());
  }

  #isDue(node: ReadonlyNode, change: Change): boolean {
    const { root } = this;
    // The root's own ending is told after those below it.
    if (isEnded(root.state)) return node === root && change === 'end';
    return (node === root && (change === 'state' || change === 'restart')) || (!this.#stopFrames && this.#needsFrames);
  }

  get #needsFrames(): boolean {
    return this.root.state === 'running' && this.root.group !== undefined;
  }

  /** Brings a showing in line with the root's state. */
  #settle(showing: Showing): void {
    if (this.showings.get(showing.output) !== showing) return;
    if (!isEnded(this.root.state)) {
      if (!showing.releaseSignals) {
        showing.releaseSignals = hearSignals(showing.output);
        this.#follow(showing);
      }
      this.#hold();
    } else if (showing.releaseSignals) {
      // At an exit, the last frame of a component that has just left is the summary.
      if (!isExiting() && !owner.signalPassed) this.#follow(showing);
      this.#close(showing, true);
    }
  }

  #settleScreen(): void {
    for (const showing of this.showings.values()) {
      if (this.#mustYield(showing)) finish(showing, false);
      else if (showing.output.screen === 'yields' && showing.releaseSignals) this.#follow(showing);
    }
  }

  #mustYield({ output }: Showing): boolean {
    return output.screen === 'yields' && [...this.showings.keys()].some(({ screen }) => screen === 'takes');
  }

  #follow(showing: Showing): void {
    if (!this.#mustYield(showing)) showing.follower ??= showing.output.follow(this.root, showing.options);
  }

  #close(showing: Showing, hasEnded: boolean): void {
    const { releaseSignals } = showing;
    showing.releaseSignals = undefined;
    try {
      finish(showing, hasEnded);
    } finally {
      releaseSignals?.();
      this.#hold();
    }
  }

  /** Holds the end of the process, and the frames, for exactly as long as they are needed. */
  #hold(): void {
    const { root } = this;
    const isUnfinished = [...this.showings.values()].some(({ releaseSignals }) => releaseSignals);
    if (isUnfinished) owner.unfinished.add(this);
    else owner.unfinished.delete(this);
    owner.releaseExit = holdIf(owner.unfinished.size > 0, owner.releaseExit, () =>
      processEnd().add({ finish: endWithProcess, makeWay: awaitSignal, needsSignals: false }),
    );
    this.#stopFrames = holdIf(isUnfinished && this.#needsFrames, this.#stopFrames, () =>
      root.loop.every(FRAME_MS, () => rememberShown(root), true),
    );
  }
}

function finish(showing: Showing, hasEnded: boolean): void {
  const { follower } = showing;
  showing.follower = undefined;
  follower?.finish(hasEnded);
}

function holdIf(
  isNeeded: boolean,
  release: (() => void) | undefined,
  hold: () => () => void,
): (() => void) | undefined {
  if (isNeeded) return release ?? hold();
  release?.();
  return undefined;
}

function hearSignals({ audience }: Output): () => void {
  const listen = (): (() => void) => processEnd().add({ finish() {} });
  if (audience !== 'subscriber') return audience ? listen() : () => {};
  const awaiting = owner.awaitingSubscribers;
  if (awaiting.count++ === 0) awaiting.release = whileSubscribed(listen);
  return () => --awaiting.count === 0 && awaiting.release();
}
