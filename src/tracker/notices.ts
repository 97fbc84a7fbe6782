// Listeners hear of a change only once the whole tree has made it, and one that throws stops no other.
import type { Change, Observer, ReadonlyNode } from './readonly-node.ts';
import { RELEASE } from './release.ts';
import { sharedBetweenCopies } from './shared.ts';

/** An observer that has left these by its turn is not told. */
interface Audience {
  readonly observers: readonly Observer[];
}

interface Notice {
  call: Observer | undefined;
  audience: Audience | undefined;
  subject: ReadonlyNode | undefined;
  change: Change | undefined;
}

// The notices are reused, because making them, or closures in their place, would cost more than the rest of an update.
const queue = sharedBetweenCopies(`notices@${RELEASE}`, () => ({ depth: 0, next: 0, end: 0, notices: [] as Notice[] }));

/** Has `call` made when the change under way is whole. */
export function afterChange(call: () => void): void;
export function afterChange(call: Observer, audience: Audience, subject: ReadonlyNode, change: Change): void;
export function afterChange(call: Observer, audience?: Audience, subject?: ReadonlyNode, change?: Change): void {
  if (queue.end === queue.notices.length) queue.notices.push({ call, audience, subject, change });
  const notice = queue.notices[queue.end++] as Notice;
  notice.call = call;
  notice.audience = audience;
  notice.subject = subject;
  notice.change = change;
}

/** Makes a change, and then tells of it. The first error of a listener is thrown once all have been told. */
export function asOneChange(change: () => void): void {
  beginChange();
  try {
    change();
  } finally {
    endChange();
  }
}

/** With `endChange`, for a path so hot that it cannot afford the closure of `asOneChange`. */
export function beginChange(): void {
  queue.depth++;
}

/** A listener that makes a change of its own comes back here, and so keeps the order. */
export function endChange(): void {
  if (--queue.depth > 0) return;
  let thrown: { error: unknown } | undefined;
  while (queue.next < queue.end) {
    const notice = queue.notices[queue.next++] as Notice;
    const { call, audience, subject, change } = notice;
    notice.call = notice.audience = notice.subject = undefined;
    try {
      if (call && (!audience || audience.observers.includes(call))) call(subject as ReadonlyNode, change as Change);
    } catch (error) {
      thrown ??= { error };
    }
  }
  // One change to a large tree must not leave its notices behind for good.
  if (queue.end > 1000) queue.notices = [];
  queue.end = queue.next = 0;
  if (thrown) throw thrown.error;
}
