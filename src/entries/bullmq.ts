export type { WatchedQueue } from '../bullmq/queue.ts';
export { type ReportedJob, reportTo } from '../bullmq/report-to.ts';
export {
  type QueueOutcome,
  type QueueWarning,
  type QueueWatch,
  type WatchOptions,
  watchQueue,
} from '../bullmq/watch-queue.ts';
