import { EventEmitter } from 'node:events';
import { toFinite, toSize, toText } from '../../tracker/inputs.ts';
import type { ReadonlyNode } from '../../tracker/readonly-node.ts';
import { Tracker as ModelTracker, nodeOf } from '../../tracker/tracker.ts';
import { type EmitsChange, markDone, nextId, setCounts } from './unit.ts';

/** Counts work towards a total. */
export class Tracker extends EventEmitter {
  declare on: EmitsChange<this>;
  declare once: EmitsChange<this>;
  declare addListener: EmitsChange<this>;
  id: number = nextId();
  name: string | undefined;
  readonly #model: ModelTracker;
  readonly #node: ReadonlyNode;
  #done = 0;
  #todo: number;
  /** Finished with nothing to do, which reads as 1 of 1 until there is something. */
  #isEmptyAndDone = false;

  constructor(name?: string, todo?: number) {
    super();
    this.name = name;
    Object.defineProperties(this, COUNTS);
    this.#todo = toSize(todo) ?? 0;
    this.#model = new ModelTracker(toText(name), { total: this.#todo || undefined });
    this.#node = nodeOf(this.#model);
  }

  get workDone(): number {
    return this.#isEmptyAndDone ? 1 : this.#done;
  }

  set workDone(work: number) {
    this.#count(toSize(work) ?? this.#done, this.#todo);
  }

  get workTodo(): number {
    return this.#isEmptyAndDone ? 1 : this.#todo;
  }

  set workTodo(work: number) {
    this.#count(this.#done, toSize(work) ?? this.#todo);
  }

  /** 0 to 1. It is 0 while there is nothing to do. */
  completed(): number {
    return this.workTodo === 0 ? 0 : Math.min(1, this.workDone / this.workTodo);
  }

  /** Adds to the work to do, also after `finish`. */
  addWork(work: number): void {
    this.#count(this.#done, this.#todo + (toFinite(work) ?? 0));
    this.#announce();
  }

  /** Adds to the work done, up to the total if there is one yet. */
  completeWork(work: number): void {
    const limit = this.#todo === 0 && !this.#isEmptyAndDone ? Infinity : Math.max(this.#todo, this.#done);
    this.#count(Math.min(limit, this.#done + (toFinite(work) ?? 0)), this.#todo);
    this.#announce();
  }

  /** Counts all the work as done. */
  finish(): void {
    const all = this.#todo || this.#done;
    this.#count(all, all);
    this.#isEmptyAndDone = all === 0;
    markDone(this.#node);
    this.#announce();
  }

  /** The gaugeline tracker behind this one, for showing it. */
  toTracker(): ModelTracker {
    return this.#model;
  }

  #count(done: number, todo: number): void {
    if (!Number.isFinite(done + todo)) return;
    this.#done = Math.max(0, done);
    this.#todo = Math.max(0, todo);
    if (this.#todo > 0) this.#isEmptyAndDone = false;
    setCounts(this.#node, this.name, this.#done, this.#todo);
  }

  #announce(): void {
    this.emit('change', this.name, this.completed(), this);
  }
}

/** The original has these as fields, which spreads and JSON copy. So each tracker has the accessors as its own. */
const COUNTS: PropertyDescriptorMap = Object.fromEntries(
  ['workDone', 'workTodo'].map((name) => [
    name,
    { ...Object.getOwnPropertyDescriptor(Tracker.prototype, name), enumerable: true },
  ]),
);
