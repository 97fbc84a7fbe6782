// Hears the signals that end a process, without changing what they do.
//
// A listener runs only when the event loop turns: it makes synchronous code deaf, and removing it drops a signal that
// is waiting. signal-exit does not serve here, because it listens from the first moment to the last.
import { blockWatchers, FRAME_MS, frameLoopOf } from '../tracker/frame-loop.ts';
import { attempt } from './attempt.ts';
import { isInRawMode } from './job.ts';
import { hearWaitingSignals } from './waiting-signals.ts';

export interface SignalEvents {
  /** The signal is about to end the process. */
  onFatal(): void;
  /** The program's handler is about to run. */
  onHandler(): void;
  /** `hearsCtrlC` has changed. */
  onChange(): void;
  isBlocking(): boolean;
}

type Signal = NodeJS.Signals;

const IS_WINDOWS = process.platform === 'win32';
/** Unlike Ctrl+C, these are not sent again by somebody who sees that nothing happened. */
const SENT_ONCE: readonly Signal[] = IS_WINDOWS ? ['SIGHUP', 'SIGBREAK'] : ['SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];
/** STATUS_CONTROL_C_EXIT, with which Windows ends a process that does not handle a console event. */
export const WINDOWS_INTERRUPTED = 0xc000013a;

/** How long the signals that are sent once are still heard after the work, so that short jobs in turn leave no gaps. */
const LINGER_MS = 25;
/** A turn that takes longer than this may have left a signal waiting. */
const IDLE_TURN_MS = 2;
/** After a blocked loop, Ctrl+C is heard again when this many frames have come on time. */
const CALM_FRAMES = 6;
/** With no frame for this long, code has blocked under the listener, and a Ctrl+C may be waiting. */
const LATE_MS = 1.5 * FRAME_MS;
/** A long run of quick steps is a busy loop, where letting go before each would drop more than it saves. */
const MOST_QUICK_STEPS = 20;
const QUICK_STEP_MS = 500;

export class SignalWatch {
  readonly #events: SignalEvents;
  readonly #heard = new Set<Signal>();
  #stopWatching: (() => void) | undefined;
  #lingering: NodeJS.Timeout | undefined;
  #blockedAtTurn = -1;
  #framesToWait = 0;
  #turnedAt = 0;
  #stepAt = 0;
  #quickSteps = 0;
  #isAside = false;

  constructor(events: SignalEvents) {
    this.#events = events;
    blockWatchers.add(this.#beforeStep);
  }

  get hearsCtrlC(): boolean {
    return this.#heard.has('SIGINT');
  }

  /** Listens from the next turn of the event loop, so that a synchronous program never has a listener. */
  start(): void {
    clearTimeout(this.#lingering);
    this.#framesToWait = 0;
    setImmediate(this.#listen).unref();
    this.#stopWatching = frameLoopOf().every(FRAME_MS, this.#onFrame, true);
  }

  stop(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    if (performance.now() - this.#turnedAt < LATE_MS) this.#letGo('SIGINT');
    if (this.#heard.size === 0) return;
    void hearWaitingSignals();
    this.#linger();
  }

  #linger(): void {
    clearTimeout(this.#lingering);
    this.#lingering = setTimeout(() => {
      const turnBegan = performance.now();
      setImmediate(() => {
        if (this.#stopWatching) return;
        if (performance.now() - turnBegan > IDLE_TURN_MS) this.#linger();
        else for (const signal of this.#heard) this.#letGo(signal);
      });
    }, LINGER_MS).unref();
  }

  /** Ctrl+C is let go before code that may block, and heard again when the loop turns. */
  readonly #beforeStep = (): void => {
    if (!this.hearsCtrlC) return;
    const now = performance.now();
    this.#quickSteps = now - this.#stepAt < QUICK_STEP_MS ? this.#quickSteps + 1 : 0;
    this.#stepAt = now;
    if ((this.#quickSteps > MOST_QUICK_STEPS && !this.#events.isBlocking()) || now - this.#turnedAt >= LATE_MS) return;
    this.#letGo('SIGINT');
    setImmediate(this.#listen);
  };

  readonly #onFrame = (isBlocked: boolean): void => {
    const { turns } = frameLoopOf();
    // One late frame is a busy program; two without a turn in between are a synchronous loop.
    if (isBlocked && turns === this.#blockedAtTurn) {
      this.#framesToWait = CALM_FRAMES;
      this.#letGo('SIGINT');
    } else if (!isBlocked && --this.#framesToWait <= 0) this.#listen();
    this.#blockedAtTurn = isBlocked ? turns : -1;
  };

  readonly #listen = (): void => {
    if (!this.#stopWatching) return;
    this.#turnedAt = performance.now();
    for (const signal of SENT_ONCE) this.#hear(signal);
    if (this.#framesToWait <= 0 && !this.#events.isBlocking()) this.#hear('SIGINT');
  };

  #hear(signal: Signal): void {
    if (this.#heard.has(signal)) return;
    if (this.#heard.size === 0) process.on('newListener', this.#stayFirst).on('beforeExit', this.#beforeExit);
    this.#heard.add(signal);
    this.#listenFirst(signal);
    if (signal === 'SIGINT') this.#events.onChange();
  }

  #letGo(signal: Signal): void {
    if (!this.#heard.delete(signal)) return;
    // The terminal is made fit for a shell before the listener goes.
    if (signal === 'SIGINT') this.#events.onChange();
    process.off(signal, this.#onSignal);
    if (this.#heard.size === 0) process.off('newListener', this.#stayFirst).off('beforeExit', this.#beforeExit);
  }

  /** Only the first listener can tell whether the program has one too, and leave before that counts the listeners. */
  #listenFirst(signal: Signal): void {
    const others = process.rawListeners(signal).filter((listener) => listener !== this.#onSignal) as (() => void)[];
    if (others.length < process.listenerCount(signal)) process.off(signal, this.#onSignal);
    process.prependListener(signal, this.#onSignal);
    // Deno calls a signal's listeners in the order that they were added, prepended or not.
    if (process.versions.deno) for (const listener of others) process.off(signal, listener).on(signal, listener);
  }

  readonly #stayFirst = (event: string | symbol): void => {
    const signal = event as Signal;
    if (!this.#heard.has(signal)) return;
    queueMicrotask(() => {
      if (this.#heard.has(signal) && process.listeners(signal)[0] !== this.#onSignal) this.#listenFirst(signal);
    });
  };

  /** Node would end without a look at the signals. The extra turn emits the event again, so it must be ours alone. */
  readonly #beforeExit = (): void => {
    process.off('beforeExit', this.#beforeExit);
    if (process.listenerCount('beforeExit') === 0) void hearWaitingSignals();
  };

  readonly #onSignal = (signal: Signal): void => {
    // Deno calls a listener that was added during a signal for that same signal.
    if (this.#isAside) return;
    if (process.listenerCount(signal) > 1) this.#stepAside(signal);
    else this.#die(signal);
  };

  /** The program decides, and its handler finds itself alone. A signal that it raises again comes back to us. */
  #stepAside(signal: Signal): void {
    this.#isAside = true;
    this.#letGo(signal);
    this.#events.onHandler();
    const onRemoval = (): void => {
      if (process.listenerCount(signal) === 0) this.#listen();
    };
    process.on('removeListener', onRemoval);
    queueMicrotask(() => {
      this.#isAside = false;
      process.off('removeListener', onRemoval);
      this.#listen();
    });
    void hearWaitingSignals();
  }

  #die(signal: Signal): void {
    this.#events.onFatal();
    for (const heard of this.#heard) this.#letGo(heard);
    // Node's own handler would do this, but it is gone once there has been a listener.
    attempt(() => isInRawMode() && process.stdin.setRawMode(false));
    if (IS_WINDOWS) process.exit(WINDOWS_INTERRUPTED | 0);
    process.kill(process.pid, signal);
  }
}
