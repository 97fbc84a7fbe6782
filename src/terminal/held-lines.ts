import { processEnd } from '../process/process-end.ts';
import { MAX_LABEL_LENGTH, sanitizeLines } from '../text/sanitize.ts';
import { wrap } from '../text/wrap.ts';
import { type OutputStream, outlivesProcess } from './capabilities.ts';

/** Lines of ours that wait for the program to be done with the terminal. The end of the process prints them. */
export class HeldLines {
  count = 0;
  readonly #printAll: () => void;
  #texts: [OutputStream, string][] = [];
  #release: (() => void) | undefined;

  constructor(printAll: () => void) {
    this.#printAll = printAll;
  }

  add(stream: OutputStream, lines: string): void {
    this.#texts.push([stream, lines]);
    this.count += Math.max(1, lines.split('\n').length - 1);
    this.#release ??= processEnd().add({
      finish: this.#printAll,
      isLast: true,
      holdsLines: true,
      needsSignals: outlivesProcess(stream),
    });
  }

  /** At least the last `count` lines. */
  lastText(count: number): string {
    return this.#texts
      .slice(-count)
      .map(([, lines]) => lines)
      .join('');
  }

  printWith(print: (stream: OutputStream, lines: string) => void): void {
    this.count = 0;
    for (const [stream, lines] of this.#texts.splice(0)) print(stream, lines);
    this.#release?.();
    this.#release = undefined;
  }
}

/** How the end of a text that is not printed yet would look, as far as that fits in `height` rows. */
export function lastRowsOf(text: string, width: number, height: number): string[] {
  if (text === '' || height < 1) return [];
  const lines = sanitizeLines(text.slice(-MAX_LABEL_LENGTH).replace(/\n$/, ''), true);
  return lines.flatMap((line) => wrap(line, width)).slice(-height);
}
