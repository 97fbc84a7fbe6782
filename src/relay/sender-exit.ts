// What becomes of trackers whose sender dies.

import { processEnd } from '../process/process-end.ts';
import { reasonOf } from '../text/errors.ts';
import { end } from '../tracker/changes.ts';
import { exitReason } from '../tracker/follow.ts';
import type { TrackerNode } from '../tracker/node.ts';
import { isEnded } from '../tracker/snapshot.ts';

/** Fails all that is unfinished. Failing only the root would cancel the rest. */
export function failUnfinished(node: TrackerNode, reason: string): void {
  if (isEnded(node.state)) return;
  for (const child of node.firstChildren(Infinity)) failUnfinished(child, reason);
  end(node, 'failed', reason);
}

let watchers = 0;
let fatalError: string | undefined;

function noteError(error: unknown): void {
  if (process.listenerCount('uncaughtException') === 0) fatalError = reasonOf(error);
}

/** Calls `onExit` with the reason if this thread or process exits before the returned function is called. */
export function watchOwnExit(onExit: (reason: string, endsWell: boolean) => void): () => void {
  if (watchers++ === 0) process.on('uncaughtExceptionMonitor', noteError);
  // Signals stay as the app has them; the receiver learns of those from the channel.
  const release = processEnd().add({
    needsSignals: false,
    finish: (endsWell) => onExit(fatalError ?? exitReason(process.exitCode), endsWell),
  });
  return () => {
    release();
    if (--watchers === 0) process.removeListener('uncaughtExceptionMonitor', noteError);
  };
}
