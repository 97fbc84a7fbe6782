// Reads each event of a queue once, and notices when some were trimmed away unread.

import type { Clock } from '../tracker/clock.ts';
import type { EventStream, StreamEntry } from './queue.ts';

/** One of BullMQ's events about a job. */
export interface JobEvent {
  event: string;
  jobId: string;
  /** The state that the job has left. */
  prev?: string;
  name?: string;
  failedReason?: string;
  /** The job's progress, as JSON. */
  data?: string;
}

export interface Batch {
  events: JobEvent[];
  /** Whether events may be missing since the batch before. */
  hasGap: boolean;
}

const FIELDS: ReadonlySet<string> = new Set(['event', 'jobId', 'prev', 'name', 'failedReason', 'data']);
const START = '0';
/** BullMQ trims the stream to about this, unless it is told otherwise. */
const USUAL_STREAM_LENGTH = 10_000;
/** How long an event may take from getting its id to being committed. */
const LATE_MS = 2000;

export class EventReader {
  readonly #stream: EventStream;
  readonly #clock: Clock;
  /** Each read starts one entry early. If the newest known entry is not in it, the stream was trimmed past it. */
  #from = START;
  #newest: string | undefined;
  /** Outlives a read that fails halfway. */
  #batch: Batch = { events: [], hasGap: false };
  /** Where the stream ended at the last two searches for late entries, and the ids that were read since the first. */
  #searched: { older: number; newer: number; at: number } | undefined;
  readonly #seen = new Set<number>();

  constructor(stream: EventStream, clock: Clock) {
    this.#stream = stream;
    this.#clock = clock;
  }

  /** The events since the last call. Late entries are looked for now and then, or at once with `isThorough`. */
  async read(isThorough = false): Promise<Batch> {
    const wasEmpty = this.#newest === undefined;
    await this.#readNew();
    if (this.#stream.hasLateEntries) await this.#readLate(isThorough);
    const batch = this.#batch;
    this.#batch = { events: [], hasGap: false };
    // With no entry to look for, only the amount tells.
    if (wasEmpty && batch.events.length >= USUAL_STREAM_LENGTH / 2) batch.hasGap = true;
    return batch;
  }

  async #readNew(): Promise<void> {
    let page: StreamEntry[];
    do {
      page = await this.#stream.after(this.#from);
      const known = page.findIndex(([id]) => id === this.#newest);
      if (known === -1 && this.#newest !== undefined) this.#batch.hasGap = true;
      for (const entry of page.slice(known + 1)) this.#take(entry);
      this.#from = page.at(-2)?.[0] ?? this.#from;
      this.#newest = page.at(-1)?.[0];
    } while (page.length >= this.#stream.pageSize);
  }

  async #readLate(isThorough: boolean): Promise<void> {
    const now = this.#clock.now();
    const end = Number(this.#newest ?? this.#from);
    this.#searched ??= { older: end, newer: end, at: now };
    const { older, newer, at } = this.#searched;
    const isDue = now - at >= LATE_MS;
    if (!isDue && !isThorough) return;
    for (let from = older; from < end; ) {
      const page = await this.#stream.after(String(from));
      for (const entry of page) if (Number(entry[0]) < end && !this.#seen.has(Number(entry[0]))) this.#take(entry);
      from = Number(page.at(-1)?.[0] ?? end);
    }
    if (!isDue) return;
    this.#searched = { older: newer, newer: end, at: now };
    for (const id of this.#seen) if (id <= newer) this.#seen.delete(id);
  }

  #take([id, fields]: StreamEntry): void {
    if (this.#stream.hasLateEntries) this.#seen.add(Number(id));
    const event: Partial<JobEvent> = {};
    for (let index = 0; index < fields.length; index += 2) {
      const name = fields[index] as keyof JobEvent;
      if (FIELDS.has(name)) event[name] = fields[index + 1];
    }
    if (event.event && event.jobId) this.#batch.events.push(event as JobEvent);
  }
}
