import { type CodedError, codedError, reasonOf } from '../text/errors.ts';
import { errnoOf, fs } from './builtins.ts';
import { JournalFile } from './journal-file.ts';
import { type JournalRecord, parseJournal } from './journal-format.ts';
import { Lock } from './lock.ts';
import { type Call, type Change, formatSteps, parseSteps, Queue, type Step, toStep } from './queue.ts';

/** An error of the file system as one of ours. Ours pass unchanged. */
export function storageError(verb: string, path: string, cause: unknown): CodedError {
  const errno = errnoOf(cause);
  if (errno?.startsWith('ERR_RESUME_')) return cause as CodedError;
  const reason = errno === 'ENOSPC' || errno === 'EDQUOT' ? `the disk is full (${errno})` : reasonOf(cause);
  const message = `Cannot ${verb} the journal ${path}: ${reason}. What it held is kept.`;
  return codedError('ERR_RESUME_STORAGE', message, { cause });
}

/** A locked journal and what it holds: under each key, a queue or a text. */
export class Journal {
  readonly #path: string;
  readonly #lock: Lock;
  readonly #file: JournalFile;
  readonly #queues = new Map<string, JournalQueue>();
  /** A text hides the queue under the same key. */
  readonly #texts = new Map<string, string>();
  #keyless: string | undefined;
  #closed = false;

  constructor(path: string) {
    this.#path = path;
    this.#file = new JournalFile(path);
    this.#lock = new Lock(path);
  }

  /** Whether this process still has the journal to itself. */
  get isHeld(): boolean {
    return !this.#closed && this.#lock.isHeld;
  }

  /** Reads and checks the file. What is in memory stays if the file is as this process left it. */
  load(fsync: boolean): void {
    this.#file.fsync ||= fsync;
    const stats = fs.statSync(this.#path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) throw new Error('it is not a regular file');
    const bytes = stats ? fs.readFileSync(this.#path) : new Uint8Array();
    const { items, keyless } = parseJournal(bytes, this.#path);
    if (bytes.length === this.#file.size) return;
    this.#file.close();
    this.#file.size = bytes.length;
    this.#keyless = keyless;
    this.#texts.clear();
    for (const queue of this.#queues.values()) queue.reset([], 0);
    for (const [key, item] of items) {
      if (typeof item === 'string') this.#texts.set(key, item);
      else this.queue(key).reset(Array.from(item.calls.values(), toStep), item.done);
    }
  }

  queue(key: string): Queue {
    const queue = this.#queues.get(key) ?? new JournalQueue(this, key);
    this.#queues.set(key, queue);
    return queue;
  }

  getItem(key: string): string | null {
    const queue = this.#queues.get(key);
    return this.#textOf(key) ?? (queue ? formatSteps(queue.steps) : null);
  }

  setItem(key: string, value: string): void {
    this.#textOf(key);
    this.write(() => ({ op: 'set', key, value }));
    this.#texts.set(key, value);
  }

  /** Turns the text under `key`, if there is one, into its queue. */
  adoptText(key: string): void {
    const text = this.#textOf(key);
    if (text === undefined) return;
    this.queue(key).reset(parseSteps(text || '[]', key), 0);
    this.#texts.delete(key);
    // The file still has the text, which a change to the queue cannot be appended to.
    this.#file.close();
  }

  /** `describe` is called after any rewrite, which numbers the steps anew. */
  write(describe: () => JournalRecord): void {
    if (this.#closed) throw codedError('ERR_RESUME_CLOSED', `The journal ${this.#path} has been closed.`);
    if (!this.#lock.isHeld) {
      const message = `The lock on the journal ${this.#path} was deleted, or taken by another process.`;
      throw codedError('ERR_RESUME_LOCKED', message);
    }
    try {
      if (this.#file.needsRewrite) this.#file.rewrite(this.#records());
      this.#file.append(describe());
    } catch (error) {
      throw storageError('write', this.#path, error);
    }
  }

  close(): void {
    this.#closed = true;
    this.#file.close();
    this.#lock.release();
  }

  /** A file in remember-js's format belongs to the first key that is asked for. */
  #textOf(key: string): string | undefined {
    if (this.#keyless !== undefined) this.#texts.set(key, this.#keyless);
    this.#keyless = undefined;
    return this.#texts.get(key);
  }

  *#records(): Iterable<JournalRecord> {
    for (const [key, queue] of this.#queues) if (!this.#texts.has(key)) yield queue.renumber();
    for (const [key, value] of this.#texts) yield { op: 'set', key, value };
  }
}

class JournalQueue extends Queue {
  readonly #journal: Journal;
  readonly #key: string;
  readonly #numbers = new WeakMap<Step, number>();
  #added = 0;

  constructor(journal: Journal, key: string) {
    super();
    this.#journal = journal;
    this.#key = key;
  }

  override refresh(): void {
    this.#journal.adoptText(this.#key);
  }

  override clear(): void {
    this.refresh();
    super.clear();
  }

  /** The whole queue as one record, which numbers its steps from 0. */
  renumber(): JournalRecord {
    this.#added = 0;
    this.#number(this.steps);
    return { op: 'queue', key: this.#key, done: this.done, steps: storedCalls(this.steps) };
  }

  protected override store(change: Change): void {
    const key = this.#key;
    if (change.op === 'add') {
      this.#journal.write(() => ({ op: 'add', key, steps: storedCalls(change.steps) }));
      this.#number(change.steps);
    } else if (change.op === 'done') {
      this.#journal.write(() => ({ op: 'done', key, step: this.#numbers.get(change.step) as number }));
    } else {
      this.#journal.write(() => ({ op: 'queue', key, done: 0, steps: [] }));
      this.#added = 0;
    }
  }

  #number(steps: Iterable<Step>): void {
    for (const step of steps) this.#numbers.set(step, this.#added++);
  }
}

/** The calls as they were when they were made, whatever has happened to their arguments since. */
function storedCalls(steps: Iterable<Step>): Call[] {
  return JSON.parse(formatSteps(steps));
}
