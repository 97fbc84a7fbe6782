// Keeps trackers on this side in step with the events of their senders.

import { quote, type TrackerChange, type Warn } from '../events/read-event.ts';
import {
  end,
  failUnfinished,
  keepOnlyCount,
  MAX_DEPTH,
  pause,
  renewMeter,
  setCounted,
  start,
  takeReport,
} from '../tracker/operations.ts';
import type { TaskOptions } from '../tracker/options.ts';
import { eachFrom, type ReadonlyNode } from '../tracker/readonly-node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { nodeOf, type Tracker, type TrackerSource } from '../tracker/tracker.ts';

const MAX_LEVELS = 100;
const MAX_TRACKERS = 250_000;

/** Where received roots go. */
export interface Host {
  /** How deep it is in a tree of its own. */
  depth: number;
  add(name: string, options: TaskOptions): Tracker;
}

export function hostOf(parent: TrackerSource): Host {
  let depth = 0;
  for (let node: ReadonlyNode | undefined = nodeOf(parent); node; node = node.parent) depth++;
  const tracker = 'toTracker' in parent ? parent.toTracker() : parent;
  return { depth, add: (name, options) => tracker.add(name, options) };
}

interface Entry {
  id: string;
  /** Absent if it was too deep, so that its later events and its children pass without more warnings. */
  tracker: Tracker | undefined;
  level: number;
  /** Whether the sender called it paused, as against its being paused with a parent. */
  isPaused: boolean;
  /** Whether the sender said that its value is not the sum of its children's. */
  hasOwnValue?: boolean;
  /** The sender's time at the last event that gave one, and the elapsed time then. */
  time: number | undefined;
  elapsedMs: number;
}

export class Mirror {
  readonly #host: Host;
  readonly #warn: Warn;
  readonly #onRootsChange: (hasUnfinished: boolean) => void;
  readonly #byId = new Map<string, Entry>();
  readonly #byNode = new WeakMap<ReadonlyNode, Entry>();
  readonly #unfinishedRoots = new Set<ReadonlyNode>();
  /** Their ids are known, so that a late event does not bring them back, until the room is needed. */
  readonly #finishedRoots = new Set<ReadonlyNode>();
  /** Why roots failed or were cancelled, by id. */
  readonly #failures = new Map<string, string>();
  #hasBeenFull = false;
  /** Whether any root has come. */
  hasBegun = false;

  constructor(host: Host, warn: Warn, onRootsChange: (hasUnfinished: boolean) => void) {
    this.#host = host;
    this.#warn = warn;
    this.#onRootsChange = onRootsChange;
  }

  get hasUnfinished(): boolean {
    return this.#unfinishedRoots.size > 0;
  }

  /** Why the first root that failed or was cancelled, and was not restarted, did so. */
  get failure(): string | undefined {
    return this.#failures.values().next().value;
  }

  change(change: TrackerChange): void {
    if (change.counts && change.parent !== undefined) {
      const parent = this.#byId.get(change.parent)?.tracker;
      if (parent) setCounted(nodeOf(parent), change.counts);
      return;
    }
    const known = this.#byId.get(change.id);
    const entry = known ?? this.#restart(change) ?? this.#create(change);
    const tracker = entry?.tracker;
    if (!entry || !tracker || isEnded(tracker.state)) return;

    const node = nodeOf(tracker);
    const { name, total, detail, unit, fields, output, message, state = known ? undefined : 'running' } = change;
    const elapsedMs = elapsedAt(change, entry, node);
    const wasWaiting = !known || node.state === 'pending';
    if (change.value !== undefined) entry.hasOwnValue = change.hasOwnValue ?? false;
    takeReport(node, { hasOwnValue: entry.hasOwnValue, elapsedMs, fields, output, keptOutput: change.keptOutput });
    const value = node.sumsChildren || change.value === node.value ? undefined : change.value;
    // `update` would start it.
    if (state === 'pending') takeReport(node, { value: value && Math.max(0, value) });
    tracker.update({ name, total, detail, unit, value: state === 'pending' ? undefined : value });

    if (state) entry.isPaused = state === 'paused';
    if (state === 'paused') pause(node);
    else if (state === 'running') this.#run(tracker);
    else if (state && isEnded(state)) end(node, state, message || undefined);
    takeReport(node, { elapsedMs });
    // Speed is measured from here, however long it ran before it was heard of.
    if (wasWaiting && (node.state === 'running' || node.state === 'paused')) renewMeter(node);
  }

  remove(id: string, countedAs?: 'succeeded' | 'skipped'): void {
    const tracker = this.#byId.get(id)?.tracker;
    this.#byId.delete(id);
    if (!tracker) return;
    const node = nodeOf(tracker);
    const isChild = !this.#unfinishedRoots.has(node) && !this.#finishedRoots.has(node);
    this.#forget(node);
    if (countedAs && isChild) {
      end(node, countedAs);
      keepOnlyCount(node);
    } else tracker.remove();
  }

