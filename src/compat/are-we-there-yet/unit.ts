import type { EventEmitter } from 'node:events';
import { toText } from '../../tracker/inputs.ts';
import { end, setWork, takeBackEnding } from '../../tracker/operations.ts';
import type { ReadonlyNode } from '../../tracker/readonly-node.ts';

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
export function setCounts(node: ReadonlyNode, name: unknown, done: number, todo: number): void {
  if (done < todo) takeBackEnding(node);
  setWork(node, toText(name), done, todo || undefined);
}

export function markDone(node: ReadonlyNode): void {
  if (node.state !== 'succeeded') takeBackEnding(node);
  end(node, 'succeeded');
}
