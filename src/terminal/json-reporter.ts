import type { Clock } from '../model/clock.ts';
import { EventFeed, eventLine } from '../model/events.ts';
import { frameLoopOf } from '../model/frame-loop.ts';
import type { OutputStream } from './capabilities.ts';
import { regionOf } from './region.ts';
import type { Reporter } from './reporter.ts';
import { sharedBetweenCopies } from './shared.ts';

/** Prints what changed in each frame as events, one a line. */
export function jsonReporter(stream: OutputStream, clock: Clock | undefined, intervalMs: number): Reporter {
  // Ids are unique on a stream, whichever display or copy writes to it.
  const lastIds = sharedBetweenCopies('eventIds.v1', () => new WeakMap<OutputStream, number>());
  const nextId = (): number => {
    const id = (lastIds.get(stream) ?? 0) + 1;
    lastIds.set(stream, id);
    return id;
  };
  const feeds = new Set<EventFeed>();
  let stopFrames: (() => void) | undefined;

  const print = (from: Iterable<EventFeed>): void => {
    const lines = [...from].flatMap((feed) => feed.take().map(eventLine)).join('');
    if (lines !== '') regionOf(stream).print(stream, lines);
  };

  return {
    follow(root) {
      const feed = new EventFeed(root, nextId);
      if (feeds.size === 0)
        stopFrames = frameLoopOf(clock).every(intervalMs, () => stream.writableNeedDrain || print(feeds), true);
      feeds.add(feed);
      print([feed]);
      return (hasEnded) => {
        feed.stop();
        feeds.delete(feed);
        if (feeds.size === 0) stopFrames?.();
        if (!hasEnded) feed.forget(root);
        print([feed]);
      };
    },
  };
}
