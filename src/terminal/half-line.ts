import { isExiting, processEnd } from '../process/process-end.ts';
import { stripEscapes } from '../text/escapes.ts';
import { type Chunk, textOf } from './intercept.ts';

/** The line may be finished where we cannot see it, by a child or by the echo of a key. */
const LONGEST_WAIT_MS = 3000;
/** Anything longer is taken for text, unread. */
const MOST_CODES_LENGTH = 256;

/** Where no rows are live, keeps our lines waiting until the program has finished its own. */
export class HalfLine {
  readonly #send: (lines: string) => void;
  readonly #watch: () => () => void;
  #isOpen = false;
  #held: { lines: string; since: number; timer: NodeJS.Timeout; release: (() => void)[] } | undefined;

  /** `watch` has the program's writes come to `pass`, until the function that it returns is called. */
  constructor(send: (lines: string) => void, watch: () => () => void) {
    this.#send = send;
    this.#watch = watch;
  }

  /** Takes whole lines of ours, if they cannot be written yet. */
  holds(text: string): boolean {
    if (!this.#isOpen || !text.endsWith('\n')) return false;
    this.#held ??= {
      lines: '',
      since: performance.now(),
      timer: setTimeout(this.release, LONGEST_WAIT_MS).unref(),
      release: [this.#watch(), processEnd().add({ isLast: true, finish: this.release })],
    };
    this.#held.lines += text;
    // A blocked event loop runs no timer.
    if (isExiting() || performance.now() - this.#held.since > LONGEST_WAIT_MS) this.release();
    return true;
  }

  /** Hands a chunk of the program's to `write`, with our lines after the last line that it ends. */
  pass(chunk: Chunk, write: (part: Chunk, isLast: boolean) => void): void {
    const end = (typeof chunk === 'string' ? chunk.lastIndexOf('\n') : chunk.lastIndexOf(0x0a)) + 1;
    const rest = typeof chunk === 'string' ? chunk.slice(end) : chunk.subarray(end);
    const opens = rest.length > MOST_CODES_LENGTH || stripEscapes(textOf(rest)) !== '';
    if (this.#held && end > 0) {
      write(chunk.slice(0, end), rest.length === 0);
      // The streams stay watched for the rest.
      const stop = this.#watch();
      this.#isOpen = false;
      this.release();
      if (rest.length > 0) write(rest, true);
      this.#isOpen = opens;
      stop();
    } else {
      this.#isOpen = opens || (this.#isOpen && end === 0);
      write(chunk, true);
    }
  }

  /** Writes what is held, on a line of its own. */
  readonly release = (): void => {
    const held = this.#held;
    if (!held) return;
    this.#held = undefined;
    this.#send((this.#isOpen ? '\n' : '') + held.lines);
    this.#isOpen = false;
    clearTimeout(held.timer);
    for (const release of held.release) release();
  };

  /** The program's writes are no longer seen. */
  forget(): void {
    this.#isOpen = false;
  }
}
