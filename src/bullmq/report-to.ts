import { codedError, describeValue, invalidOption } from '../text/errors.ts';
import { systemClock } from '../tracker/clock.ts';
import { nodeOf, Tracker } from '../tracker/tracker.ts';
import { writeProgress } from './write-progress.ts';

/** A BullMQ `Job`, or the one that a sandboxed processor gets. */
export interface ReportedJob {
  readonly name: string;
  updateProgress(progress: object): Promise<void>;
}

/** Nobody would see the steps of a shorter job, so it is spared the cost of sending them. */
const FIRST_UPDATE_MS = 100;
const UPDATE_MS = 330;
/** How long the end of a job waits for its last update. */
const LAST_UPDATE_MS = 1000;

/** Runs `work` with a tracker, whose tree is stored as the job's progress. Returns or throws what `work` does. */
export async function reportTo<Result>(job: ReportedJob, work: (task: Tracker) => Result): Promise<Awaited<Result>> {
  if (typeof job?.updateProgress !== 'function') {
    throw codedError('ERR_NOT_A_JOB', `reportTo() needs a BullMQ job, but got ${describeValue(job)}.`);
  }
  if (typeof work !== 'function') throw invalidOption('work', work, 'a function');
  const task = new Tracker(job.name);
  let lastSent: string | undefined;
  let sending: Promise<void> | undefined;

  const send = async (): Promise<void> => {
    try {
      const progress = writeProgress(nodeOf(task));
      const content = JSON.stringify(progress, (key, value) => (key === 'elapsedMs' ? undefined : value));
      if (content === lastSent) return;
      lastSent = content;
      await job.updateProgress(progress);
    } catch {
      // The next update holds the whole tree again.
      lastSent = '';
    }
  };
  const onTime = (): void => {
    // One at a time, so that none pile up while the server is away.
    sending ??= send().then(() => {
      sending = undefined;
    });
    cancelTimer = systemClock.schedule(onTime, UPDATE_MS);
  };
  let cancelTimer = systemClock.schedule(onTime, FIRST_UPDATE_MS);

  try {
    return await task.run(work);
  } finally {
    cancelTimer();
    if (lastSent !== undefined || (task.state === 'failed' && nodeOf(task).childCount > 0)) {
      await waitAtMost(LAST_UPDATE_MS, Promise.resolve(sending).then(send));
    }
  }
}

function waitAtMost(limitMs: number, promise: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, limitMs);
    void promise.then(() => resolve(clearTimeout(timer)));
  });
}
