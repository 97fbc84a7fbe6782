import { setTimeout as sleep } from 'node:timers/promises';
import { createLogger } from '../display/create-logger.ts';
import { hostOf } from '../relay/mirror.ts';
import { codedError, describeValue, reasonOf } from '../text/errors.ts';
import { checkOptions } from '../text/option-names.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { withResolvers } from '../text/with-resolvers.ts';
import { withoutLogin } from '../text/without-login.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { nodeOf, type Tracker, type TrackerSource } from '../tracker/tracker.ts';
import { cut } from './job-row.ts';
import { readCounts, type WatchedQueue } from './queue.ts';
import { QueueView } from './queue-view.ts';

export interface QueueWarning extends Error {
  code: 'ERR_QUEUE_UNREACHABLE' | 'ERR_QUEUE_EVENTS_LOST';
}

export interface WatchOptions {
  /** Keeps watching when the queue has drained, until `close`. */
  follow?: boolean;
  /** Told when the server stops answering, and when the counts become estimates. Default: it is logged. */
  onWarning?: (warning: QueueWarning) => void;
}

/** The finished jobs that the queue held when the watch began, and those that have finished since. */
export interface QueueOutcome {
  completed: number;
  failed: number;
  /** Present if jobs may have finished without a trace. */
  approximate?: true;
}

export interface QueueWatch {
  /** Resolves when no job is waiting, delayed or active, or at `close`. It never rejects. */
  readonly done: Promise<QueueOutcome>;
  /** Stops watching, and cancels the queue's row. The queue stays open. */
  close(): void;
}

/** How long a server may be silent before it counts as unreachable. */
const ANSWER_MS = 3000;
/** Silence is counted in beats, so that time for which this process was blocked is not held against the server. */
const BEAT_MS = 500;
const REST_MS = 200;

/** Adds a child to `parent` that shows the queue and its jobs. Rejects if the server cannot be reached. */
export async function watchQueue(
  queue: WatchedQueue,
  parent: TrackerSource,
  options: WatchOptions = {},
): Promise<QueueWatch> {
  if (typeof queue?.getJobCounts !== 'function') {
    throw codedError(
      'ERR_NOT_A_QUEUE',
      `watchQueue() needs a Queue of BullMQ 5 or 6, but got ${describeValue(queue)}.`,
    );
  }
  checkOptions('watchQueue', options, { follow: '', onWarning: 'function' });
  const host = hostOf(parent);
  return watchAs(queue, () => host.add(queue.name, {}), options);
}

/** `addRow` makes the queue's row, once the server has answered. */
export async function watchAs(queue: WatchedQueue, addRow: () => Tracker, options: WatchOptions): Promise<QueueWatch> {
  const { follow = false, onWarning = logWarning } = options;
  let lastError: unknown;
  // Without a listener, BullMQ prints the stack of every attempt to connect.
  const noteError = (error: unknown): void => {
    lastError = error;
  };
  const unreachable = (more = ''): QueueWarning => {
    const cause = causeOf(lastError);
    return queueError('ERR_QUEUE_UNREACHABLE', `Cannot reach the queue "${queue.name}": ${cause}${more}`, cause);
  };

  let view: QueueView;
  queue.on('error', noteError);
  try {
    await answerOf(readCounts(queue));
    view = await QueueView.open(queue, addRow);
  } catch (error) {
    queue.off('error', noteError);
    lastError ??= error;
    throw unreachable();
  }

  const { tracker, counts } = view;
  const stopping = new AbortController();
  const done = withResolvers<QueueOutcome>();
  const close = (): void => view.leave();
  // The row may also be ended from above.
  const stopIfEnded = (): void => {
    if (!isEnded(tracker.state) || stopping.signal.aborted) return;
    stopping.abort();
    clearInterval(beats);
    stopObserving();
    if (tracker.state === 'cancelled') view.leave();
    queue.off('error', noteError);
    const { completed, failed, isApproximate } = counts;
    done.resolve({ completed, failed, ...(isApproximate && { approximate: true }) });
  };
  const stopObserving = nodeOf(tracker).observe(stopIfEnded);
  let silentMs = 0;
  const beats = setInterval(() => {
    // Here, because closing a queue may leave a request without an answer.
    if (queue.closing) return close();
    silentMs += BEAT_MS;
    if (silentMs !== ANSWER_MS) return;
    tracker.update({ detail: `no connection, ${view.describe()}` });
    onWarning(unreachable('. Still trying.'));
  }, BEAT_MS);

  const keepWatching = async (): Promise<void> => {
    for (let hasWarned = false; !stopping.signal.aborted; ) {
      const activity = await view.refresh().catch(noteError);
      if (stopping.signal.aborted) return;
      if (activity) {
        lastError = undefined;
        silentMs = 0;
      }
      if (counts.isApproximate && !hasWarned) {
        hasWarned = true;
        const message = `Some events of the queue "${queue.name}" were lost, so its counts are estimates.`;
        // Apart from this loop, which an exception of the caller's must not stop.
        queueMicrotask(() => onWarning(queueError('ERR_QUEUE_EVENTS_LOST', message)));
      }
      if (activity === 'drained' && !follow) return view.finish();
      if (activity !== 'urgent') await sleep(REST_MS, undefined, { signal: stopping.signal }).catch(() => {});
    }
  };
  stopIfEnded();
  void keepWatching();
  return { done: done.promise, close };
}

function answerOf(request: Promise<unknown>): Promise<unknown> {
  const silence = withResolvers();
  let silentMs = 0;
  const beats = setInterval(() => {
    silentMs += BEAT_MS;
    if (silentMs >= ANSWER_MS) silence.reject();
  }, BEAT_MS);
  return Promise.race([request, silence.promise]).finally(() => clearInterval(beats));
}

/** One line, without the password of a URL. The error itself is not passed on: ioredis keeps the password in it. */
function causeOf(error: unknown): string {
  if (error === undefined) return `no answer within ${ANSWER_MS / 1000} seconds`;
  // A host name with several addresses fails with one error for each, and no message of its own.
  const reason = reasonOf(error instanceof AggregateError ? error.errors[0] : error);
  return cut(withoutLogin(sanitizeLabel(reason, false)), 300);
}

function queueError(code: QueueWarning['code'], message: string, cause?: string): QueueWarning {
  return Object.assign(codedError(code, message, cause ? { cause } : undefined), { code });
}

function logWarning({ message }: QueueWarning): void {
  createLogger({ history: 0 }).warn(message);
}
