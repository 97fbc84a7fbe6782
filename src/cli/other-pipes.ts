// How the `gaugeline pipe` processes on one terminal learn of each other: each keeps its numbers in a small file.

import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../process/attempt.ts';
import { fs } from '../process/fs.ts';

export interface PipeState {
  pid: number;
  name: string;
  value: number;
  total?: number;
  unit?: string;
}

/** A process that has been silent for this long is stopped or in the background. */
const SILENT_MS = 1000;

export class OtherPipes {
  readonly #folder = join(tmpdir(), `gaugeline-pipes-${process.getuid?.() ?? 0}`);
  readonly #terminal = terminalName();
  readonly #path = join(this.#folder, `${this.#terminal}.${process.pid}`);
  readonly #descriptor: number;

  /** Throws if there is no folder that only this user can write to. */
  constructor() {
    fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = fs.lstatSync(this.#folder);
    if (process.getuid && (uid !== process.getuid() || mode & 0o077)) throw new Error('The folder is not private.');
    this.#descriptor = fs.openSync(this.#path, 'w');
  }

  /** Tells the others, if there are any, how far this one is, and returns how far they are. */
  exchange(own: PipeState): PipeState[] {
    const paths = this.#pathsOfOthers();
    // Written over the last in place, so that no reader finds the file empty. The first line is what counts.
    if (paths.length > 0) fs.writeSync(this.#descriptor, `${JSON.stringify({ ...own, at: Date.now() })}\n`, 0);
    return paths
      .map((path) => attempt(() => JSON.parse(fs.readFileSync(path, 'utf8').split('\n', 1)[0] as string)))
      .filter((state) => Date.now() - state?.at < SILENT_MS);
  }

  leave(): void {
    fs.closeSync(this.#descriptor);
    attempt(() => fs.unlinkSync(this.#path));
  }

  /** Also clears away the files of processes that were killed. */
  #pathsOfOthers(): string[] {
    const paths: string[] = [];
    for (const file of fs.readdirSync(this.#folder)) {
      const [terminal, pid] = file.split('.');
      const path = join(this.#folder, file);
      if (!attempt(() => process.kill(Number(pid), 0))) attempt(() => fs.unlinkSync(path));
      else if (terminal === this.#terminal && path !== this.#path) paths.push(path);
    }
    return paths;
  }
}

function terminalName(): string {
  const { dev, rdev } = fs.fstatSync(process.stderr.fd);
  // Windows consoles have no number, and /dev/tty has the same for every terminal. A pipeline has one parent.
  const isNameless = process.platform === 'win32' || rdev === attempt(() => fs.statSync('/dev/tty').rdev);
  return isNameless ? `parent-${process.ppid}` : `${dev}-${rdev}`;
}
