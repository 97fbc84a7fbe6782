import { sharedBetweenCopies } from '../../model/shared.ts';
import type { OutputStream } from '../../terminal/capabilities.ts';
import { regionOf } from '../../terminal/region.ts';
import { takeMeta } from './meta.ts';

export interface InputSettings {
  streams: readonly OutputStream[];
  /** Told when the terminal is first lent out, and when it is back. */
  onLent(isLent: boolean): void;
  ask(question: unknown): Promise<string>;
  endLine(): void;
}

/** Lends the terminal out for `input` events. */
export class InputLender {
  readonly #settings: InputSettings;
  /** How to end each loan. */
  readonly #loans = new Set<() => void>();
  /** Those that wait for an `end` event. */
  readonly #started: (() => void)[] = [];

  constructor(settings: InputSettings) {
    this.#settings = settings;
  }

  readonly onEvent = (level: unknown, ...args: unknown[]): void => {
    // After a prompt that echoes nothing, the cursor is still on its line.
    const isSilent = takeMeta(args).silent === true;
    if (level === 'start') this.#started.push(this.#lend());
    else if (level === 'read') this.#read(args, isSilent);
    else if (level === 'end' && this.#started.length > 0) {
      if (isSilent) this.#settings.endLine();
      this.#started.pop()?.();
    }
  };

  stop(): void {
    for (const end of this.#loans) end();
  }

  #read([resolve, reject, question]: unknown[], isSilent: boolean): void {
    if (typeof resolve !== 'function' || typeof reject !== 'function') return;
    // However many listen, the question is put once.
    const answers = sharedBetweenCopies('answers.v1', () => new WeakMap<object, Promise<unknown>>());
    const end = this.#lend();
    const ask = async (): Promise<unknown> => {
      if (typeof question !== 'function') return this.#settings.ask(question);
      try {
        return await question();
      } finally {
        if (isSilent) this.#settings.endLine();
      }
    };
    const answer = answers.get(resolve) ?? ask();
    answers.set(resolve, answer);
    answer.finally(end).then(resolve as () => void, reject as () => void);
  }

  #lend(): () => void {
    const { streams, onLent } = this.#settings;
    const resumers = streams.map((stream) => regionOf(stream).suspend());
    const end = (): void => {
      if (!this.#loans.delete(end)) return;
      for (const resume of resumers) resume();
      if (this.#loans.size === 0) onLent(false);
    };
    this.#loans.add(end);
    onLent(true);
    return end;
  }
}
