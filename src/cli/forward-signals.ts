// The signals of `gaugeline run`.
//
// The command stays in our process group, so that it keeps the terminal, as sudo and ssh need it to. Ctrl+C therefore
// reaches it without us, and many programs take a second one as an order to skip their cleanup. Node does not say where
// a signal came from. So an idle `cat` sits in the group too: a signal that has killed it has reached the command.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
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
/** A witness that died longer ago than this died of something else. */
const SAME_SIGNAL_MS = 1000;

export class SignalForwarder {
  readonly #received = new Set<NodeJS.Signals>();
  readonly #beforeDying: () => void;
  #child: ChildProcess | undefined;
  #askWitness: ReturnType<typeof startWitness> | undefined;
  #hasEnded = false;

  constructor(beforeDying: () => void) {
    this.#beforeDying = beforeDying;
  }

  /** Starts the command so that no signal misses it. One that comes before the witness exists is passed on. */
  start(spawnCommand: () => ChildProcess): ChildProcess {
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
    this.#child = spawnCommand();
    // On Windows the console tells the command itself, and `kill` would end it without its cleanup.
    if (!IS_WINDOWS) this.#askWitness = startWitness();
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
    this.#hasEnded = true;
    await this.#askWitness?.();
    // Removing a listener would drop them.
    await hearWaitingSignals();
    const signal = this.#child?.signalCode;
    if (signal && this.#received.has(signal) && ENDING_SIGNALS.includes(signal)) this.#dieOf(signal);
    for (const signal of SIGNALS) process.removeListener(signal, this.#onSignal);
  }

  readonly #onSignal = async (signal: NodeJS.Signals): Promise<void> => {
    const child = this.#child;
    this.#received.add(signal);
    if (child?.pid === undefined || this.#hasEnded) {
      if (!ENDING_SIGNALS.includes(signal)) return;
      // The command is no longer there to act on it.
      this.#beforeDying();
      this.#dieOf(signal);
    } else if (this.#askWitness) {
      const answer = this.#askWitness();
      this.#askWitness = startWitness();
      if ((await answer) !== signal || leadsOwnGroup(child.pid)) child.kill(signal);
    }
  };

  #dieOf(signal: NodeJS.Signals): void {
    if (IS_WINDOWS) process.exit(WINDOWS_INTERRUPTED);
    // Lines that wait for a slow reader are written out by the listener that is left.
    process.off(signal, this.#onSignal).emit(signal, signal);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
}

/** The returned function ends the witness, and gives the signal that has just killed it, if any. */
function startWitness(): () => Promise<unknown> {
  // Through sh only to spare the user a core dump of it at Ctrl+\.
  const cat = spawn('/bin/sh', ['-c', 'ulimit -c 0; exec cat'], { stdio: ['pipe', 'ignore', 'ignore'] });
  const death = once(cat, 'exit').then(
    ([, signal]) => ({ signal, at: performance.now() }),
    () => undefined,
  );
  return async () => {
    cat.stdin?.destroy();
    const { signal, at = 0 } = (await death) ?? {};
    return performance.now() - at < SAME_SIGNAL_MS && signal;
  };
}

/** As `timeout` and interactive shells come to, after which the keyboard's signals to our group miss them. */
function leadsOwnGroup(pid: number): boolean {
  return attempt(() => process.kill(-pid, 0)) ?? false;
}
