import { eachFrom, type ReadonlyNode } from '../tracker/readonly-node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import {
  addKeptOutput,
  countedEvent,
  EVENTS_VERSION,
  type ProgressEvent,
  type RemoveEvent,
  type TrackerEvent,
  trackerEvent,
} from './events.ts';

/** Ids are unique wherever they meet: threads, processes and copies of gaugeline may share a stream or a channel. */
const ID_PREFIX = Math.random().toString(36).slice(2, 10);
let lastSerial = 0;

/** What the reader knows of a tracker. */
interface Told {
  serial: number;
  parent: ReadonlyNode | undefined;
  value: number;
  fraction: number | undefined;
  hasTotal: boolean;
  hasDetail: boolean;
  hasFields: boolean;
  /** The event that stands for its counted children. */
  counted: { serial: number; size: number } | undefined;
}

/** What has changed in one tree since its reader was last told. */
export class TreeChanges {
  readonly #root: ReadonlyNode;
  readonly #tellsSums: boolean;
  readonly #told = new WeakMap<ReadonlyNode, Told>();
  readonly #changed = new Set<ReadonlyNode>();
  /** The serial that each restarted tracker had before. */
  readonly #replaced = new Map<ReadonlyNode, number>();
  #removed: { serial: number; countedAs?: RemoveEvent['countedAs'] }[] = [];

  constructor(root: ReadonlyNode, tellsSums: boolean, formerSerial: number | undefined) {
    this.#root = root;
    this.#tellsSums = tellsSums;
    this.added(root);
    if (formerSerial !== undefined) this.#replaced.set(root, formerSerial);
  }

  get rootSerial(): number | undefined {
    return this.#told.get(this.#root)?.serial;
  }

  added(node: ReadonlyNode): void {
    eachFrom(node, (below) => this.#changed.add(below));
    // The reader would take it for the sum of its children.
    if (node !== this.#root && node.parent?.sumsChildren === false) this.#changed.add(node.parent);
  }

  changed(node: ReadonlyNode): void {
    this.#changed.add(node);
  }

  counted(node: ReadonlyNode): void {
    if (node.parent) this.#changed.add(node.parent);
    this.removed(node, node.state === 'skipped' ? 'skipped' : 'succeeded');
  }

  removed(node: ReadonlyNode, countedAs?: RemoveEvent['countedAs']): void {
    const told = this.#told.get(node);
    if (told) this.#removed.push({ serial: told.serial, countedAs });
    // Its total may have shrunk, and without children it has a value of its own again.
    if (told?.parent) this.#changed.add(told.parent);
    this.#forget(node);
  }

  /** In version 1 an ending is final. So the tracker comes again under a new id, and then the old id is removed. */
  restarted(node: ReadonlyNode): void {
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
    const events: ProgressEvent[] = this.#removed.map(({ serial, countedAs }) => removal(serial, time, countedAs));
    this.#removed = [];
    // `advance` tells nobody, so what is running is looked at.
    if (this.#told.has(this.#root)) eachFrom(this.#root, (node) => this.#noteProgress(node), 'running');

    const endings: { serial: number; event: TrackerEvent }[] = [];
    for (const node of this.#changed) {
      const isNew = !this.#told.has(node);
      const event = this.#eventOf(node, time);
      const replaced = this.#replaced.get(node);
      const first = replaced === undefined ? event : { ...event, replaces: idOf(replaced) };
      if (!node.group || !isEnded(node.state)) events.push(first);
      else {
        const { message: _message, ...unfinished } = first;
        if (isNew) events.push({ ...unfinished, state: isBelowPause(node) ? 'paused' : 'running' });
        endings.push({ serial: this.#toldOf(node).serial, event });
      }
      if (replaced !== undefined) events.push(removal(replaced, time));
      events.push(...this.#countedEvents(node, time));
    }
    this.#changed.clear();
    this.#replaced.clear();
    // A child's serial is always higher than its parent's.
    return events.concat(endings.sort((a, b) => b.serial - a.serial).map(({ event }) => event));
  }

  #forget(top: ReadonlyNode): void {
    eachFrom(top, (node) => {
      const replaced = this.#replaced.get(node);
      if (replaced !== undefined) this.#removed.push({ serial: replaced });
      this.#replaced.delete(node);
      this.#changed.delete(node);
      this.#told.delete(node);
    });
  }

  #noteProgress(node: ReadonlyNode): void {
    if (node.sumsChildren && !this.#tellsSums) return;
    const told = this.#told.get(node);
    if (told?.value !== node.value || told.fraction !== node.fraction) this.#changed.add(node);
  }

  #eventOf(node: ReadonlyNode, time: number): TrackerEvent {
    const view = node.view();
    const { value, fraction, total, detail, fields } = view;
    const before = this.#told.get(node);
    const serial = before?.serial ?? ++lastSerial;
    const parent = node === this.#root ? undefined : node.parent;
    const has = { hasTotal: total !== undefined, hasDetail: !!detail, hasFields: !!fields };
    this.#told.set(node, { serial, parent, value, fraction, counted: before?.counted, ...has });

    const event = trackerEvent(view, { id: idOf(serial), parent: parent && idOf(this.#toldOf(parent).serial), time });
    if (node.tail?.length && isEnded(node.state)) addKeptOutput(event, node.tail);
    if (before?.hasTotal && !has.hasTotal) event.total = null;
    if (before?.hasDetail && !has.hasDetail) event.detail = null;
    if (before?.hasFields && !has.hasFields) event.fields = null;
    return event;
  }

  /** A weight cannot change, so their event gets a new id when their number does. */
  #countedEvents(node: ReadonlyNode, time: number): ProgressEvent[] {
    if (!node.group?.counted) return [];
    const { counted, countedSize: size } = node.group;
    const told = this.#toldOf(node);
    const outdated = told.counted && told.counted.size !== size ? [removal(told.counted.serial, time)] : [];
    if (told.counted?.size !== size) told.counted = { serial: ++lastSerial, size };
    const event = countedEvent(counted, { id: idOf(told.counted.serial), parent: idOf(told.serial), time });
    // Or a failing parent would cancel it.
    if (isEnded(node.state) && event.value === size) event.state = 'succeeded';
    return [...outdated, event];
  }

  #toldOf(node: ReadonlyNode): Told {
    return this.#told.get(node) as Told;
  }
}

function removal(serial: number, time: number, countedAs?: RemoveEvent['countedAs']): RemoveEvent {
  return { gaugeline: EVENTS_VERSION, type: 'remove', time, id: idOf(serial), ...(countedAs && { countedAs }) };
}

function isBelowPause({ parent }: ReadonlyNode): boolean {
  return parent !== undefined && (parent.state === 'paused' || isBelowPause(parent));
}

function idOf(serial: number): string {
  return `${ID_PREFIX}-${serial}`;
}
