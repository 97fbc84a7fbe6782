import { EventFeed, type EventSink } from '../events/event-feed.ts';
import { eventLine } from '../events/events.ts';
import { isBackedUp, type OutputStream } from '../terminal/capabilities.ts';
import { regionOf } from '../terminal/region.ts';
import type { Clock } from '../tracker/clock.ts';
import { frameLoopOf } from '../tracker/frame-loop.ts';
import type { Reporter } from './reporter.ts';

/** Prints what changed in each frame as events, one a line. */
export function jsonReporter(stream: OutputStream, clock: Clock | undefined, intervalMs: number): Reporter {
  const sink: EventSink = {
    write: (events) => regionOf(stream).print(stream, events.map(eventLine).join('')),
    isBehind: () => isBackedUp(stream),
  };
  return new EventFeed(sink, { loop: frameLoopOf(clock), intervalMs, tellsSums: true });
}
