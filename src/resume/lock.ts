import { attempt } from '../process/attempt.ts';
import { block } from '../process/block.ts';
import { codedError } from '../text/errors.ts';
import { errnoOf, fs, paths } from './builtins.ts';
import { isRunning, startMark } from './process-identity.ts';

const CLAIM_NAME = /^([1-9]\d*)-(\w+)-\w+$/;
const TRIES = 12;
const LONGEST_WAIT_MS = 40;

/**
 * Keeps other processes off a journal. Each contender puts a claim of its own in a folder and then looks for others,
 * so of any two at least one sees the other. No name is used twice, so removing a dead claim cannot hit a live one.
 * A lock that goes stale by a timer would block the run after a kill, and lapse during a long synchronous step.
 */
export class Lock {
  readonly #folder: string;
  readonly #claim: string;

  constructor(journal: string) {
    this.#folder = `${journal}.lock`;
    const name = `${process.pid}-${startMark(process.pid)}-${Math.random().toString(36).slice(2)}`;
    this.#claim = paths.join(this.#folder, name);
    for (let tries = 1; ; tries++) {
      this.#stake();
      const rival = this.#findRival();
      if (rival === undefined) return;
      this.release();
      if (tries === TRIES) {
        const fix = `Wait for it to end. If that process is not using the journal, delete ${this.#folder}.`;
        throw codedError('ERR_RESUME_LOCKED', `The journal ${journal} is in use by process ${rival}. ${fix}`);
      }
      // The rival may be backing off too. Different waits let one of the two through.
      block(Math.random() * LONGEST_WAIT_MS);
    }
  }

  /** A process in another container or on another machine cannot see that this one lives, and takes the lock. */
  get isHeld(): boolean {
    return fs.existsSync(this.#claim);
  }

  release(): void {
    // The folder may be gone, or hold another's claim.
    attempt(() => {
      fs.unlinkSync(this.#claim);
      fs.rmdirSync(this.#folder);
    });
  }

  #stake(): void {
    for (let tries = 1; ; tries++) {
      try {
        fs.mkdirSync(this.#folder, { recursive: true });
        fs.closeSync(fs.openSync(this.#claim, 'wx'));
        return;
      } catch (error) {
        // ENOENT: the last holder removed the folder in between.
        if (errnoOf(error) !== 'ENOENT' || tries === TRIES) throw error;
      }
    }
  }

  #findRival(): number | undefined {
    for (const name of fs.readdirSync(this.#folder)) {
      const claim = paths.join(this.#folder, name);
      const [, pid, mark] = CLAIM_NAME.exec(name) ?? [];
      if (claim === this.#claim || mark === undefined) continue;
      if (isRunning(Number(pid), mark)) return Number(pid);
      fs.rmSync(claim, { force: true });
    }
    return undefined;
  }
}
