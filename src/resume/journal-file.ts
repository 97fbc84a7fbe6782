import { attempt } from '../process/attempt.ts';
import { fs, paths } from './builtins.ts';
import { formatRecord, HEADER, type JournalRecord } from './journal-format.ts';

const SLACK_BYTES = 256 * 1024;

/** The bytes of a journal: records are appended, and now and then the file is replaced by a short one. */
export class JournalFile {
  /** Whether each record is forced to the disk. */
  fsync = false;
  /** The file's length when it was last read or written. */
  size = 0;
  readonly #path: string;
  #descriptor: number | undefined;
  #sum = 0;
  #sizeLimit = 0;

  constructor(path: string) {
    this.#path = path;
  }

  /** The limit doubles with what is left at each rewrite, so all rewrites together cost no more than the appends. */
  get needsRewrite(): boolean {
    return this.#descriptor === undefined || this.size > this.#sizeLimit;
  }

  append(record: JournalRecord): void {
    const descriptor = this.#descriptor as number;
    const { line, sum } = formatRecord(record, this.#sum);
    try {
      fs.writeFileSync(descriptor, line);
      if (this.fsync) fs.fdatasyncSync(descriptor);
    } catch (error) {
      attempt(() => fs.ftruncateSync(descriptor, this.size));
      this.close();
      throw error;
    }
    this.size += line.length;
    this.#sum = sum;
  }

  /**
   * Replaces the file in one step. write-file-atomic picks a new temporary name each time, so each kill in mid-write
   * would leave a file behind for good; under the lock, one fixed name does.
   */
  rewrite(records: Iterable<JournalRecord>): void {
    this.close();
    let text = HEADER;
    this.#sum = 0;
    for (const record of records) {
      const { line, sum } = formatRecord(record, this.#sum);
      text += line;
      this.#sum = sum;
    }
    const temporary = `${this.#path}.gaugeline-tmp`;
    const mode = fs.statSync(this.#path, { throwIfNoEntry: false })?.mode ?? 0o600;
    try {
      fs.rmSync(temporary, { force: true });
      fs.writeFileSync(temporary, text, { flag: 'wx', mode: 0o600, flush: true });
      // Some file systems have no modes.
      attempt(() => fs.chmodSync(temporary, mode));
      fs.renameSync(temporary, this.#path);
    } catch (error) {
      attempt(() => fs.unlinkSync(temporary));
      throw error;
    }
    // Windows cannot flush a folder.
    if (this.fsync) attempt(() => flushFolder(paths.dirname(this.#path)));
    this.size = text.length;
    this.#sizeLimit = 2 * text.length + SLACK_BYTES;
    this.#descriptor = fs.openSync(this.#path, 'a');
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) attempt(() => fs.closeSync(descriptor));
  }
}

function flushFolder(folder: string): void {
  const descriptor = fs.openSync(folder, 'r');
  attempt(() => fs.fsyncSync(descriptor));
  fs.closeSync(descriptor);
}
