import type { EventEmitter } from 'node:events';
import { end, move, setTotal, start } from '../../tracker/changes.ts';
import { toText } from '../../tracker/inputs.ts';
import type { TrackerNode } from '../../tracker/node.ts';
import { isEnded } from '../../tracker/snapshot.ts';

/** Whatever a group can hold: one of the three classes, or any emitter of `change` events with these members. */
export interface Unit extends Pick<EventEmitter, 'on' | 'emit'> {
  id: number;
  name?: string | undefined;
  completed(): number;
  finish(): void;
}

/** Gets the name of what changed, a ratio from 0 to 1, and the unit that the ratio is of. */
export type ChangeListener = (name: string, completed: number, unit: Unit) => void;

/** The typed `change` event, to merge into a class. */
export interface EmitsChange<Self> {
  (event: 'change', listener: ChangeListener): Self;
  (event: string | symbol, listener: Parameters<EventEmitter['on']>[1]): Self;
}

let lastId = 0;

export function nextId(): number {
  return ++lastId;
}

/** Brings a leaf of the model up to date. A total of 0 is one that is not known yet. */
export function setCounts(node: TrackerNode, name: unknown, done: number, todo: number): void {
  if (done < todo) reopen(node);
  if (isEnded(node.state)) return;
  node.name = toText(name);
  setTotal(node, todo || undefined);
  if (done !== node.ownValue) move(node, done, false);
  node.notify('update');
  node.pulse();
}

export function markDone(node: TrackerNode): void {
  if (node.state !== 'succeeded') reopen(node);
  end(node, 'succeeded');
}

/** Takes back the ending of a node and of those above it. The model has no such step: there an ending is final. */
export function reopen(node: TrackerNode): void {
  if (!isEnded(node.state)) return;
  if (node.parent) reopen(node.parent);
  node.uncount();
  node.state = 'pending';
  start(node);
}
