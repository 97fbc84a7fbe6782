// Which of a queue's jobs have a row: some active ones, and the latest failures.

import { type Host, hostOf } from '../relay/mirror.ts';
import type { Tracker } from '../tracker/tracker.ts';
import type { JobEvent } from './event-reader.ts';
import { cut, JobRow } from './job-row.ts';
import type { StoredJob } from './queue.ts';

export const MOST_ACTIVE_ROWS = 100;
const MOST_FAILED_ROWS = 1000;
const MOST_NAMES = 10_000;

/** What a job does when it stops being active without finishing. */
const INTERRUPTIONS: ReadonlySet<string> = new Set(['waiting', 'delayed', 'waiting-children', 'removed']);

export class JobRows {
  readonly #host: Host;
  readonly #active = new Map<string, JobRow>();
  /** Oldest first. A failure whose id went to a new job stays under a key of its own. */
  readonly #failed = new Map<string | symbol, JobRow>();
  /** The names of unfinished jobs, for those that are removed as they fail. */
  readonly #names = new Map<string, string>();

  constructor(queueRow: Tracker) {
    this.#host = hostOf(queueRow);
  }

  get activeCount(): number {
    return this.#active.size;
  }

  get failedCount(): number {
    return this.#failed.size;
  }

  isActive(id: string): boolean {
    return this.#active.has(id);
  }

  noteName({ event, jobId, name }: JobEvent): void {
    if (event === 'completed' || event === 'failed' || event === 'removed') this.#names.delete(jobId);
    if (event !== 'added' || !name) return;
    // Emptied whole: a Map is slow to give up its oldest key again and again.
    if (this.#names.size >= MOST_NAMES) this.#names.clear();
    this.#names.set(jobId, cut(name));
  }

  /** `job` is needed only for a failure that has no row yet. */
  apply(jobEvent: JobEvent, job: StoredJob | undefined): void {
    const { event, jobId: id, prev, data, failedReason } = jobEvent;
    const row = this.#active.get(id);
    if (event === 'progress') row?.showProgress(data);
    else if (event === 'failed') this.#fail(id, failedReason, job);
    else if (event === 'added') this.#releaseId(id);
    else if (event === 'completed') {
      this.#active.delete(id);
      row?.complete();
    } else if (INTERRUPTIONS.has(event)) {
      removeFrom(this.#active, id);
      if (event === 'waiting' && prev === 'failed') removeFrom(this.#failed, id);
    }
    this.noteName(jobEvent);
  }

  /** Takes away the rows of jobs that are not among `ids`, and gives rows to `newJobs`. */
  showActive(ids: ReadonlySet<string>, newJobs: StoredJob[]): void {
    for (const id of this.#active.keys()) if (!ids.has(id)) removeFrom(this.#active, id);
    for (const job of newJobs) {
      const row = new JobRow(this.#host, job.id ?? '', job.name, Date.now() - (job.processedOn ?? Date.now()));
      showStoredProgress(row, job);
      this.#active.set(job.id ?? '', row);
    }
  }

  /** For failures whose events were not seen. */
  showFailed(jobs: StoredJob[]): void {
    for (const job of jobs) this.#fail(job.id ?? '', job.failedReason, job);
  }

  #fail(id: string, reason: string | undefined, job: StoredJob | undefined): void {
    if (this.#failed.has(id)) return;
    const known = this.#active.get(id);
    const row = known ?? new JobRow(this.#host, id, job?.name ?? this.#names.get(id));
    if (!known && job) showStoredProgress(row, job);
    row.fail(reason);
    this.#active.delete(id);
    this.#failed.set(id, row);
    if (this.#failed.size > MOST_FAILED_ROWS) removeFrom(this.#failed, this.#failed.keys().next().value as string);
  }

  #releaseId(id: string): void {
    const row = this.#failed.get(id);
    this.#failed.delete(id);
    if (row) this.#failed.set(Symbol(id), row);
  }
}

function showStoredProgress(row: JobRow, { progress }: StoredJob): void {
  // BullMQ gives 0 for a job that has reported nothing.
  if (progress !== 0) row.showProgress(JSON.stringify(progress));
}

function removeFrom<Key>(rows: Map<Key, JobRow>, id: Key): void {
  rows.get(id)?.remove();
  rows.delete(id);
}
