import { setImmediate as nextTurn } from 'node:timers/promises';

/** Ctrl+C can be heard later than its effect on another process. The event loop reads signals between two immediates. */
export async function hearWaitingSignals(): Promise<void> {
  await nextTurn();
  await nextTurn();
}
