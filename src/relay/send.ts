import { show } from '../display/root-owner.ts';
import { EventFeed } from '../events/event-feed.ts';
import { logEvent, splitLog } from '../events/events.ts';
import { type AnyLogger, insideOf } from '../log/logger.ts';
import type { SharedLog } from '../log/shared-log.ts';
import { checkOptionNames } from '../text/option-names.ts';
import { FRAME_MS } from '../tracker/frame-loop.ts';
import { nodeOf, type TrackerSource } from '../tracker/tracker.ts';
import type { Channel } from './channel.ts';
import { type ChannelWriter, channelWriterOf } from './channel-writer.ts';
import { ownExitReason, watchOwnExit } from './own-exit.ts';

export interface SendOptions {
  /** Its lines are sent in place of being printed, also after the tracker has ended. */
  logger?: AnyLogger;
}

/** For each logger, what undoes the redirection that outlived its tracker. The next `send` takes its place. */
const lingering = new WeakMap<SharedLog, () => void>();

/**
 * Mirrors a tracker and all below it to whoever calls `receive` on the other end, whenever it is unfinished.
 * Returns a function that stops early: it takes an unfinished mirror away, and lets the logger print again.
 */
export function send(tracker: TrackerSource, channel: Channel, options: SendOptions = {}): () => void {
  checkOptionNames('send', options, ['logger']);
  const root = nodeOf(tracker);
  const writer = channelWriterOf(channel);
  const shared = options.logger && insideOf(options.logger).shared;
  const restoreLogger = shared && sendLines(shared, writer);
  const feed = new EventFeed(writer, { loop: root.loop, intervalMs: FRAME_MS, tellsSums: false });

  // Signals stay as the app has them; the receiver learns of those from the channel.
  const stop = show(root, {
    exitReason: ownExitReason,
    follow() {
      if (shared && lingering.get(shared) === restoreLogger) lingering.delete(shared);
      const events = feed.follow(root);
      const stopWatching = watchOwnExit();
      const finish = (hasEnded: boolean): void => {
        stopWatching();
        events.finish(hasEnded);
        if (!shared || !restoreLogger) return;
        lingering.get(shared)?.();
        lingering.set(shared, restoreLogger);
      };
      return { ...events, finish };
    },
  });

  return () => {
    stop();
    restoreLogger?.();
  };
}

function sendLines(shared: SharedLog, writer: ChannelWriter): () => void {
  const restore = shared.redirect((record) => {
    if (writer.isOpen()) writer.write(splitLog(logEvent(record, record.time ?? shared.clock.now())));
    if (writer.isOpen()) return;
    // With the receiver gone, the line is better printed here than lost.
    restore();
    shared.publish(record);
  });
  return restore;
}
