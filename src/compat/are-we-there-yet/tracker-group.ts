import { EventEmitter } from 'node:events';
import { codedError, invalidOption } from '../../text/errors.ts';
import { toSize, toText } from '../../tracker/inputs.ts';
import { adopt } from '../../tracker/operations.ts';
import type { ReadonlyNode } from '../../tracker/readonly-node.ts';
import { Tracker as ModelTracker, nodeOf, type TrackerSource } from '../../tracker/tracker.ts';
import { Tracker } from './tracker.ts';
import { TrackerStream } from './tracker-stream.ts';
import { type EmitsChange, markDone, nextId, setCounts, type Unit } from './unit.ts';

/** The weighted mean of the units that it holds. */
export class TrackerGroup extends EventEmitter {
  declare on: EmitsChange<this>;
  declare once: EmitsChange<this>;
  declare addListener: EmitsChange<this>;
  id: number = nextId();
  name: string | undefined;
  parentGroup: TrackerGroup | null = null;
  trackers: Unit[] = [];
  /** The ratio of each unit, by its id. */
  completion: Record<number, number> = {};
  /** The weight of each unit, by its id. */
  weight: Record<number, number> = {};
  totalWeight = 0;
  /** From `finish` until more work turns up. */
  finished = false;
  readonly #model: ModelTracker;
  readonly #node: ReadonlyNode;
  readonly #holders: TrackerGroup[] = [];
  #isFinishing = false;

  constructor(name?: string) {
    super();
    this.name = name;
    this.#model = new ModelTracker(toText(name));
    this.#node = nodeOf(this.#model);
  }

  /** Adds a unit and returns it. A weight of 0, or none, is 1. */
  addUnit<Added extends Unit>(unit: Added, weight?: number): Added {
    if (typeof unit?.completed !== 'function' || typeof unit.on !== 'function') {
      throw invalidOption('unit', unit, 'a Tracker, TrackerStream or TrackerGroup');
    }
    if (unit instanceof TrackerGroup && this.#isWithin(unit)) {
      const message = `The group "${unit.name}" cannot be added to "${this.nameInTree()}", which it already holds.`;
      throw codedError('ERR_TRACKER_CYCLE', message);
    }
    const ratio = unit.completed();
    const own = ownNodeOf(unit);
    const node = own ?? nodeOf(new ModelTracker());
    if (!own) mirror(node, unit, ratio);
    adopt(this.#node, node, Math.min(toSize(weight) || 1, Number.MAX_SAFE_INTEGER));

    if (unit instanceof TrackerGroup) {
      unit.parentGroup = this;
      unit.#holders.push(this);
    }
    this.trackers.push(unit);
    this.weight[unit.id] = node.weight;
    this.totalWeight += node.weight;
    this.completion[unit.id] = ratio;
    unit.on('change', (name: string | undefined) => {
      const completed = unit.completed();
      this.completion[unit.id] = completed;
      if (!own) mirror(node, unit, completed);
      if (this.#speaks()) this.emit('change', name || this.name, this.completed(), this);
    });
    if (this.#speaks()) this.emit('change', unit.name, ratio, unit);
    return unit;
  }

  newItem(name?: string, todo?: number, weight?: number): Tracker {
    return this.addUnit(new Tracker(name, todo), weight);
  }

  newStream(name?: string, todo?: number, weight?: number): TrackerStream {
    return this.addUnit(new TrackerStream(name, todo), weight);
  }

  newGroup(name?: string, weight?: number): TrackerGroup {
    return this.addUnit(new TrackerGroup(name), weight);
  }

  /** 0 to 1. It is 0 while the group is empty. */
  completed(): number {
    return this.#node.fraction ?? 0;
  }

  /** Finishes every unit, with one `change` event for all. */
  finish(): void {
    this.finished = true;
    this.#isFinishing = true;
    try {
      for (const unit of this.trackers) unit.finish();
    } finally {
      this.#isFinishing = false;
    }
    markDone(this.#node);
    this.emit('change', this.name, 1, this);
  }

  /** The names from the top of the tree down to this group, joined by slashes. */
  nameInTree(): string {
    return (this.parentGroup ? `${this.parentGroup.nameInTree()}/` : '') + (this.name ?? '');
  }

  /** The tree as text, one unit and its ratio to a line. */
  debug(depth = 0): string {
    const indent = ' '.repeat(depth);
    const lines = this.trackers.map((unit) =>
      unit instanceof TrackerGroup ? unit.debug(depth + 1) : `${indent} ${unit.name}: ${unit.completed()}\n`,
    );
    return `${indent}${this.name || 'top'}: ${this.completed()}\n${lines.join('')}`;
  }

  /** The gaugeline tracker behind this one, for showing it. */
  toTracker(): ModelTracker {
    return this.#model;
  }

  /** A finished group is silent, until it is no longer complete. */
  #speaks(): boolean {
    if (this.finished && !this.#isFinishing && this.completed() < 1) this.finished = false;
    return !this.finished;
  }

  #isWithin(group: TrackerGroup): boolean {
    return this === group || this.#holders.some((holder) => holder.#isWithin(group));
  }
}

const OWN_RATIOS: readonly unknown[] = [Tracker, TrackerStream, TrackerGroup].map((kind) => kind.prototype.completed);

/** The node of a unit, unless another group has it already or the unit works out its ratio in its own way. */
function ownNodeOf(unit: Unit): ReadonlyNode | undefined {
  const node = OWN_RATIOS.includes(unit.completed) ? nodeOf(unit as Unit & TrackerSource) : undefined;
  return node?.parent ? undefined : node;
}

/** Keeps a leaf in step with such a unit. */
function mirror(node: ReadonlyNode, unit: Unit, completed: number): void {
  const percent = 100 * Math.min(1, toSize(completed) ?? 0);
  setCounts(node, unit.name, percent, 100);
  if (percent === 100) markDone(node);
}
