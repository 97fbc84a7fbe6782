import type { Unit } from '../text/format.ts';
import { type Standing, type StateCounts, zeroPerState } from './branch.ts';
import type { FrameLoop } from './frame-loop.ts';
import type { Group } from './group.ts';
import type { GroupEnding } from './group-ending.ts';
import { roundedTo } from './inputs.ts';
import { afterChange, beginChange, endChange } from './notices.ts';
import type { OutputTail } from './output-tail.ts';
import { type RateMeter, SAMPLE_MS } from './rate-meter.ts';
import type { Change, Observer, ReadonlyNode } from './readonly-node.ts';
import { type Fields, isDone, isEnded, type TrackerState, type TrackerView } from './snapshot.ts';
import { viewOf } from './view.ts';

/** A function that is running as a tracker. */
export interface Call {
  /** The tracker's `restarts` when the function was called. */
  restarts: number;
  /** How many of the runs under way would follow a failure now with another attempt. */
  retriers: number;
  /** Which attempt this is, from the second on. It is shown before the detail. */
  note: string;
}

/** What most trackers never have. Kept apart, it costs them one word, and a running one stays under 500 bytes. */
export class Extras {
  fields: Fields | undefined;
  tail: OutputTail | undefined;
  observers: readonly Observer[] = [];
  /** Made when `signal` is first read. */
  canceller: AbortController | undefined;
  restarts = 0;
  isBlocking = false;
  ending: GroupEnding | undefined;
  /** Whether it keeps a value of its own although it has children. */
  hasOwnValue = false;
  /** Whether its success was only inferred from the end of a stream. */
  isPresumedDone = false;
}

/** The data behind a `Tracker`, and all that is derived from it. `changes.ts` holds the rules for changing it. */
export class TrackerNode implements ReadonlyNode {
  readonly loop: FrameLoop;
  name: string;
  state: TrackerState = 'pending';
  ownValue = 0;
  ownTotal: number | undefined = undefined;
  weight = 1;
  unit: Unit | undefined = undefined;
  detail: string | undefined = undefined;
  message: string | undefined = undefined;
  #extras: Extras | undefined;
  /** While set, it is done only when a function has returned, whatever its counts, loops and streams say. */
  call: Call | undefined = undefined;

  parent: TrackerNode | undefined = undefined;
  group: Group | undefined = undefined;
  position = 0;
  standing: Standing | undefined = undefined;
  /** Whether the parent's sums hold this node, as `summedFraction`. If not, no sum above it is up to date. */
  isSummed = false;
  summedFraction = 0;

  /** While running, the clock's time less the elapsed time; otherwise the elapsed time. */
  stopwatch = 0;
  meter: RateMeter | undefined = undefined;
  nextSampleAt = 0;

  constructor(name: string, loop: FrameLoop) {
    this.name = name;
    this.loop = loop;
  }

  /** For changing them. Reading goes through the getters, which allocate nothing. */
  get extras(): Extras {
    this.#extras ??= new Extras();
    return this.#extras;
  }

  get fields(): Fields | undefined {
    return this.#extras?.fields;
  }

  get tail(): OutputTail | undefined {
    return this.#extras?.tail;
  }

  set tail(tail: OutputTail | undefined) {
    if (tail !== this.tail) this.extras.tail = tail;
  }

  /** How often it was restarted. A loop or stream from before a restart no longer counts. */
  get restarts(): number {
    return this.#extras?.restarts ?? 0;
  }

  /** Whether its work is said to block the event loop. */
  get isBlocking(): boolean {
    return this.#extras?.isBlocking ?? false;
  }

  get hasOwnValue(): boolean {
    return this.#extras?.hasOwnValue ?? false;
  }

  get sumsChildren(): boolean {
    return this.group !== undefined && !this.hasOwnValue;
  }

  get value(): number {
    if (!this.group || !this.sumsChildren) return roundedTo(this.ownTotal, this.ownValue);
    const { work, weight } = this.group.tally;
    return work === weight ? roundedTo(this.ownTotal, work) : work;
  }

