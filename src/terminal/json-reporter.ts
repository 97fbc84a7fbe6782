import type { Clock } from '../model/clock.ts';
import { EventFeed, type EventSink } from '../model/event-feed.ts';
import { eventLine } from '../model/events.ts';
import { frameLoopOf } from '../model/frame-loop.ts';
import { isBackedUp, type OutputStream } from './capabilities.ts';
import { regionOf } from './region.ts';
import type { Reporter } from './reporter.ts';

/** Prints what changed in each frame as events, one a line. */
export function jsonReporter(stream: OutputStream, clock: Clock | undefined, intervalMs: number): Reporter {
  const sink: EventSink = {
    write: (events) => regionOf(stream).print(stream, events.map(eventLine).join('')),
    isBehind: () => isBackedUp(stream),
  };
  return new EventFeed(sink, { loop: frameLoopOf(clock), intervalMs, tellsSums: true });
}
