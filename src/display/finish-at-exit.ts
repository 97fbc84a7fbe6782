import { processEnd } from '../process/process-end.ts';
import { type Mode, type OutputStream, outlivesProcess } from '../terminal/capabilities.ts';
import { whileSubscribed } from '../tracker/subscribers.ts';

/** Calls `finish` as the process ends, unless the returned function is called first. */
export function finishAtExit(mode: Mode, stream: OutputStream, finish: (endsWell: boolean) => void): () => void {
  const hasReader = (mode === 'live' || mode === 'json') && outlivesProcess(stream);
  const release = processEnd().add({ finish, needsSignals: hasReader });
  if (hasReader || !outlivesProcess(stream)) return release;
  // With no screen to restore, a signal listener is worth its cost only to the program's own subscriber.
  const stopListening = whileSubscribed(() => processEnd().add({ finish() {} }));
  return () => {
    stopListening();
    release();
  };
}
