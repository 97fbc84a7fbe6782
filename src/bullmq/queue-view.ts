// Brings a queue's row, and the rows of its jobs, up to date with the queue.

import { withCommas } from '../text/format.ts';
import { systemClock } from '../tracker/clock.ts';
import { asOneChange } from '../tracker/notices.ts';
import { renewMeter, setCounted, start, stopWatching } from '../tracker/operations.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { nodeOf, type Tracker } from '../tracker/tracker.ts';
import { EventReader } from './event-reader.ts';
import { JobCounts } from './job-counts.ts';
import { JobRows, MOST_ACTIVE_ROWS } from './job-rows.ts';
import { eventStreamOf, readCounts, type StoredCounts, type StoredJob, type WatchedQueue } from './queue.ts';

/** How many of the failures from before the watch get a row. */
const EARLIER_FAILURES = 20;
/** The most failed jobs to fetch in one round. A job comes with all of its data. */
const MOST_FETCHED = 200;
/** After this many events in one round, resting would let the next ones be trimmed away. */
const MANY_EVENTS = 4000;

export type Activity = 'drained' | 'normal' | 'urgent';

export class QueueView {
  readonly tracker: Tracker;
  readonly counts: JobCounts;
  readonly #queue: WatchedQueue;
  readonly #reader: EventReader;
  readonly #rows: JobRows;
  readonly #failedAtFirst: number;
  /** The jobs that were active in the last round. Only one that outlasts a round is worth fetching for a row. */
  #activeIds: ReadonlySet<string> = new Set();
  #fetchedFailures = 0;

  /** `addRow` is called only once the queue has been read. */
  static async open(queue: WatchedQueue, addRow: () => Tracker): Promise<QueueView> {
    const reader = new EventReader(eventStreamOf(queue), systemClock);
    // These events are in the counts already. The second read keeps the moment between the two short.
    const history = await reader.read();
    const stored = await readCounts(queue);
    const latest = await reader.read();
    const activeIds = await readActiveIds(queue, stored);
    const [active, failed] = await Promise.all([
      fetchJobs(queue, [...activeIds]),
      fetchFailed(queue, EARLIER_FAILURES),
    ]);

    const view = new QueueView(queue, reader, stored, addRow());
    for (const event of [...history.events, ...latest.events]) view.#rows.noteName(event);
    view.#rows.showFailed(failed);
    view.#rows.showActive(activeIds, active);
    view.#draw(false);
    start(nodeOf(view.tracker));
    renewMeter(nodeOf(view.tracker));
    return view;
  }

  private constructor(queue: WatchedQueue, reader: EventReader, stored: StoredCounts, tracker: Tracker) {
    this.#queue = queue;
    this.#reader = reader;
    this.#failedAtFirst = stored.failed;
    this.#rows = new JobRows(tracker);
    this.counts = new JobCounts(stored);
    this.tracker = tracker;
  }

  /** One round. If it rejects, nothing is lost. */
  async refresh(): Promise<Activity> {
    const queue = this.#queue;
    const rows = this.#rows;
    const stored = await readCounts(queue);
    const activeIds = await readActiveIds(queue, stored);
    const isPaused = stored.active === 0 && stored.unfinished > 0 && (await queue.isPaused());
    const batch = await this.#reader.read(stored.unfinished === 0);

    const moved = new Set(batch.events.filter(({ event }) => event !== 'progress').map(({ jobId }) => jobId));
    const lasting = [...activeIds].filter((id) => this.#activeIds.has(id) && !moved.has(id) && !rows.isActive(id));
    const failedIds = batch.events.filter(({ event }) => event === 'failed').map(({ jobId }) => jobId);
    const [active, failed] = await Promise.all([
      fetchJobs(queue, lasting),
      fetchJobs(queue, failedIds.slice(-MOST_FETCHED)),
    ]);
    if (isEnded(this.tracker.state)) return 'normal';

    const failedById = new Map(failed.map((job) => [job.id, job]));
    this.counts.update(stored, batch);
    for (const event of batch.events) rows.apply(event, failedById.get(event.jobId));
    rows.showActive(activeIds, active);
    this.#activeIds = activeIds;
    this.#draw(isPaused);

    const { untoldFailures } = this.counts;
    if (untoldFailures > this.#fetchedFailures) {
      const wanted = Math.max(untoldFailures, stored.failed - this.#failedAtFirst);
      rows.showFailed(await fetchFailed(queue, Math.min(MOST_FETCHED, wanted)));
      this.#draw(isPaused);
    }
    this.#fetchedFailures = untoldFailures;

    // Only a round without events shows that the counts and the events are of the same moment.
    if (stored.unfinished === 0) return batch.events.length === 0 && !batch.hasGap ? 'drained' : 'normal';
    return batch.events.length >= MANY_EVENTS ? 'urgent' : 'normal';
  }

  /** Ends the row of a queue that has drained. */
  finish(): void {
    const { failed, hasNewFailure, isApproximate } = this.counts;
    if (failed > 0 && hasNewFailure) this.tracker.fail(this.describe());
    else if (failed > 0 || isApproximate) this.tracker.warn(this.describe());
    else this.tracker.succeed(this.describe());
  }

  /** Cancels the row, unless that has come from above. The jobs go on, so none is left looking cancelled. */
  leave(): void {
    // Or the first step would let a display print its summary.
    asOneChange(() => {
      this.#rows.showActive(new Set(), []);
      stopWatching(nodeOf(this.tracker), `stopped watching at ${this.describe()}`);
    });
  }

  /** `12 done, 1 failed, 30 waiting`, in full figures. */
  describe(): string {
    const { completed, failed, waiting, isApproximate } = this.counts;
    const parts = Object.entries({ done: completed, failed, waiting })
      .filter(([word, count]) => count > 0 || word === 'done')
      .map(([word, count]) => `${withCommas(count)} ${word}`);
    return (isApproximate ? 'about ' : '') + parts.join(', ');
  }

  #draw(isPaused: boolean): void {
    const { completed, failed, active, waiting, total } = this.counts;
    const { activeCount, failedCount } = this.#rows;
    // A row may be a moment ahead of the counts, or behind them.
    const running = Math.max(0, active - activeCount);
    setCounted(nodeOf(this.tracker), {
      succeeded: completed,
      failed: Math.max(0, failed - failedCount),
      running,
      pending: Math.max(0, active + waiting - activeCount - running),
    });
    this.tracker.update({ total, detail: `${isPaused ? 'paused, ' : ''}${this.describe()}` });
  }
}

async function readActiveIds(queue: WatchedQueue, { active }: StoredCounts): Promise<Set<string>> {
  return new Set(active > 0 ? await queue.getRanges(['active'], 0, MOST_ACTIVE_ROWS - 1, true) : []);
}

/** Leaves out a job that is gone or cannot be read. */
async function fetchJobs(queue: WatchedQueue, ids: string[]): Promise<StoredJob[]> {
  const jobs = await Promise.all(ids.map((id) => queue.getJob(id).catch(() => undefined)));
  return jobs.filter((job) => !!job);
}

/** The latest failures, oldest first. */
async function fetchFailed(queue: WatchedQueue, count: number): Promise<StoredJob[]> {
  return fetchJobs(queue, (await queue.getRanges(['failed'], 0, count - 1, false)).reverse());
}
