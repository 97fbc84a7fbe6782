import type { Clock } from './clock.ts';
import type { LogRecord } from './log-record.ts';

/** Where a logger's lines go. */
export type LogSink = (record: LogRecord) => void;

export interface LogBookSettings {
  clock: Clock;
  sink: LogSink;
  historyLimit: number;
  /** Has `flush` called before the process ends, until the returned function is called. */
  flushAtEnd(flush: () => void): () => void;
}

/** What a logger and all its children share: the history, the listeners, and the way out. */
export class LogBook {
  readonly clock: Clock;
  listeners: readonly LogSink[] = [];
  /** When the last line that is not hidden was logged. */
  lastLineAt: number;
  readonly #settings: LogBookSettings;
  readonly #sinks: LogSink[];
  /** A ring: once it is full, the oldest record is at `#oldest`. */
  #history: LogRecord[] = [];
  #oldest = 0;
  #isPaused = false;
  #isAnnouncing = false;
  readonly #held: LogRecord[] = [];
  readonly #delayed = new Map<LogRecord, { dueAt: number; cancel: () => void }>();
  #release: (() => void) | undefined;

  constructor(settings: LogBookSettings) {
    this.#settings = settings;
    this.clock = settings.clock;
    this.lastLineAt = settings.clock.now();
    this.#sinks = [settings.sink];
  }

  get history(): LogRecord[] {
    return [...this.#history.slice(this.#oldest), ...this.#history.slice(0, this.#oldest)];
  }

  resetHistory(): void {
    this.#history = [];
    this.#oldest = 0;
  }

  /** Records, prints and announces one line. */
  publish(record: LogRecord, delayMs = 0): void {
    const { historyLimit } = this.#settings;
    if (this.#history.length < historyLimit) this.#history.push(record);
    else if (historyLimit > 0) {
      this.#history[this.#oldest] = record;
      this.#oldest = (this.#oldest + 1) % historyLimit;
    }
    if (!record.hidden) {
      if (delayMs > 0) this.#delay(record, delayMs);
      else this.#print(record);
    }
    // A listener that logs is not told of its own lines, or it would never return.
    if (this.listeners.length === 0 || this.#isAnnouncing) return;
    this.#isAnnouncing = true;
    try {
      for (const listener of this.listeners) listener(record);
    } finally {
      this.#isAnnouncing = false;
    }
  }

  /** Sends the lines to `sink` in place of where they went, until the returned function is called. */
  redirect(sink: LogSink): () => void {
    this.#sinks.push(sink);
    return () => {
      const index = this.#sinks.lastIndexOf(sink);
      if (index > 0) this.#sinks.splice(index, 1);
    };
  }

  pause(): void {
    this.#isPaused = true;
  }

  resume(): void {
    this.#isPaused = false;
    for (const record of this.#held.splice(0)) this.#print(record);
    this.#guardWaiting();
  }

  #print(record: LogRecord): void {
    if (this.#isPaused) {
      this.#held.push(record);
      this.#guardWaiting();
    } else (this.#sinks[this.#sinks.length - 1] as LogSink)(record);
  }

  #delay(record: LogRecord, delayMs: number): void {
    const cancel = this.clock.schedule(() => this.#printDelayed(record), delayMs);
    this.#delayed.set(record, { dueAt: this.clock.now() + delayMs, cancel });
    this.#guardWaiting();
  }

  #printDelayed(record: LogRecord): void {
    this.#delayed.get(record)?.cancel();
    this.#delayed.delete(record);
    this.#print(record);
    this.#guardWaiting();
  }

  /** Listens for the end of the process for as long as any line is waiting. */
  #guardWaiting(): void {
    if (this.#held.length + this.#delayed.size > 0) this.#release ??= this.#settings.flushAtEnd(this.#flush);
    else {
      this.#release?.();
      this.#release = undefined;
    }
  }

  readonly #flush = (): void => {
    this.resume();
    for (const [record] of [...this.#delayed].sort(([, a], [, b]) => a.dueAt - b.dueAt)) this.#printDelayed(record);
  };
}
