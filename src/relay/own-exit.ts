// Why this thread or process is ending, for the receiver of its trackers.
import { explain } from '../text/reason.ts';
import { exitReason } from '../tracker/follow.ts';

let watchers = 0;
let fatalError: string | undefined;

function noteError(error: unknown): void {
  if (process.listenerCount('uncaughtException') === 0) fatalError = explain(error);
}

/** Watches for an uncaught error until the returned function is called. */
export function watchOwnExit(): () => void {
  if (watchers++ === 0) process.on('uncaughtExceptionMonitor', noteError);
  return () => {
    if (--watchers === 0) process.removeListener('uncaughtExceptionMonitor', noteError);
  };
}

export function ownExitReason(): string {
  return fatalError ?? exitReason(process.exitCode);
}
