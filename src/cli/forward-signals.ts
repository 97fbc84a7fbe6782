// Passes signals on to a child, each once.
//
// The child stays in our process group, so that it keeps the terminal, as sudo and ssh need it to. Ctrl+C therefore
// reaches it without us, while `kill` of our pid does not; and Node does not say where a signal came from. So a
// witness, an idle `cat`, sits in the group too: if a signal has killed it, the child has had that signal as well.
import { type ChildProcess, spawn } from 'node:child_process';

const IS_WINDOWS = process.platform === 'win32';
const SIGNALS: readonly NodeJS.Signals[] = IS_WINDOWS
  ? ['SIGINT', 'SIGBREAK', 'SIGHUP']
  : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'];
const FROM_KEYBOARD: readonly NodeJS.Signals[] = ['SIGINT', 'SIGQUIT', 'SIGBREAK'];

/** Made before the child is started, so that no signal falls in between. */
export class SignalForwarder {
  child: ChildProcess | undefined;
  /** The signals that this process has had. */
  readonly received: Set<NodeJS.Signals> = new Set();
  #witness = new Witness();
  #turn = Promise.resolve();
  #isStopped = false;

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
  }

  stop(): void {
    this.#isStopped = true;
    for (const signal of SIGNALS) process.removeListener(signal, this.#onSignal);
    this.#witness.dismiss();
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    this.received.add(signal);
    this.#turn = this.#turn.then(() => this.#forward(signal));
  };

  async #forward(signal: NodeJS.Signals): Promise<void> {
    const fate = await this.#witness.fate();
    const { child } = this;
    if (this.#isStopped || child?.pid === undefined) return;
    if (fate !== 'alive') this.#witness = new Witness();
    const isAtKeyboard = FROM_KEYBOARD.includes(signal) && (IS_WINDOWS || process.stderr.isTTY);
    const reachedGroup = fate === 'absent' ? isAtKeyboard : fate === signal;
    if (!reachedGroup || leadsOwnGroup(child.pid)) child.kill(IS_WINDOWS ? 'SIGTERM' : signal);
  }
}

type Fate = 'alive' | 'absent' | NodeJS.Signals;

class Witness {
  // Through sh only to spare the user a core dump of it at Ctrl+\.
  readonly #cat = IS_WINDOWS
    ? undefined
    : spawn('/bin/sh', ['-c', 'ulimit -c 0; exec cat'], { stdio: ['pipe', 'pipe', 'ignore'] });
  #death: Fate | undefined = this.#cat ? undefined : 'absent';
  #answer: ((fate: Fate) => void) | undefined;

  constructor() {
    const die = (death: Fate): void => {
      this.#death = death;
      this.#answer?.(death);
    };
    this.#cat?.on('error', () => die('absent')).on('exit', (_code, signal) => die(signal ?? 'absent'));
    this.#cat?.stdin?.on('error', () => {});
    this.#cat?.stdout?.on('data', () => this.#answer?.('alive'));
  }

  /** One that has a fatal signal waiting never echoes again, so this needs no timer. */
  async fate(): Promise<Fate> {
    if (this.#death) return this.#death;
    this.#cat?.stdin?.write('\n');
    return new Promise((resolve) => {
      this.#answer = resolve;
    });
  }

  dismiss(): void {
    this.#cat?.stdin?.end();
  }
}

/** As `timeout` and interactive shells come to, after which the keyboard's signals to our group miss them. */
function leadsOwnGroup(pid: number): boolean {
  try {
    return !IS_WINDOWS && process.kill(-pid, 0);
  } catch {
    return false;
  }
}
