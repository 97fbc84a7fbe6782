import { eachFrom, type TrackerNode } from '../tracker/node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import {
  cutFields,
  cutLabel,
  cutOutput,
  EVENTS_VERSION,
  MAX_MESSAGE_LENGTH,
  type ProgressEvent,
  type TrackerEvent,
} from './events.ts';

/** Ids are unique wherever they meet: threads, processes and copies of gaugeline may share a stream or a channel. */
const ID_PREFIX = Math.random().toString(36).slice(2, 10);
let lastSerial = 0;

/** What the reader knows of a tracker. */
interface Told {
  serial: number;
  parent: TrackerNode | undefined;
  value: number;
  fraction: number | undefined;
  hasTotal: boolean;
  hasDetail: boolean;
  hasFields: boolean;
}

/** What has changed in one tree since its reader was last told. */
export class TreeChanges {
  readonly #root: TrackerNode;
  readonly #tellsSums: boolean;
  readonly #told = new WeakMap<TrackerNode, Told>();
  readonly #changed = new Set<TrackerNode>();
  /** The serial that each restarted tracker had before. */
  readonly #replaced = new Map<TrackerNode, number>();
  #removed: number[] = [];

  constructor(root: TrackerNode, tellsSums: boolean, formerSerial: number | undefined) {
    this.#root = root;
    this.#tellsSums = tellsSums;
    this.added(root);
    if (formerSerial !== undefined) this.#replaced.set(root, formerSerial);
  }

  get rootSerial(): number | undefined {
    return this.#told.get(this.#root)?.serial;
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
    this.#forget(node);
  }

  /** In version 1 an ending is final. So the tracker comes again under a new id, and then the old id is removed. */
  restarted(node: TrackerNode): void {
    const told = this.#told.get(node);
    // One that the reader has yet to hear of keeps its turn among its siblings.
    if (!told) return;
    this.#forget(node);
    this.#replaced.set(node, told.serial);
    this.added(node);
  }

  /** The events since the last call. A parent is known before its children, and ends after them. */
  take(): ProgressEvent[] {
    const time = Math.round(this.#root.loop.clock.now());
    const removal = (serial: number): ProgressEvent => ({
      gaugeline: EVENTS_VERSION,
      type: 'remove',
      time,
      id: idOf(serial),
    });
    const events = this.#removed.map(removal);
    this.#removed = [];
    // `advance` tells nobody, so what is running is looked at.
    if (this.#told.has(this.#root)) eachFrom(this.#root, (node) => this.#noteProgress(node), 'running');

    const endings: { serial: number; event: TrackerEvent }[] = [];
    for (const node of this.#changed) {
      const isNew = !this.#told.has(node);
      const event = this.#eventOf(node, time);
      const replaced = this.#replaced.get(node);
      const first = replaced === undefined ? event : { ...event, replaces: idOf(replaced) };
      if (node.childCount === 0 || !isEnded(node.state)) events.push(first);
      else {
        const { message: _message, ...unfinished } = first;
        if (isNew) events.push({ ...unfinished, state: isBelowPause(node) ? 'paused' : 'running' });
        endings.push({ serial: (this.#told.get(node) as Told).serial, event });
      }
      if (replaced !== undefined) events.push(removal(replaced));
    }
    this.#changed.clear();
    this.#replaced.clear();
    // A child's serial is always higher than its parent's.
    return events.concat(endings.sort((a, b) => b.serial - a.serial).map(({ event }) => event));
  }

  #forget(top: TrackerNode): void {
    eachFrom(top, (node) => {
      const replaced = this.#replaced.get(node);
      if (replaced !== undefined) this.#removed.push(replaced);
      this.#replaced.delete(node);
      this.#changed.delete(node);
      this.#told.delete(node);
    });
  }

  #noteProgress(node: TrackerNode): void {
    if (node.childCount > 0 && !this.#tellsSums) return;
    const told = this.#told.get(node);
    if (told?.value !== node.value || told.fraction !== node.fraction) this.#changed.add(node);
  }

  #eventOf(node: TrackerNode, time: number): TrackerEvent {
    const { segments: _segments, ...view } = node.view();
    const { value, fraction, total, unit, detail, fields, message, output } = view;
    const before = this.#told.get(node);
    const serial = before?.serial ?? ++lastSerial;
    const parent = node === this.#root ? undefined : node.parent;
    this.#told.set(node, {
      serial,
      parent,
      value,
      fraction,
      hasTotal: total !== undefined,
      hasDetail: !!detail,
      hasFields: !!fields,
    });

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
    if (fields) event.fields = cutFields(fields);
    else if (before?.hasFields) event.fields = null;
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
