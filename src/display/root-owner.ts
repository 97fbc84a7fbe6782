// The one owner of every root that is shown: by a display, by an Ink component, or through a relay.
//
// - An output follows a root while it is unfinished, and again after each restart.
// - While a component draws a root, the displays on the screen do not.
// - When the process ends, what has reached its total succeeds if the status is 0. The rest is cancelled, or fails if
//   it is sent to a receiver. An unmount ends nothing, since the program may go on.

import { isExiting, processEnd } from '../process/process-end.ts';
import { switchFor } from '../process/switch.ts';
import { hearWaitingSignals } from '../process/waiting-signals.ts';
import { FRAME_MS } from '../tracker/frame-loop.ts';
import { asOneChange } from '../tracker/notices.ts';
import { end, failUnfinished, rememberShown, succeedWhereComplete } from '../tracker/operations.ts';
import type { Change, Follower, ReadonlyNode } from '../tracker/readonly-node.ts';
import { RELEASE } from '../tracker/release.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { subscribers } from '../tracker/subscribers.ts';
import type { FollowOptions, Reporter } from './reporter.ts';

/** A place where roots are shown. */
export interface Output extends Reporter {
  screen?: 'takes' | 'yields' | undefined;
  /** Who would hear of an ending by a signal. Without one, the signals are left alone. */
  audience?: 'reader' | 'subscriber' | undefined;
  /** Why the process ends, for a receiver to whom that is a failure. */
  exitReason?(): string;
}

// `import` and `require` may each load this file, and show each other's trackers.
const owner = sharedBetweenCopies(`rootOwner@${RELEASE}`, () => {
  subscribers.watchers.add(holdProcess);
  return {
    // Only a root holds on to an ended showing, in case it is restarted.
    showings: new WeakMap<ReadonlyNode, Map<Output, Showing>>(),
    /** Those whose ending has not been told, and how many of them each audience has. */
    open: new Set<Showing>(),
    audiences: { reader: 0, subscriber: 0 },
    hearSignals: switchFor(() => processEnd().add({ finish() {} })),
    hearExit: switchFor(() => processEnd().add({ finish: endWithProcess, makeWay: awaitSignal, needsSignals: false })),
    /** Set while a signal's handler has run, and may have raised the signal again. */
    signalPassed: undefined as Promise<void> | undefined,
  };
});

/** Shows a root until the returned function is called. Several holders, such as components, may share one output. */
export function show(
  root: ReadonlyNode,
  output: Output,
  options: FollowOptions = {},
  holder: object = output,
): () => void {
  const known = showingsOf(root).get(output);
  // An ended root that is shown again is told again.
  if (known?.holders.has(holder) && !owner.open.has(known)) known.delete();
  const showing = showingsOf(root).get(output) ?? new Showing(root, output, options);
  showing.holders.add(holder);
  return () => {
    if (showing.holders.delete(holder) && showing.holders.size === 0) showing.delete();
  };
}

export function isShownBy(root: ReadonlyNode, output: Output): boolean {
  return owner.showings.get(root)?.has(output) ?? false;
}

export function cancelRoots(output: Output): void {
  asOneChange(() => {
    for (const showing of owner.open) if (showing.output === output) end(showing.root, 'cancelled');
  });
}

/** For outputs that draw their last when the event loop runs empty, before it is certain that the process ends. */
export function succeedCompleteRoots(outputs: Output[]): void {
  asOneChange(() => {
    for (const { root, output } of owner.open) if (outputs.includes(output)) succeedWhereComplete(root);
  });
}

function showingsOf(root: ReadonlyNode): Map<Output, Showing> {
  const showings = owner.showings.get(root) ?? new Map();
  owner.showings.set(root, showings);
  return showings;
}

function settleScreen(root: ReadonlyNode): void {
  for (const showing of showingsOf(root).values()) showing.settleScreen();
}

