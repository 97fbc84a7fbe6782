// Listeners hear of a change only once the whole tree has made it, and one that throws stops no other.
import { RELEASE } from './release.ts';
import { sharedBetweenCopies } from './shared.ts';

// The list is reused, because emptying an array would cost more than all the rest of an update.
const queue = sharedBetweenCopies(`notices@${RELEASE}`, () => ({
  depth: 0,
  next: 0,
  end: 0,
  calls: [] as ((() => void) | undefined)[],
}));

/** Has `call` made when the change under way is whole. */
export function afterChange(call: () => void): void {
  queue.calls[queue.end++] = call;
}

/** Makes a change, and then tells of it. The first error of a listener is thrown once all have been told. */
export function asOneChange(change: () => void): void {
  queue.depth++;
  try {
    change();
  } finally {
    if (--queue.depth === 0) deliver();
  }
}

/** A listener that makes a change of its own comes back here, and so keeps the order. */
function deliver(): void {
  let thrown: { error: unknown } | undefined;
  while (queue.next < queue.end) {
    const call = queue.calls[queue.next];
    queue.calls[queue.next++] = undefined;
    try {
      call?.();
    } catch (error) {
      thrown ??= { error };
    }
  }
  queue.end = queue.next = 0;
  if (thrown) throw thrown.error;
}
