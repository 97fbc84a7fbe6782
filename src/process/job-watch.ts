// Ctrl+Z and what follows it. It stops a whole job, so it is caught only while our part can stop with the rest.
import { systemClock } from '../tracker/clock.ts';
import { block } from './block.ts';
import { isInBackground, stopsWithParent } from './job.ts';
import { signalQueue } from './signal-queue.ts';
import { watchSyncChildren } from './sync-children.ts';

export interface JobEvents {
  /** The process is about to be stopped. Returns what to do when it goes on. */
  onPause(): () => void;
  /** The program listens for Ctrl+Z itself. */
  onClaimed(): void;
  /** `isCatching` has changed. */
  onChange(): void;
}

const HAS_JOBS = process.platform !== 'win32';
/** Once let go, Ctrl+Z is caught again after this many frames of a turning event loop, so that the cursor does not blink. */
const CALM_FRAMES = 3;
/** No shell stops and continues a job in less. */
const LOOK_MS = 2;
/** After a gap this long, which may have been a stop, another thread gets a moment to put SIGCONT into the queue. */
const GAP_MS = 400;
const HANDLER_MS = 1;

export class JobWatch {
  isCatching = false;
  readonly #events: JobEvents;
  #stopWatching: (() => void) | undefined;
  #isAllowed = false;
  #framesToWait = 0;
  #isStopDue = false;
  #takeovers = 0;
  #lookedAt = 0;
  #isPassingOn = false;

  constructor(events: JobEvents) {
    this.#events = events;
  }

  /** How often a shell has had the terminal, and so has moved the cursor. */
  get takeovers(): number {
    if (Math.abs(systemClock.now() - this.#lookedAt) >= LOOK_MS) this.#readQueue();
    return this.#takeovers;
  }

  start(): void {
    if (!HAS_JOBS) return;
    process.on('SIGCONT', this.#onContinue);
    // The child would stop, and we would wait for it for ever with the shell waiting for us.
    this.#stopWatching = watchSyncChildren(() => this.#letGo());
    this.#framesToWait = 0;
    this.#lookedAt = systemClock.now();
  }

  stop(): void {
    this.allow(false);
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    process.removeListener('SIGCONT', this.#onContinue);
  }

  /** Ctrl+Z is caught only together with the other signals. */
  allow(isAllowed: boolean): void {
    this.#isAllowed = isAllowed;
    this.#catch(isAllowed && this.#framesToWait <= 0);
  }

  onFreeFrame(): void {
    if (--this.#framesToWait === 0) this.allow(this.#isAllowed);
  }

  /** A parent such as npm stops at once, and the shell would be writing before our next frame. */
  onStuckFrame(): void {
    if (this.#framesToWait > 0 || stopsWithParent()) this.#letGo();
  }

  /** Stops now if Ctrl+Z is waiting, and no `fg` has come after it. */
  readonly answerWaiting = (): void => {
    this.#readQueue();
    if (!this.#isStopDue) return;
    this.#isStopDue = false;
    if (isInBackground()) this.#takeovers++;
    const carryOn = this.#events.onPause();
    this.#listen(false);
    process.kill(process.pid, 'SIGTSTP');
    this.#listen(this.isCatching);
    this.#readQueue();
    carryOn();
  };

  #letGo(): void {
    this.#framesToWait = CALM_FRAMES;
    this.#catch(false);
  }

  #catch(isCatching: boolean): void {
    if (isCatching === this.isCatching) return;
    // It would be dropped with the listener.
    if (!isCatching) this.answerWaiting();
    this.isCatching = isCatching;
    // The terminal is made safe before the listener goes, and made use of only after it comes.
    if (isCatching) this.#listen(true);
    this.#events.onChange();
    if (!isCatching) this.#listen(false);
  }

  #listen(listens: boolean): void {
    process.removeListener('SIGTSTP', this.#onStop);
    if (listens && HAS_JOBS) process.prependListener('SIGTSTP', this.#onStop);
  }

  #readQueue(): void {
    if (this.#stopWatching && !this.isCatching && systemClock.now() - this.#lookedAt > GAP_MS) block(HANDLER_MS);
    this.#lookedAt = systemClock.now();
    const wanted: NodeJS.Signals[] = this.#stopWatching ? ['SIGCONT'] : [];
    if (this.isCatching && process.listenerCount('SIGTSTP') === 1) wanted.push('SIGTSTP');
    const queue = wanted.length > 0 ? signalQueue() : undefined;
    for (let signal = queue?.take(wanted); signal; signal = queue?.take(wanted)) {
      if (signal === 'SIGTSTP') this.#onStop();
      else {
        this.#onContinue();
        if (process.listenerCount('SIGCONT') > 1) setImmediate(this.#passContinueOn).unref();
      }
    }
  }

  readonly #onStop = (): void => {
    if (process.listenerCount('SIGTSTP') > 1) this.#events.onClaimed();
    else {
      this.#isStopDue = true;
      // After a long wait for this turn, the SIGCONT of `fg` may be right behind.
      setImmediate(this.answerWaiting).unref();
    }
  };

  readonly #onContinue = (): void => {
    if (this.#isPassingOn) return;
    this.#isStopDue = false;
    this.#takeovers++;
  };

  /** The program's own listeners still get the signal that was taken out of the queue. */
  readonly #passContinueOn = (): void => {
    this.#isPassingOn = true;
    try {
      process.emit('SIGCONT', 'SIGCONT');
    } finally {
      this.#isPassingOn = false;
    }
  };
}
