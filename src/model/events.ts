// The events of the `json` mode, which are also the relay's messages. docs/events.md is their contract.
import type { LogRecord } from './log-record.ts';
import type { TrackerNode } from './node.ts';
import { isEnded, type TrackerView } from './snapshot.ts';

export const EVENTS_VERSION = 1;

interface Envelope {
  v: typeof EVENTS_VERSION;
  /** Milliseconds since the Unix epoch. */
  time: number;
}

/** The whole state of one tracker: its first event creates it, and each later one replaces what was known. */
export interface TrackerEvent extends Envelope, Omit<TrackerView, 'segments'> {
  type: 'tracker';
  id: number;
  /** Absent on a root. */
  parent?: number;
}

export interface RemoveEvent extends Envelope {
  type: 'remove';
  id: number;
}

export interface LogEvent extends Envelope, Pick<LogRecord, 'level' | 'message' | 'prefix' | 'label' | 'heading'> {
  type: 'log';
}

export type ProgressEvent = TrackerEvent | RemoveEvent | LogEvent;

export function logEvent({ level, prefix, label, heading, message }: LogRecord, time: number): LogEvent {
  return { v: EVENTS_VERSION, type: 'log', time: Math.round(time), level, prefix, label, heading, message };
}

/** One line of JSON. What a terminal would act on is escaped, also where JSON allows it raw. */
export function eventLine(event: ProgressEvent): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(event).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escaped)}\n`;
}

/** Collects the changes to one tree. However many there were, `take` gives one event for each tracker that changed. */
export class EventFeed {
  readonly stop: () => void;
  readonly #root: TrackerNode;
  readonly #nextId: () => number;
  readonly #told = new WeakMap<TrackerNode, { id: number; value: number }>();
  readonly #changed = new Set<TrackerNode>();
  #removed: number[] = [];

  constructor(root: TrackerNode, nextId: () => number) {
    this.#root = root;
    this.#nextId = nextId;
    this.#eachBelow(root, (node) => this.#changed.add(node));
    this.stop = root.observe((node, change) => {
      if (change === 'add') this.#eachBelow(node, (added) => this.#changed.add(added));
      else if (change === 'remove') this.forget(node);
      else this.#changed.add(node);
    });
  }

  /** Reports a tracker as removed. */
  forget(node: TrackerNode): void {
    const id = this.#told.get(node)?.id;
    if (id !== undefined) this.#removed.push(id);
    this.#eachBelow(node, (gone) => {
      this.#changed.delete(gone);
      this.#told.delete(gone);
    });
  }

  /** The events since the last call. A parent is known before its children, and ends after them. */
  take(): ProgressEvent[] {
    const time = Math.round(this.#root.loop.clock.now());
    const events: ProgressEvent[] = this.#removed.map((id) => ({ v: EVENTS_VERSION, type: 'remove', time, id }));
    this.#removed = [];
    // `advance` tells nobody, so what is running is looked at.
    if (this.#told.has(this.#root)) this.#eachBelow(this.#root, (node) => this.#noteValue(node), 'running');

    const endings: TrackerEvent[] = [];
    for (const node of this.#changed) {
      const isNew = !this.#told.has(node);
      const event = this.#eventOf(node, time);
      const endsGroup = node.childCount > 0 && isEnded(node.state);
      if (endsGroup && isNew) events.push({ ...event, state: 'running', message: undefined });
      (endsGroup ? endings : events).push(event);
    }
    this.#changed.clear();
    // A child's id is always higher than its parent's.
    return events.concat(endings.sort((a, b) => b.id - a.id));
  }

  #noteValue(node: TrackerNode): void {
    if (this.#told.get(node)?.value !== node.value) this.#changed.add(node);
  }

  #eventOf(node: TrackerNode, time: number): TrackerEvent {
    const { segments: _segments, ...view } = node.view();
    const id = this.#told.get(node)?.id ?? this.#nextId();
    this.#told.set(node, { id, value: view.value });
    const parent = node === this.#root ? undefined : this.#told.get(node.parent as TrackerNode)?.id;
    return { v: EVENTS_VERSION, type: 'tracker', time, id, parent, ...view, elapsedMs: Math.round(view.elapsedMs) };
  }

  #eachBelow(node: TrackerNode, visit: (node: TrackerNode) => void, standing?: 'running'): void {
    visit(node);
    for (const child of node.firstChildren(Infinity, standing)) this.#eachBelow(child, visit, standing);
  }
}
