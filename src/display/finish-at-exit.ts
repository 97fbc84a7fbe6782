import { processEnd } from '../process/process-end.ts';
import { type Mode, type OutputStream, outlivesProcess } from '../terminal/capabilities.ts';
import type { FrameLoop } from '../tracker/frame-loop.ts';

/** Calls `finish` as the process ends, unless the returned function is called first. */
export function finishAtExit(
  mode: Mode,
  stream: OutputStream,
  _loop: FrameLoop,
  finish: (endsWell: boolean) => void,
): () => void {
  return processEnd().add({ finish, needsSignals: mode !== 'off' && outlivesProcess(stream) });
}
