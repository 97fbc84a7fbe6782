// Catches the signals that end or stop a process, without changing what they do.
//
// signal-exit does not serve here. It replaces process.emit with a copy taken at import, which unhooks the older
// signal-exit inside Ink; and it cannot let go of the signals while the event loop is blocked.
import { systemClock } from '../tracker/clock.ts';
import { FRAME_MS, frameLoopOf } from '../tracker/frame-loop.ts';
import { JobWatch } from './job-watch.ts';
import { signalQueue } from './signal-queue.ts';

export interface SignalEvents {
  /** The signal is about to end the process. */
  onFatal(): void;
  /**
   * The process is about to be stopped (Ctrl+Z); or, if that is not certain, may stop or end without further warning.
   * Returns what to do if it goes on.
   */
  onStop(isCertain: boolean): (wasStopped: boolean) => void;
  /** `isCatching` has changed, here or in `job`. */
  onChange(): void;
  /** Whether the last work before the end is under way, which a signal must not cut short. */
  isFinishing(): boolean;
  /** Whether lines would be lost if a signal went uncaught. */
  holdsLines(): boolean;
}

const SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** Synchronous steps that are longer than this would keep a signal waiting too long. */
const PATIENCE_MS = 2000;
/** Signals that were let go are caught again after this many frames at which one could have been answered. */
const CALM_FRAMES = 12;
/** Trackers that end faster than this share one look at the queue. */
const LOOK_MS = 2;
/** After more work than this since the last frame, a signal may well be waiting for the next turn. */
const BUSY_MS = 15;

/**
 * A JavaScript listener runs only when the event loop turns, so it would make synchronous code deaf to Ctrl+C. The
 * signals are therefore caught only while they are seen to get an answer: the loop turns, or frames come from
 * synchronous code and the queue of waiting signals can be read.
 */
export class SignalWatch {
  isCatching = false;
  readonly job: JobWatch;
  readonly #events: SignalEvents;
  #stopWatching: (() => void) | undefined;
  #stopWatchingKill: (() => void) | undefined;
  #isDying = false;
  #lastTurn = -1;
  #framesToWait = 0;
  #frameAt = 0;
  #lookedAt = 0;
  /** The event loop's time at work, as of the last frame. */
  #busyMs = busyMs();

  constructor(events: SignalEvents) {
    this.#events = events;
    this.job = new JobWatch({
      onChange: () => events.onChange(),
      onClaimed: () => this.#stepAside('SIGTSTP'),
      onPause: () => {
        const carryOn = events.onStop(true);
        return () => {
          this.#frameAt = systemClock.now();
          carryOn(true);
        };
      },
    });
  }

