// Ctrl+Z in an Ink app. Ink does not listen for it, and would leave the shell a stale frame and no cursor.

import { isInBackground } from '../../src/process/job.ts';
import { END_SYNCHRONIZED, HIDE_CURSOR, SHOW_CURSOR } from '../../src/style/control.ts';
import { outlivesProcess } from '../../src/terminal/capabilities.ts';
import { passOn, tapStream, textOf } from '../../src/terminal/intercept.ts';
import { safeWriterOf } from '../../src/terminal/safe-write.ts';
import type { Outlet } from './outlet.ts';

const HANDOVER = SHOW_CURSOR + END_SYNCHRONIZED;

const setAside = new WeakSet<Outlet>();

/**
 * Erases the app's frame and shows the cursor, until the returned function is called. Only Ink knows what it has
 * painted, so it is asked to print; and the frame that it paints under the print is kept back.
 */
export function setFrameAside(outlet: Outlet): () => void {
  const { stdout, write, isCalm } = outlet;
  if (isCalm || !stdout.isTTY || !outlivesProcess(stdout) || setAside.has(outlet)) return () => {};
  let frame: string | undefined;
  const tap = tapStream(stdout, (tap, chunk, done) => {
    if (frame === undefined) {
      passOn(tap, chunk, done);
      if (chunk === HANDOVER) frame = '';
    } else frame += textOf(chunk);
  });
  try {
    write(HANDOVER);
  } finally {
    tap.restore();
  }
  setAside.add(outlet);
  return () => {
    setAside.delete(outlet);
    if (frame !== undefined) safeWriterOf(stdout)((isInBackground() ? '' : HIDE_CURSOR) + frame);
  };
}
