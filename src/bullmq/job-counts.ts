// Counts a queue's jobs. Events see the jobs that are removed as they finish; the queue's own counts see those whose
// events were lost. Neither can be too high, so the higher one is used.

import type { Batch } from './event-reader.ts';
import type { StoredCounts } from './queue.ts';

export class JobCounts {
  completed: number;
  failed: number;
  active: number;
  total: number;
  /** Whether jobs may have finished without a trace. */
  isApproximate = false;
  /** Whether any job has failed since the first counts. */
  hasNewFailure = false;

  /** What the queue held at first, and what events have told since. */
  readonly #told: { completed: number; failed: number };
  /** Set from the loss of events until the queue stands still, when its counts and its events can be lined up. */
  #gap: { hasCompletions: boolean } | undefined;

  constructor({ completed, failed, active, unfinished }: StoredCounts) {
    this.#told = { completed, failed };
    this.completed = completed;
    this.failed = failed;
    this.active = active;
    this.total = completed + failed + unfinished;
  }

  get waiting(): number {
    return Math.max(0, this.total - this.completed - this.failed - this.active);
  }

  /** How many failures only the queue's counts have told of. */
  get untoldFailures(): number {
    return this.failed - this.#told.failed;
  }

  /** `stored` was read first, so the last of the events may be newer than it. */
  update(stored: StoredCounts, { events, hasGap }: Batch): void {
    const told = this.#told;
    const before = { ...told, total: this.total };
    let added = 0;
    let reopened = 0;
    if (hasGap) this.#gap ??= { hasCompletions: false };
    for (const { event, prev } of events) {
      if (event === 'added') added++;
      else if (event === 'completed' || event === 'failed') told[event]++;
      else if (event === 'waiting' && (prev === 'completed' || prev === 'failed') && told[prev] > 0) {
        told[prev]--;
        reopened++;
      }
      if (event === 'failed') this.hasNewFailure = true;
    }
    if (stored.failed > Math.max(told.failed, this.failed)) this.hasNewFailure = true;
    this.completed = Math.max(told.completed, stored.completed);
    this.failed = Math.max(told.failed, stored.failed);

    // The moment of `stored` lies somewhere among the events, which bounds the total. Within the bounds it stays put.
    const finished = this.completed + this.failed;
    const finishedBefore = Math.max(before.completed, stored.completed) + Math.max(before.failed, stored.failed);
    const least = Math.max(finished, finishedBefore - reopened + stored.unfinished);
    const most = this.#gap ? Infinity : finished + reopened + added + stored.unfinished;
    this.total = Math.min(Math.max(before.total + added, least), most);

    if (this.#gap) {
      const vanished = Math.max(0, before.total - finished - stored.unfinished);
      const removesCompleted = before.completed - reopened > stored.completed;
      const removesFailed = before.failed - reopened > stored.failed;
      this.isApproximate ||= vanished > 0 || removesCompleted || removesFailed;
      // Without completions to show that workers were busy, the jobs were more likely deleted or lost with the server.
      this.#gap.hasCompletions ||= told.completed > before.completed;
      if (removesCompleted && this.#gap.hasCompletions) this.completed += vanished;
      if (!hasGap && events.length === 0) this.#closeGap(stored);
    }
    this.active = Math.min(stored.active, this.total - this.completed - this.failed);
  }

  #closeGap({ unfinished }: StoredCounts): void {
    this.#gap = undefined;
    Object.assign(this.#told, { completed: this.completed, failed: this.failed });
    this.total = this.completed + this.failed + unfinished;
  }
}
