// The signals of `gaugeline run`.
//
// The command stays in our process group, so that it keeps the terminal, as sudo and ssh need it to. Ctrl+C therefore
// reaches it without us, and many programs take a second one as an order to skip their cleanup. Node does not say where
// a signal came from. So every signal is passed on, except the first one that a key could have sent.
import type { ChildProcess } from 'node:child_process';
import { isatty } from 'node:tty';
import { attempt } from '../process/attempt.ts';
import { WINDOWS_INTERRUPTED } from '../process/signals.ts';
import { hearWaitingSignals } from '../process/waiting-signals.ts';

const IS_WINDOWS = process.platform === 'win32';
const SIGNALS: readonly NodeJS.Signals[] = IS_WINDOWS
  ? ['SIGINT', 'SIGBREAK', 'SIGHUP']
  : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'];
/** A shell stops a script only if its command died of these, not if it exited with their status. */
const ENDING_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGBREAK', 'SIGTERM', 'SIGHUP'];
const SHELL_INTERRUPTED = 130;

export class SignalForwarder {
  /** The signals that the terminal sends to the command as well. */
  readonly #fromTerminal: readonly NodeJS.Signals[] = IS_WINDOWS ? SIGNALS : isatty(0) ? ['SIGINT', 'SIGQUIT'] : [];
  readonly #received = new Set<NodeJS.Signals>();
  readonly #beforeDying: () => void;
  #child: ChildProcess | undefined;
  #hasEnded = false;

  constructor(beforeDying: () => void) {
    this.#beforeDying = beforeDying;
  }

  /** Starts the command so that no signal misses it: until it exists, Ctrl+C ends this process. */
  start(spawn: () => ChildProcess): ChildProcess {
    for (const signal of SIGNALS) if (!this.#fromTerminal.includes(signal)) process.on(signal, this.#onSignal);
    this.#child = spawn();
    for (const signal of this.#fromTerminal) process.on(signal, this.#onSignal);
    const noteEnd = (): void => {
      this.#hasEnded = true;
    };
    // Signals of one turn come in any order. A failure may be the command's answer to the one that we hear next.
    return this.#child.once('exit', (code) => (code === 0 ? noteEnd() : setImmediate(noteEnd)));
  }

  /** Whether Ctrl+C has ended the command. */
  async isInterrupted(): Promise<boolean> {
    await hearWaitingSignals();
    const { exitCode, signalCode } = this.#child ?? {};
    const isHeard = this.#received.has('SIGINT') || this.#received.has('SIGBREAK');
    return isHeard && (signalCode === 'SIGINT' || exitCode === SHELL_INTERRUPTED || exitCode === WINDOWS_INTERRUPTED);
  }

  /** Stops listening. If a signal to this process has killed the command, this process dies of it too. */
  async stop(): Promise<void> {
    // Removing a listener would drop them.
    await hearWaitingSignals();
    const signal = this.#child?.signalCode;
    if (signal && this.#received.has(signal) && ENDING_SIGNALS.includes(signal)) dieOf(signal);
    for (const signal of SIGNALS) process.removeListener(signal, this.#onSignal);
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    const child = this.#child;
    const isFirst = !this.#received.has(signal);
    this.#received.add(signal);
    if (child?.pid === undefined || this.#hasEnded) {
      if (!ENDING_SIGNALS.includes(signal)) return;
      // The command is no longer there to act on it.
      this.#beforeDying();
      dieOf(signal);
    } else if (!IS_WINDOWS) {
      // On Windows, `kill` would end the command without its cleanup.
      if (!isFirst || !this.#fromTerminal.includes(signal) || leadsOwnGroup(child.pid)) child.kill(signal);
    }
  };
}

function dieOf(signal: NodeJS.Signals): void {
  if (IS_WINDOWS) process.exit(WINDOWS_INTERRUPTED);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** As `timeout` and interactive shells come to, after which the keyboard's signals to our group miss them. */
function leadsOwnGroup(pid: number): boolean {
  return attempt(() => process.kill(-pid, 0)) ?? false;
}