  fail(reason: string): void {
    for (const root of [...this.#unfinishedRoots]) failUnfinished(root, reason);
  }

  cancel(): void {
    for (const root of [...this.#unfinishedRoots]) end(root, 'cancelled');
  }

  /** Gives the new id to the tracker that had the old one, which so keeps its place. */
  #restart({ id, replaces, total, detail, fields }: TrackerChange): Entry | undefined {
    const old = replaces === undefined ? undefined : this.#byId.get(replaces);
    const node = old?.tracker && nodeOf(old.tracker);
    // What this side has ended is not the sender's to reopen.
    if (!old || !node || (node.parent && isEnded(node.parent.state))) return undefined;
    const isEndedRoot = this.#finishedRoots.has(node);
    const entry: Entry = { ...old, id, isPaused: false, time: undefined, elapsedMs: 0 };
    this.#forget(node);
    this.#failures.delete(old.id);
    this.#byId.set(id, entry);
    this.#byNode.set(node, entry);
    old.tracker?.restart();
    // A first event leaves out what is unknown.
    old.tracker?.update({ total: total ?? null, detail: detail ?? null, fields: fields ?? null });
    if (isEndedRoot) this.#watchRoot(node);
    return entry;
  }

  #create({ id, parent: parentId, name = id, value, total, unit, weight }: TrackerChange): Entry | undefined {
    const parent = parentId === undefined ? undefined : this.#byId.get(parentId);
    if (!this.#makeRoom()) return undefined;
    if (parentId !== undefined && !parent) {
      this.#warn(
        'ERR_EVENT_INVALID',
        `the parent ${quote(parentId)} has had no event, so ${quote(name)} becomes a root`,
      );
    }
    const level = (parent?.level ?? 0) + 1;
    const entry: Entry = { id, tracker: undefined, level, isPaused: false, time: undefined, elapsedMs: 0 };
    this.#byId.set(id, entry);

    const levels = Math.min(MAX_LEVELS, MAX_DEPTH - this.#host.depth);
    if (level === levels + 1) {
      this.#warn('ERR_TREE_TOO_DEEP', `${quote(name)} is more than ${levels} levels deep, and is left out`);
    }
    if (level > levels || (parent?.tracker && isEnded(parent.tracker.state))) return entry;
    entry.tracker = (parent ? parent.tracker : this.#host)?.add(name, { value, total, unit, weight });
    if (!entry.tracker) return entry;
    const node = nodeOf(entry.tracker);
    this.#byNode.set(node, entry);
    if (!parent) this.#watchRoot(node);
    else if (node.parent) takeReport(node.parent, { hasOwnValue: parent.hasOwnValue ?? false });
    return entry;
  }

  #watchRoot(root: ReadonlyNode): void {
    this.hasBegun = true;
    this.#unfinishedRoots.add(root);
    this.#onRootsChange(true);
    const stop = root.observe((node) => {
      if (node !== root || !isEnded(root.state)) return;
      stop();
      this.#unfinishedRoots.delete(root);
      // One that the sender took away is no longer known, and has not failed.
      const entry = this.#byNode.get(root);
      if (entry) {
        this.#finishedRoots.add(root);
        if (root.state === 'failed' || root.state === 'cancelled')
          this.#failures.set(entry.id, root.message || root.state);
      }
      this.#onRootsChange(this.hasUnfinished);
    });
  }

  #makeRoom(): boolean {
    if (this.#byId.size >= MAX_TRACKERS) for (const root of this.#finishedRoots) this.#forget(root);
    if (this.#byId.size < MAX_TRACKERS) return true;
    if (!this.#hasBeenFull) {
      this.#warn('ERR_TOO_MANY_TRACKERS', `more than ${MAX_TRACKERS} trackers at once; further ones are left out`);
    }
    this.#hasBeenFull = true;
    return false;
  }

  #forget(top: ReadonlyNode): void {
    this.#finishedRoots.delete(top);
    eachFrom(top, (node) => {
      const entry = this.#byNode.get(node);
      this.#byNode.delete(node);
      if (entry) this.#byId.delete(entry.id);
    });
  }

  #run(tracker: Tracker): void {
    const node = nodeOf(tracker);
    start(node);
    if (node.state !== 'paused') return;
    tracker.resume();
    eachFrom(node, (below) => this.#byNode.get(below)?.isPaused && pause(below), 'running');
  }
}

/** The sender's elapsed time: as it gave it, or else from the times of its events. */
function elapsedAt({ elapsedMs, time }: TrackerChange, entry: Entry, node: ReadonlyNode): number | undefined {
  const ranMs = time === undefined || entry.time === undefined ? undefined : Math.max(0, time - entry.time);
  const elapsed =
    elapsedMs ?? (ranMs === undefined ? undefined : entry.elapsedMs + (node.state === 'running' ? ranMs : 0));
  if (time !== undefined) {
    entry.time = time;
    entry.elapsedMs = elapsed ?? node.elapsedMs;
  }
  return elapsed === undefined ? undefined : Math.min(Math.max(0, elapsed), Number.MAX_SAFE_INTEGER);
}