  get total(): number | undefined {
    const { group, ownTotal } = this;
    if (!group || ownTotal === undefined || !this.sumsChildren) return ownTotal;
    return Math.max(ownTotal, roundedTo(ownTotal, group.tally.weight));
  }

  get fraction(): number | undefined {
    const { state, ownTotal } = this;
    // Read first in any state: summing a node must leave nothing unsummed below it.
    const tally = this.group?.tally;
    if (isDone(state)) return 1;
    if (tally && this.sumsChildren)
      return tally.fraction(roundedTo(ownTotal, tally.weight) === ownTotal ? tally.weight : ownTotal);
    if (ownTotal === undefined) return undefined;
    if (ownTotal === 0) return state === 'running' || state === 'paused' ? 1 : 0;
    return Math.min(1, roundedTo(ownTotal, this.ownValue) / ownTotal);
  }

  get elapsedMs(): number {
    return this.state === 'running' ? this.loop.clock.now() - this.stopwatch : this.stopwatch;
  }

  get signal(): AbortSignal {
    const { extras } = this;
    extras.canceller ??= new AbortController();
    this.abortIfCancelled();
    return extras.canceller.signal;
  }

  get holdsFailure(): boolean {
    return this.group !== undefined && this.group.failures > 0;
  }

  get childCount(): number {
    const { group } = this;
    if (!group) return 0;
    // Its own row says as much.
    if (this.state === 'succeeded' && group.children.size === 0 && group.counted?.succeeded === group.countedSize)
      return 0;
    return group.children.size + group.countedSize;
  }

  firstChildren(limit: number, standing?: Standing): TrackerNode[] {
    return this.group?.children.first(limit, standing) ?? [];
  }

  lastFailures(limit: number): TrackerNode[] {
    return this.group?.children.last(limit, 'failed') ?? [];
  }

  childStates(): StateCounts {
    return this.group ? { ...this.group.tally.states } : zeroPerState();
  }

  view(): TrackerView {
    const view = viewOf(this);
    const note = isEnded(this.state) ? '' : this.call?.note;
    if (note) view.detail = view.detail ? `${note}, ${view.detail}` : note;
    return Object.assign(view, this.#extras?.ending);
  }

  abortIfCancelled(): void {
    const canceller = this.#extras?.canceller;
    if (this.state !== 'cancelled' || !canceller || canceller.signal.aborted) return;
    canceller.abort(new DOMException(this.message ?? `${this.name || 'The work'} was cancelled`, 'AbortError'));
  }

  /** Comes before any change to what the ancestors sum up. */
  unsum(): void {
    for (let node: TrackerNode = this; node.isSummed; node = node.parent as TrackerNode) {
      node.parent?.group?.unsum(node);
    }
  }

  /** Follows every change of the value: keeps the rate current, and frames coming when the event loop is blocked. */
  pulse(): void {
    const { loop } = this;
    if (--loop.countdown <= 0) loop.poll();
    if (loop.polledAt >= this.nextSampleAt) this.sample(loop.polledAt);
  }

  sample(now: number): void {
    for (let node: TrackerNode | undefined = this; node; node = node.parent) {
      if (node.state !== 'running' || now < node.nextSampleAt) continue;
      node.nextSampleAt = now + SAMPLE_MS;
      node.meter?.sample(now - node.stopwatch, node.value);
    }
  }

  observe(observer: Observer): () => void {
    // Replaced, not changed, so that an observer may leave while being told.
    const { extras } = this;
    extras.observers = [...extras.observers, observer];
    return () => {
      extras.observers = extras.observers.filter((other) => other !== observer);
    };
  }

  notify(change: Change, subject: TrackerNode = this): void {
    beginChange();
    for (let node: TrackerNode | undefined = this; node; node = node.parent) node.tell(change, subject);
    endChange();
  }

  /** Tells only this node's own observers, at the end of the change under way. */
  tell(change: Change, subject: TrackerNode): void {
    const extras = this.#extras;
    if (extras) for (const observer of extras.observers) afterChange(observer, extras, subject, change);
  }
}
