import { sharedBetweenCopies } from '../tracker/shared.ts';
import { attempt } from './attempt.ts';
import { SignalWatch } from './signals.ts';

/** Something with work to do before the process ends. */
export interface Finisher {
  /** Called at most once, by an exit, an uncaught error or a fatal signal. `endsWell` is for status 0 alone. */
  finish(endsWell: boolean): void;
  /** Finishes after those that write, as whatever restores the terminal must. */
  isLast?: boolean;
  /** Whether anybody would hear of an ending by a signal, which is the only reason to listen. Default `true`. */
  needsSignals?: boolean;
  /** Whether it has lines to print. Read only by 0.1.0, where that made the shared `ProcessEnd`. */
  holdsLines?: boolean;
  /** The program's own handler is about to run, and may end the process without another word. */
  makeWay?(): void;
  /** `catchesSignals` has changed. */
  onSignalsChange?(): void;
  /** Whether its work may block at any moment. Until that is over, Ctrl+C is not listened for again. */
  isBlocking?(): boolean;
}

export interface ProcessEnd {
  /** Listens for the end of the process until the returned function is called. */
  add(finisher: Finisher): () => void;
  /** If not, Ctrl+C ends the process without warning, and the terminal must be fit for that at all times. */
  readonly catchesSignals: boolean;
}

// Node never calls an `exit` listener that is added during `exit`, and only an earlier listener can tell that it is.
const exiting = sharedBetweenCopies('exiting.v1', () => {
  const state = { hasBegun: false };
  process.prependListener('exit', () => {
    state.hasBegun = true;
  });
  return state;
});

/** Whether it is too late to add a finisher. */
export function isExiting(): boolean {
  return exiting.hasBegun;
}

export function processEnd(): ProcessEnd {
  return sharedBetweenCopies('processEnd.v1', createProcessEnd);
}

function createProcessEnd(): ProcessEnd {
  const finishers = new Set<Finisher>();
  let signalUsers = 0;

  const remove = (finisher: Finisher): void => {
    if (!finishers.delete(finisher)) return;
    if (finishers.size === 0) process.off('exit', onExit).off('uncaughtExceptionMonitor', makeWay);
    if (finisher.needsSignals !== false && --signalUsers === 0) signals.stop();
  };
  const finishAll = (endsWell: boolean): void => {
    for (const isLastRound of [false, true]) {
      for (const finisher of finishers) {
        if (finisher.isLast && !isLastRound) continue;
        // The others must still finish, and the exit status is not ours to change.
        attempt(() => finisher.finish(endsWell));
        remove(finisher);
      }
    }
  };
  const onExit = (status: number): void => finishAll(Number(process.exitCode ?? status) === 0);
  const makeWay = (): void => {
    for (const finisher of [...finishers]) finisher.makeWay?.();
  };
  const signals = new SignalWatch({
    onFatal: () => finishAll(false),
    onHandler: makeWay,
    onChange() {
      for (const finisher of [...finishers]) finisher.onSignalsChange?.();
    },
    isBlocking: () => [...finishers].some((finisher) => finisher.isBlocking?.()),
  });

  return {
    add(finisher) {
      // No `exit` event follows if the program's own handler of an uncaught error throws.
      if (finishers.size === 0) process.on('exit', onExit).on('uncaughtExceptionMonitor', makeWay);
      finishers.add(finisher);
      if (finisher.needsSignals !== false && signalUsers++ === 0) signals.start();
      return () => remove(finisher);
    },
    get catchesSignals() {
      return signals.hearsCtrlC;
    },
  };
}