  start(): void {
    if (this.#stopWatching) return;
    const loop = frameLoopOf();
    const firstTurn = setImmediate(() => this.#catch(true)).unref();
    // No `exit` event follows if the program's own handler of an uncaught error throws.
    process.on('uncaughtExceptionMonitor', this.#stepAside);
    const stopFrames = loop.every(FRAME_MS, this.#onFrame, true);
    loop.beforeOutcome = this.#beforeOutcome;
    this.job.start();
    this.job.allow(this.isCatching);
    this.#framesToWait = 0;
    this.#lastTurn = -1;
    this.#frameAt = systemClock.now();
    this.#stopWatching = () => {
      clearImmediate(firstTurn);
      process.removeListener('uncaughtExceptionMonitor', this.#stepAside);
      stopFrames();
      loop.beforeOutcome = undefined;
    };
  }

  /** Catches the signals now, for lines that have begun to wait; unless that could lose a signal instead. */
  catchNow(): void {
    if (!this.isCatching && signalQueue()) this.#catch(true);
  }

  stop(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    // A signal that waits unseen would be dropped with the listener.
    if (this.isCatching && !this.#isDying && !signalQueue() && busyMs() - this.#busyMs > BUSY_MS) {
      setImmediate(() => setImmediate(() => this.#stopWatching || this.#catch(false)));
    } else this.#catch(false);
    this.job.stop();
  }

  /** Gives the terminal and the signals back until the next turn of the event loop, in case there is none. */
  readonly #stepAside = (cause: unknown): void => {
    // Ctrl+C makes `execSync` throw, by killing its child.
    this.#answerWaiting();
    const carryOn = this.#events.onStop(false);
    this.#catch(false);
    this.#stopWatchingKill ??= beforeFatalRaise(() => this.#events.onFatal());
    setImmediate(() => {
      this.#stopWatchingKill?.();
      this.#stopWatchingKill = undefined;
      this.#catch(this.#stopWatching !== undefined);
      carryOn(cause === 'SIGTSTP');
    }).unref();
  };

  readonly #onFrame = (isBlocked: boolean): void => {
    const { turns } = frameLoopOf();
    const isStuck = isBlocked && turns === this.#lastTurn;
    const canAnswer = !isBlocked || signalQueue() !== undefined;
    const isPrompt = systemClock.now() - this.#frameAt < PATIENCE_MS || this.#events.holdsLines();
    this.#lastTurn = isBlocked ? turns : -1;
    if (isBlocked) {
      this.#answerWaiting();
      if (isStuck || !this.isCatching) this.job.onStuckFrame();
    } else {
      this.#busyMs = busyMs();
      this.job.onFreeFrame();
    }
    this.#frameAt = systemClock.now();
    if (canAnswer && isPrompt) {
      if (--this.#framesToWait <= 0) this.#catch(this.#stopWatching !== undefined);
    } else if (isStuck) {
      this.#framesToWait = CALM_FRAMES;
      this.#catch(false);
    }
  };

  /** A step whose child was killed by Ctrl+C returns like any other, and must not be shown as done. */
  readonly #beforeOutcome = (): void => {
    if (!this.isCatching) return;
    const now = systemClock.now();
    if (Math.abs(now - this.#lookedAt) < LOOK_MS) return;
    this.#lookedAt = now;
    this.#answerWaiting();
  };

  /** Acts on the waiting signals that would have acted by now without us. Those that others listen for wait on. */
  #answerWaiting(): void {
    while (this.isCatching && !this.#events.isFinishing()) {
      const signal = this.#takeWaiting(1);
      if (signal) this.#onSignal(signal);
      else {
        this.job.answerWaiting();
        return;
      }
    }
  }

  #takeWaiting(listeners: number): NodeJS.Signals | undefined {
    if (this.#isDying) return undefined;
    return signalQueue()?.take(SIGNALS.filter((signal) => process.listenerCount(signal) === listeners));
  }

  #catch(isCatching: boolean): void {
    if (isCatching === this.isCatching) return;
    this.isCatching = isCatching;
    // The terminal is made safe before the listeners go, and made use of only after they come.
    if (isCatching) {
      for (const signal of SIGNALS) process.prependListener(signal, this.#onSignal);
      this.job.allow(true);
      this.#events.onChange();
    } else {
      this.job.allow(false);
      this.#events.onChange();
      for (const signal of SIGNALS) process.removeListener(signal, this.#onSignal);
      for (let signal = this.#takeWaiting(0); signal; signal = this.#takeWaiting(0)) process.kill(process.pid, signal);
    }
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    const others = process.listenerCount(signal) - 1;
    // The program decides. It may count the listeners, or raise the signal again.
    if (others > signalExitListeners()) this.#stepAside(signal);
    else this.#die(signal, others === 0);
  };

  #die(signal: NodeJS.Signals, raises: boolean): void {
    this.#isDying = true;
    try {
      this.#events.onFatal();
    } finally {
      this.#catch(false);
      this.#isDying = false;
      // Windows cannot raise SIGHUP.
      if (raises) process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
    }
  }
}

/** Calls `onRaise` if the program sends itself a signal that will end it, until the returned function is called. */
function beforeFatalRaise(onRaise: () => void): () => void {
  const { kill } = process;
  const watched: typeof kill = (pid, signal = 'SIGTERM') => {
    const { signals } = process.getBuiltinModule('node:os').constants;
    const raised = SIGNALS.find((name) => name === signal || signals[name] === signal);
    if (Number(pid) === process.pid && raised && process.listenerCount(raised) === 0) onRaise();
    return kill.call(process, pid, signal);
  };
  process.kill = watched;
  return () => {
    if (process.kill === watched) process.kill = kill;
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
