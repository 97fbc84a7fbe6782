import { type ListenOptions, listen } from 'gaugeline/listen';
import { META } from 'gaugeline/proc-log';
import { createClock, createTerminal } from 'gaugeline/testing';
import { onTestFinished } from 'vitest';

export const meta = (fields: object) => ({ [META]: true, ...fields });

/** Listens with logs and output on one emulated terminal, until the test ends. */
export function listenOnScreen(options: ListenOptions = {}) {
  const terminal = createTerminal({ columns: 120 });
  const clock = createClock();
  const stop = listen({ stream: terminal.stream, stdout: terminal.stream, clock, ...options });
  onTestFinished(stop);
  return { terminal, clock, stop, text: () => terminal.text(), lines: () => terminal.text().split('\n') };
}
