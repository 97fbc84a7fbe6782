// Turns the changes to trees of trackers into events, a frame at a time.

import type { FrameLoop } from '../tracker/frame-loop.ts';
import type { TrackerNode } from '../tracker/node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import {
  cutLabel,
  cutOutput,
  EVENTS_VERSION,
  MAX_MESSAGE_LENGTH,
  type ProgressEvent,
  type TrackerEvent,
} from './events.ts';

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

/** Ids are unique wherever they meet: threads, processes and copies of gaugeline may share a stream or a channel. */
const ID_PREFIX = Math.random().toString(36).slice(2, 10);
let lastSerial = 0;

/** However many changes a frame saw, it gives one event for each tracker that changed. */
export class EventFeed {
  readonly #sink: EventSink;
  readonly #settings: FeedSettings;
  readonly #trees = new Set<TreeChanges>();
  #stopFrames: (() => void) | undefined;
  #earlyFrames = 0;

  constructor(sink: EventSink, settings: FeedSettings) {
    this.#sink = sink;
    this.#settings = settings;
  }

  /** Follows a root until the returned function is called, which tells its last state or that it was taken away. */
  follow(root: TrackerNode): (hasEnded: boolean) => void {
    const { loop, intervalMs, tellsSums } = this.#settings;
    const tree = new TreeChanges(root, tellsSums);
    const stopObserving = root.observe((node, change) => {
      if (change === 'add') tree.added(node);
      else if (change === 'remove') tree.removed(node);
      else tree.changed(node);
      if (change === 'run' && this.#earlyFrames++ < EARLY_FRAMES && !this.#sink.isBehind()) this.#write([tree]);
    });
    this.#stopFrames ??= loop.every(intervalMs, this.#onFrame, true);
    this.#trees.add(tree);
    this.#write([tree]);

    return (hasEnded) => {
      if (!this.#trees.delete(tree)) return;
      stopObserving();
      if (this.#trees.size === 0) {
        this.#stopFrames?.();
        this.#stopFrames = undefined;
      }
      if (!hasEnded) tree.removed(root);
      this.#write([tree]);
    };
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

/** What the reader knows of a tracker. */
interface Told {
  serial: number;
  parent: TrackerNode | undefined;
  value: number;
  fraction: number | undefined;
  hasTotal: boolean;
  hasDetail: boolean;
}

class TreeChanges {
  readonly #root: TrackerNode;
  readonly #tellsSums: boolean;
  readonly #told = new WeakMap<TrackerNode, Told>();
  readonly #changed = new Set<TrackerNode>();
  #removed: number[] = [];

  constructor(root: TrackerNode, tellsSums: boolean) {
    this.#root = root;
    this.#tellsSums = tellsSums;
    this.added(root);
  }

  added(node: TrackerNode): void {
    eachFrom(node, (below) => this.#changed.add(below));
  }

  changed(node: TrackerNode): void {
    this.#changed.add(node);
  }

  removed(node: TrackerNode): void {
    const told = this.#told.get(node);
    if (told) this.#removed.push(told.serial);
    // Its total may have shrunk, and without children it has a value of its own again.
    if (told?.parent) this.#changed.add(told.parent);
    eachFrom(node, (gone) => {
      this.#changed.delete(gone);
      this.#told.delete(gone);
    });
  }

  /** The events since the last call. A parent is known before its children, and ends after them. */
  take(): ProgressEvent[] {
    const time = Math.round(this.#root.loop.clock.now());
    const events = this.#removed.map(
      (serial): ProgressEvent => ({ gaugeline: EVENTS_VERSION, type: 'remove', time, id: idOf(serial) }),
    );
    this.#removed = [];
    // `advance` tells nobody, so what is running is looked at.
    if (this.#told.has(this.#root)) eachFrom(this.#root, (node) => this.#noteProgress(node), 'running');

    const endings: { serial: number; event: TrackerEvent }[] = [];
    for (const node of this.#changed) {
      const isNew = !this.#told.has(node);
      const event = this.#eventOf(node, time);
      if (node.childCount === 0 || !isEnded(node.state)) {
        events.push(event);
        continue;
      }
      const { message: _message, ...unfinished } = event;
      if (isNew) events.push({ ...unfinished, state: isBelowPause(node) ? 'paused' : 'running' });
      endings.push({ serial: (this.#told.get(node) as Told).serial, event });
    }
    this.#changed.clear();
    // A child's serial is always higher than its parent's.
    return events.concat(endings.sort((a, b) => b.serial - a.serial).map(({ event }) => event));
  }

  #noteProgress(node: TrackerNode): void {
    if (node.childCount > 0 && !this.#tellsSums) return;
    const told = this.#told.get(node);
    if (told?.value !== node.value || told.fraction !== node.fraction) this.#changed.add(node);
  }

  #eventOf(node: TrackerNode, time: number): TrackerEvent {
    const { segments: _segments, ...view } = node.view();
    const { value, fraction, total, unit, detail, message, output } = view;
    const before = this.#told.get(node);
    const serial = before?.serial ?? ++lastSerial;
    const parent = node === this.#root ? undefined : node.parent;
    this.#told.set(node, { serial, parent, value, fraction, hasTotal: total !== undefined, hasDetail: !!detail });

    const place = parent ? { parent: idOf((this.#told.get(parent) as Told).serial) } : {};
    const event: TrackerEvent = {
      gaugeline: EVENTS_VERSION,
      type: 'tracker',
      time,
      id: idOf(serial),
      ...place,
      ...view,
    };
    event.name = cutLabel(view.name);
    event.elapsedMs = Math.round(view.elapsedMs);
    if (unit) event.unit = cutLabel(unit);
    if (message) event.message = message.slice(0, MAX_MESSAGE_LENGTH);
    if (output) event.output = cutOutput(output);
    if (detail) event.detail = cutLabel(detail);
    else if (before?.hasDetail) event.detail = null;
    if (total === undefined && before?.hasTotal) event.total = null;
    return event;
  }
}

function isBelowPause({ parent }: TrackerNode): boolean {
  return parent !== undefined && (parent.state === 'paused' || isBelowPause(parent));
}

function idOf(serial: number): string {
  return `${ID_PREFIX}-${serial}`;
}

/** Visits a node and then those below it: all, or the running ones. */
export function eachFrom(node: TrackerNode, visit: (node: TrackerNode) => void, standing?: 'running'): void {
  visit(node);
  for (const child of node.firstChildren(Infinity, standing)) eachFrom(child, visit, standing);
}
