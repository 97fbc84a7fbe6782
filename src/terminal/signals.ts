// Catches the signals that end or stop a process, without changing what they do.
//
// signal-exit does not serve here. It replaces process.emit with a copy taken at import, which unhooks the older
// signal-exit inside Ink; and it cannot let go of the signals while the event loop is blocked.
import { FRAME_MS, frameLoopOf } from '../model/frame-loop.ts';

export interface SignalEvents {
  /** The signal is about to end the process. */
  onFatal(): void;
  /** The process is about to be stopped (Ctrl+Z). Returns what to do when it runs in the foreground again. */
  onStop(): () => void;
  /** `isCatching` has changed. */
  onChange(): void;
}

const SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGTSTP'];

/** The signals are let go at the second frame within one turn of the event loop, and caught again after this many turns. */
const CALM_FRAMES = 12;

/**
 * A JavaScript listener runs only when the event loop turns, so it would make a synchronous loop deaf to Ctrl+C.
 * The signals are therefore caught only while the loop is seen to turn.
 */
export class SignalWatch {
  isCatching = false;
  readonly #events: SignalEvents;
  #stopWatching: (() => void) | undefined;
  #lastTurn = -1;
  #calmFrames = 0;

  constructor(events: SignalEvents) {
    this.#events = events;
  }

  start(): void {
    if (this.#stopWatching) return;
    const firstTurn = setImmediate(() => this.#catch(true)).unref();
    const stopFrames = frameLoopOf().every(FRAME_MS, this.#onFrame, true);
    this.#stopWatching = () => {
      clearImmediate(firstTurn);
      stopFrames();
    };
  }

  stop(): void {
    const wasBlocked = frameLoopOf().blockedMs > FRAME_MS / 2;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    // A signal that came during the block is still queued, and would be dropped with the listener.
    if (wasBlocked && this.isCatching) setImmediate(() => setImmediate(() => this.#stopWatching || this.#catch(false)));
    else this.#catch(false);
  }

  readonly #onFrame = (isBlocked: boolean): void => {
    const { turns } = frameLoopOf();
    const isStuck = isBlocked && turns === this.#lastTurn;
    this.#lastTurn = isBlocked ? turns : -1;
    this.#calmFrames = isStuck ? 0 : this.#calmFrames + 1;
    if (isStuck) this.#catch(false);
    else if (!isBlocked && this.#calmFrames >= CALM_FRAMES) this.#catch(true);
  };

  #catch(isCatching: boolean): void {
    if (isCatching === this.isCatching) return;
    this.isCatching = isCatching;
    this.#calmFrames = 0;
    // The terminal is made safe before the listeners go, and made use of only after they come.
    if (!isCatching) this.#events.onChange();
    for (const signal of SIGNALS) {
      if (isCatching) process.prependListener(signal, this.#onSignal);
      else process.removeListener(signal, this.#onSignal);
    }
    if (isCatching) this.#events.onChange();
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    const others = process.listenerCount(signal) - 1;
    const isStop = signal === 'SIGTSTP';
    if (others > (isStop ? 0 : signalExitListeners())) {
      // The program decides. We step aside, so that it can count the listeners or raise the signal again.
      this.#catch(false);
    } else if (isStop) {
      const onForeground = this.#events.onStop();
      this.#catch(false);
      process.kill(process.pid, signal);
      this.#catch(this.#stopWatching !== undefined);
      onForeground();
    } else {
      try {
        this.#events.onFatal();
      } finally {
        this.#catch(false);
        // Windows cannot raise SIGHUP.
        if (others === 0) process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
      }
    }
  };
}

/** Copies of signal-exit each listen, and raise the signal again once they find only each other listening. */
function signalExitListeners(): number {
  type Emitter = { count?: number } | undefined;
  const version4 = Reflect.get(globalThis, Symbol.for('signal-exit: emitter')) as Emitter;
  const version3 = Reflect.get(process, '__signal_exit_emitter__') as Emitter;
  return (version4?.count ?? 0) + (version3?.count ?? 0);
}
