import { EventFeed } from '../events/event-feed.ts';
import { eventLine, type ProgressEvent } from '../events/events.ts';
import { isBackedUp, type OutputStream } from '../terminal/capabilities.ts';
import type { Clock } from '../tracker/clock.ts';
import { frameLoopOf } from '../tracker/frame-loop.ts';
import type { Reporter } from './reporter.ts';

/** Prints what changed in each frame as events, one a line. `print` leads to `stream`. */
export function jsonReporter(
  print: (lines: string) => void,
  stream: OutputStream,
  clock: Clock | undefined,
  intervalMs: number,
): Reporter {
  const write = (events: ProgressEvent[]): void => print(events.map(eventLine).join(''));
  return new EventFeed(
    { write, isBehind: () => isBackedUp(stream) },
    { loop: frameLoopOf(clock), intervalMs, tellsSums: true },
  );
}