/** Listens for the end of the process for exactly as long as that is needed. */
function holdProcess(): void {
  const { reader, subscriber } = owner.audiences;
  owner.hearSignals(reader > 0 || (subscriber > 0 && subscribers.count > 0));
  owner.hearExit(owner.open.size > 0);
}

function endWithProcess(endsWell: boolean): void {
  asOneChange(() => {
    if (endsWell) for (const { root } of owner.open) succeedWhereComplete(root);
    for (const { root, output } of owner.open) if (output.exitReason) failUnfinished(root, output.exitReason());
    for (const { root } of owner.open) end(root, 'cancelled');
  });
}

/** Ink unmounts in its handler, before the signal comes back to end the process. */
function awaitSignal(): void {
  owner.signalPassed ??= hearWaitingSignals().then(() => {
    owner.signalPassed = undefined;
  });
}

/** One root in one output. */
class Showing {
  readonly root: ReadonlyNode;
  readonly output: Output;
  /** Whoever has asked for it. It lasts until the last of them lets go. */
  readonly holders = new Set<object>();
  readonly #options: FollowOptions;
  readonly #stopObserving: () => void;
  readonly #keepFrames = switchFor(() => this.root.loop.every(FRAME_MS, () => rememberShown(this.root), true));
  #follower: Follower | undefined;

  constructor(root: ReadonlyNode, output: Output, options: FollowOptions) {
    this.root = root;
    this.output = output;
    this.#options = options;
    if (showingsOf(root).size === 0) rememberShown(root);
    showingsOf(root).set(output, this);
    if (output.screen === 'takes') settleScreen(root);
    this.#stopObserving = root.observe((node, change) => {
      if (node === root && change === 'remove') return this.delete();
      try {
        this.#follower?.onChange?.(node, change);
      } finally {
        this.#settle(node === root ? change : undefined);
      }
    });
    this.#open();
    this.#settle('end');
  }

  delete(): void {
    if (this.#isDeleted) return;
    showingsOf(this.root).delete(this.output);
    this.#stopObserving();
    this.#close(false);
    // Not at once: the component may be in the middle of a frame, or about to take the screen again.
    if (this.output.screen === 'takes') void Promise.resolve(owner.signalPassed).then(() => settleScreen(this.root));
  }

  get #isDeleted(): boolean {
    return showingsOf(this.root).get(this.output) !== this;
  }

  /** Catches up with the root. It waits for a change of the root's own, which is told after those below it. */
  #settle(change: Change | undefined): void {
    const { root } = this;
    if (!isEnded(root.state)) {
      if ((change === 'state' || change === 'restart') && !this.#isDeleted) this.#open();
      this.#keepFrames(root.state === 'running' && root.group !== undefined && owner.open.has(this));
    } else if (change === 'end' && owner.open.has(this)) {
      // At an exit, the last frame of a component that has just left is the summary.
      if (!isExiting() && !owner.signalPassed) this.#follow();
      this.#close(true);
    }
  }

  /** Leaves the screen to a component, or takes it back. */
  settleScreen(): void {
    if (this.#mustYield) this.#unfollow(false);
    else if (this.output.screen === 'yields' && owner.open.has(this)) this.#follow();
  }

  get #mustYield(): boolean {
    return (
      this.output.screen === 'yields' && [...showingsOf(this.root).keys()].some(({ screen }) => screen === 'takes')
    );
  }

  #follow(): void {
    if (!this.#mustYield) this.#follower ??= this.output.follow(this.root, this.#options);
  }

  #unfollow(hasEnded: boolean): void {
    const follower = this.#follower;
    this.#follower = undefined;
    follower?.finish(hasEnded);
  }

  #open(): void {
    if (owner.open.has(this)) return;
    owner.open.add(this);
    if (this.output.audience) owner.audiences[this.output.audience]++;
    holdProcess();
    this.#follow();
  }

  #close(hasEnded: boolean): void {
    if (owner.open.delete(this) && this.output.audience) owner.audiences[this.output.audience]--;
    this.#keepFrames(false);
    try {
      this.#unfollow(hasEnded);
    } finally {
      holdProcess();
    }
  }
}
