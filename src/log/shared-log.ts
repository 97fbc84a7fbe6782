import type { Clock } from '../tracker/clock.ts';
import type { LogRecord } from './log-record.ts';

/** Where a logger's lines go. */
export type LogSink = (record: LogRecord) => void;

export interface SharedLogSettings {
  clock: Clock;
  sink: LogSink;
  historyLimit: number;
  /** Has `flush` called before the process ends, until the returned function is called. */
  flushAtEnd(flush: () => void): () => void;
  /** Whether the process is already ending, so that a line that waits now would never be printed. */
  isEnding(): boolean;
}

/** What a logger and all its children share: the history, the listeners, and the way out. */
export class SharedLog {
  readonly clock: Clock;
  listeners: readonly LogSink[] = [];
  /** When the last line that is not hidden was logged. */
  lastLineAt: number;
  readonly #settings: SharedLogSettings;
  readonly #redirects: { sink: LogSink }[] = [];
  /** A ring: once it is full, the oldest record is at `#oldest`. */
  #history: LogRecord[] = [];
  #oldest = 0;
  #isPaused = false;
  #isResuming = false;
  /** What the listeners are being told, each record with the listeners whose own logging led to it. */
  #news: { record: LogRecord; causes: readonly LogSink[] }[] = [];
  #causes: readonly LogSink[] = [];
  readonly #held: LogRecord[] = [];
  /** How many of the held records the `resume` that is under way has written. */
  #written = 0;
  readonly #delayed = new Map<LogRecord, { dueAt: number; cancel: () => void }>();
  #release: (() => void) | undefined;

  constructor(settings: SharedLogSettings) {
    this.#settings = settings;
    this.clock = settings.clock;
    this.lastLineAt = settings.clock.now();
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
    if (this.listeners.length > 0) this.#announce(record);
  }

  /** Sends the lines to `sink` in place of where they went, until the returned function is called. */
  redirect(sink: LogSink): () => void {
    const redirect = { sink };
    this.#redirects.push(redirect);
    return () => {
      const index = this.#redirects.indexOf(redirect);
      if (index !== -1) this.#redirects.splice(index, 1);
    };
  }

  pause(): void {
    this.#isPaused = true;
  }

  resume(): void {
    this.#isPaused = false;
    if (!this.#isResuming) this.#writeHeld();
  }

  #writeHeld(): void {
    // What is logged while these are written joins the end of the queue.
    this.#isResuming = true;
    try {
      while (this.#written < this.#held.length && !this.#isPaused) {
        this.#write(this.#held[this.#written++] as LogRecord);
      }
    } finally {
      this.#isResuming = false;
      this.#held.splice(0, this.#written);
      this.#written = 0;
      this.#guardWaiting();
    }
  }

  /** Every listener hears every record in order, except those that it caused: it would never return. */
  #announce(first: LogRecord): void {
    if (this.#news.push({ record: first, causes: this.#causes }) > 1) return;
    try {
      for (const { record, causes } of this.#news) {
        for (const listener of this.listeners) {
          if (causes.includes(listener)) continue;
          this.#causes = [...causes, listener];
          listener(record);
        }
      }
    } finally {
      this.#news = [];
      this.#causes = [];
    }
  }

  #print(record: LogRecord): void {
    if (this.#isPaused || this.#isResuming) {
      this.#held.push(record);
      this.#guardWaiting();
    } else this.#write(record);
  }

  #write(record: LogRecord): void {
    (this.#redirects.at(-1) ?? this.#settings).sink(record);
  }

  #delay(record: LogRecord, delayMs: number): void {
    const cancel = this.clock.schedule(() => this.#printDelayed(record), delayMs);
    this.#delayed.set(record, { dueAt: this.clock.now() + delayMs, cancel });
    this.#guardWaiting();
  }

  #printDelayed(record: LogRecord): void {
    this.#delayed.delete(record);
    this.#print(record);
    this.#guardWaiting();
  }

  /** Listens for the end of the process for as long as any line is waiting. */
  #guardWaiting(): void {
    if (this.#held.length + this.#delayed.size === 0) {
      this.#release?.();
      this.#release = undefined;
    } else if (this.#settings.isEnding()) {
      this.#endDelays();
      this.resume();
    } else this.#release ??= this.#settings.flushAtEnd(this.#flush);
  }

  /** A signal can end the process in the middle of `resume`, so this does not leave the rest to it. */
  readonly #flush = (): void => {
    this.#endDelays();
    this.#isPaused = false;
    this.#writeHeld();
  };

  #endDelays(): void {
    for (const [record, { cancel }] of [...this.#delayed].sort(([, a], [, b]) => a.dueAt - b.dueAt)) {
      cancel();
      this.#held.push(record);
    }
    this.#delayed.clear();
  }
}
