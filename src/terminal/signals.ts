// Catches the signals that end or stop a process, without changing what they do.
//
// signal-exit does not serve here. It replaces process.emit with a copy taken at import, which unhooks the older
// signal-exit inside Ink; and it cannot let go of the signals while the event loop is blocked.
import { FRAME_MS, frameLoopOf } from '../model/frame-loop.ts';

export interface SignalEvents {
  /** The signal is about to end the process. */
  onFatal(): void;
  /** The process is about to be stopped (Ctrl+Z), or may end without further warning. Returns what to do if it goes on. */
  onStop(): (wasStopped: boolean) => void;
  /** `isCatching` has changed. */
  onChange(): void;
}

const SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2', 'SIGTSTP'];

/** The signals are let go at the second frame within one turn of the event loop, and caught again after this many turns. */
const CALM_FRAMES = 12;
/** After more work than this since the last frame, a signal may well be waiting for the next turn. */
const BUSY_MS = 15;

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
  /** The event loop's time at work, as of the last frame. */
  #busyMs = busyMs();

  constructor(events: SignalEvents) {
    this.#events = events;
  }

  start(): void {
    if (this.#stopWatching) return;
    const firstTurn = setImmediate(() => this.#catch(true)).unref();
    // No `exit` event follows if the program's own handler of an uncaught error throws.
    process.on('uncaughtExceptionMonitor', this.#stepAside);
    const stopFrames = frameLoopOf().every(FRAME_MS, this.#onFrame, true);
    this.#stopWatching = () => {
      clearImmediate(firstTurn);
      process.removeListener('uncaughtExceptionMonitor', this.#stepAside);
      stopFrames();
    };
  }

  stop(): void {
    const wasBusy = busyMs() - this.#busyMs > BUSY_MS;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    // A signal that is still queued would be dropped with the listener.
    if (wasBusy && this.isCatching) setImmediate(() => setImmediate(() => this.#stopWatching || this.#catch(false)));
    else this.#catch(false);
  }

  /** Gives the terminal and the signals back until the next turn of the event loop, in case there is none. */
  readonly #stepAside = (cause: unknown): void => {
    const carryOn = this.#events.onStop();
    this.#catch(false);
    setImmediate(() => {
      this.#catch(this.#stopWatching !== undefined);
      carryOn(cause === 'SIGTSTP');
    }).unref();
  };

  readonly #onFrame = (isBlocked: boolean): void => {
    const { turns } = frameLoopOf();
    const isStuck = isBlocked && turns === this.#lastTurn;
    if (!isBlocked) this.#busyMs = busyMs();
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
      // The program decides. It may count the listeners, or raise the signal again.
      this.#stepAside(signal);
    } else if (isStop) {
      const carryOn = this.#events.onStop();
      this.#catch(false);
      process.kill(process.pid, signal);
      this.#catch(this.#stopWatching !== undefined);
      carryOn(true);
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

function busyMs(): number {
  // A test runner's fake `performance` gives nothing.
  return performance.eventLoopUtilization?.()?.active ?? 0;
}

/** Copies of signal-exit each listen, and raise the signal again once they find only each other listening. */
function signalExitListeners(): number {
  type Emitter = { count?: number } | undefined;
  const version4 = Reflect.get(globalThis, Symbol.for('signal-exit: emitter')) as Emitter;
  const version3 = Reflect.get(process, '__signal_exit_emitter__') as Emitter;
  return (version4?.count ?? 0) + (version3?.count ?? 0);
}
