import { sharedBetweenCopies } from '../tracker/shared.ts';
import { type SignalEvents, SignalWatch } from './signals.ts';

/** Something with work to do before the process ends. */
export interface Finisher {
  /** Called at most once, by an exit, an uncaught error or a fatal signal. It must be synchronous. `endsWell` is for status 0 alone. */
  finish(endsWell: boolean): void;
  /** Finishes after those that write, as whatever restores the terminal must. */
  isLast?: boolean;
  /** Whether signals matter, as they do for a stream that outlives the process. Default `true`. */
  needsSignals?: boolean;
  /** Whether it has lines to print, for which a signal is rather kept waiting than left uncaught. */
  holdsLines?: boolean;
  onStop?: SignalEvents['onStop'];
  /** `catchesSignals` or `catchesStop` has changed. */
  onSignalsChange?(): void;
}

export interface ProcessEnd {
  /** Listens for the end of the process until the returned function is called. */
  add(finisher: Finisher): () => void;
  /** If not, a signal ends the process without warning, and the terminal must be fit for that at all times. */
  readonly catchesSignals: boolean;
  /** The same for Ctrl+Z, which is never caught without the others. */
  readonly catchesStop: boolean;
  /** Goes up when a shell has had the terminal, and so has moved the cursor. */
  readonly takeovers: number;
}

/** Whether the `exit` listeners are running, so that one added now would never be called. */
export function isExiting(): boolean {
  return Reflect.get(process, '_exiting') === true;
}

export function processEnd(): ProcessEnd {
  return sharedBetweenCopies('processEnd.v1', createProcessEnd);
}

function needsCatching({ holdsLines, needsSignals }: Finisher): boolean {
  return holdsLines === true && needsSignals !== false;
}

function createProcessEnd(): ProcessEnd {
  const finishers = new Set<Finisher>();
  let signalUsers = 0;
  let isFinishing = false;

  const remove = (finisher: Finisher): void => {
    if (!finishers.delete(finisher)) return;
    if (finishers.size === 0) process.removeListener('exit', finishAll);
    if (finisher.needsSignals !== false && --signalUsers === 0 && !isFinishing) signals.stop();
  };
  const finishAll = (status?: number): void => {
    isFinishing = true;
    for (const isLast of [false, true]) {
      for (const finisher of finishers) {
        if (!isLast && finisher.isLast) continue;
        try {
          finisher.finish(status === 0);
        } catch {
          // The others must still finish, and the exit status is not ours to change.
        }
        remove(finisher);
      }
    }
    isFinishing = false;
    // Only now, as it lets a waiting signal end the process.
    if (signalUsers === 0) signals.stop();
  };
  const signals = new SignalWatch({
    onFatal: finishAll,
    isFinishing: () => isFinishing,
    holdsLines: () => [...finishers].some(needsCatching),
    onChange() {
      for (const finisher of [...finishers]) finisher.onSignalsChange?.();
    },
    onStop(isCertain) {
      const continuations = [...finishers].map((finisher) => finisher.onStop?.(isCertain));
      return (wasStopped) => {
        for (const carryOn of continuations) carryOn?.(wasStopped);
      };
    },
  });

  return {
    add(finisher) {
      if (finishers.size === 0) process.on('exit', finishAll);
      finishers.add(finisher);
      if (finisher.needsSignals !== false && signalUsers++ === 0) signals.start();
      if (needsCatching(finisher)) signals.catchNow();
      return () => remove(finisher);
    },
    get catchesSignals() {
      return signals.isCatching;
    },
    get catchesStop() {
      return signals.job.isCatching;
    },
    get takeovers() {
      return signals.job.takeovers;
    },
  };
}
