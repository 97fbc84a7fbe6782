// Listeners hear of a change only once the whole tree has made it, and one that throws stops no other.
import { RELEASE } from './release.ts';
import { sharedBetweenCopies } from './shared.ts';

const queue = sharedBetweenCopies(`notices@${RELEASE}`, () => ({ depth: 0, next: 0, calls: [] as (() => void)[] }));

/** Has `call` made when the change under way is whole. */
export function afterChange(call: () => void): void {
  queue.calls.push(call);
}

/** Makes a change, and then tells of it. The first error of a listener is thrown once all have been told. */
export function asOneChange(change: () => void): void {
  queue.depth++;
  try {
    change();
  } finally {
    if (--queue.depth === 0 && queue.calls.length > 0) deliver();
  }
}

/** A listener that makes a change of its own comes back here, and so keeps the order. */
function deliver(): void {
  const errors: unknown[] = [];
  while (queue.next < queue.calls.length) {
    try {
      queue.calls[queue.next++]?.();
    } catch (error) {
      errors.push(error);
    }
  }
  queue.calls.length = queue.next = 0;
  if (errors.length > 0) throw errors[0];
}
