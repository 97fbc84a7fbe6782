// What is used of BullMQ. It is never imported, so a queue may come from any copy, build or version of it.

/** The part of a BullMQ `Job` that a watcher reads. */
export interface StoredJob {
  id?: string;
  name: string;
  progress: unknown;
  processedOn?: number;
  failedReason?: string;
}

/** A BullMQ `Queue`. */
export interface WatchedQueue {
  readonly name: string;
  readonly closing: Promise<void> | undefined;
  toKey(type: string): string;
  isPaused(): Promise<boolean>;
  getJobCounts(...types: string[]): Promise<Record<string, number>>;
  getRanges(types: string[], start: number, end: number, oldestFirst: boolean): Promise<string[]>;
  getJob(id: string): Promise<StoredJob | undefined>;
  on(event: 'error', listener: (error: Error) => void): unknown;
  off(event: 'error', listener: (error: Error) => void): unknown;
}

/** How many jobs the queue holds at one moment. */
export interface StoredCounts {
  completed: number;
  failed: number;
  active: number;
  /** All that are unfinished, the active ones included. */
  unfinished: number;
}

/** BullMQ 5 has a list of its own for the jobs of a paused queue. */
const UNFINISHED = ['active', 'waiting', 'prioritized', 'delayed', 'waiting-children', 'paused'];

export async function readCounts(queue: WatchedQueue): Promise<StoredCounts> {
  const counts = await queue.getJobCounts('completed', 'failed', ...UNFINISHED);
  const { completed = 0, failed = 0, active = 0 } = counts;
  return { completed, failed, active, unfinished: UNFINISHED.reduce((sum, type) => sum + (counts[type] ?? 0), 0) };
}

/** An event's id, and its fields as names and values in turn. */
export type StreamEntry = [id: string, fields: string[]];

export interface EventStream {
  /** The entries that follow an id. */
  after(id: string): Promise<StreamEntry[]>;
  /** A shorter answer has reached the end. */
  pageSize: number;
  /** Whether an entry can turn up after those with higher ids. The ids are then whole numbers. */
  hasLateEntries: boolean;
}

type StreamReply = Promise<[key: string, entries: StreamEntry[]][] | null | undefined>;

interface RedisClient {
  /** Only on BullMQ's own wrapper, which early releases of version 5 lack. */
  runCommand?: unknown;
  xread(...args: unknown[]): StreamReply;
}

interface Backend {
  client?: Promise<RedisClient>;
  readEvents(id: string, blockMs: number): StreamReply;
}

const REDIS_PAGE = 2000;
/** BullMQ's own, which a caller cannot choose. */
const POSTGRES_PAGE = 100;

/**
 * Reads on the queue's own connection, without blocking it. `QueueEvents` would not do: it cannot tell that events
 * were trimmed away, and on PostgreSQL it passes over those that are committed out of order.
 */
export function eventStreamOf(queue: WatchedQueue & { getBackend?(): Backend }): EventStream {
  // In BullMQ 5 the client is on the queue itself.
  const backend = queue.getBackend?.() ?? (queue as unknown as Backend);
  const isRedis = 'client' in backend;
  const readRedis = async (id: string): StreamReply => {
    const client = (await backend.client) as RedisClient;
    const key = queue.toKey('events');
    return client.runCommand
      ? client.xread([{ key, id }], { COUNT: REDIS_PAGE })
      : client.xread('COUNT', REDIS_PAGE, 'STREAMS', key, id);
  };
  return {
    after: async (id) => (await (isRedis ? readRedis(id) : backend.readEvents(id, 1)))?.[0]?.[1] ?? [],
    pageSize: isRedis ? REDIS_PAGE : POSTGRES_PAGE,
    hasLateEntries: !isRedis,
  };
}
