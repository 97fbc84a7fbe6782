import { isRecord } from '../../text/kinds.ts';
import { toFinite, toText } from '../../tracker/inputs.ts';
import type { TaskOptions } from '../../tracker/options.ts';
import type { Tracker } from '../../tracker/tracker.ts';
import type { Redactor } from './redact.ts';

// Arborist adds its packages to proggy's default total, so its counts would be 100 too high.
const ARBORIST_KEYS = ['idealTree', 'reify'];
const ARBORIST_PADDING = 100;

/** Turns proggy's `progress` events into trackers. */
export class ProgressFeed {
  readonly #start: (name: string, options: TaskOptions) => Tracker;
  readonly #hide: Redactor;
  readonly #unfinished = new Map<string, { tracker: Tracker; padding: number }>();

  constructor(start: (name: string, options: TaskOptions) => Tracker, hide: Redactor) {
    this.#start = start;
    this.#hide = hide;
  }

  readonly onEvent = (given: unknown, data: unknown): void => {
    if (!isRecord(data)) return;
    const key = toText(given);
    const name = this.#hide(toText(data.name ?? key));
    let known = this.#unfinished.get(key);
    if (!known) {
      if (data.done && this.#noteStep(key, name)) return;
      const isPadded = ARBORIST_KEYS.includes(key) && data.value === 0 && data.total === ARBORIST_PADDING + 1;
      const unit = typeof data.unit === 'string' ? data.unit : undefined;
      known = { tracker: this.#start(name, { unit }), padding: isPadded ? ARBORIST_PADDING : 0 };
      this.#unfinished.set(key, known);
    }
    const { tracker, padding } = known;
    const total = (toFinite(data.total) ?? Number.NaN) - padding;
    const value = data.done && padding > 0 ? total : toFinite(data.value);
    tracker.update({ value, total, detail: typeof data.detail === 'string' ? this.#hide(data.detail) : undefined });
    if (!data.done) return;
    this.#unfinished.delete(key);
    tracker.succeed();
  };

  stop(): void {
    for (const { tracker } of this.#unfinished.values()) tracker.cancel();
    this.#unfinished.clear();
  }

  /** Arborist reports each package as `reify:name`, once, when it is done. `reify` counts them, and now names the last. */
  #noteStep(key: string, name: string): boolean {
    const colon = key.indexOf(':');
    const parent = colon > 0 ? this.#unfinished.get(key.slice(0, colon))?.tracker : undefined;
    parent?.update({ detail: name.startsWith(key.slice(0, colon + 1)) ? name.slice(colon + 1) : name });
    return parent !== undefined;
  }
}
