/**
 * Keeps the process alive until the event loop has looked for signals once more, which it does between two immediates.
 * Ctrl+C can be heard later than its effect on another process.
 */
export function hearWaitingSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}
