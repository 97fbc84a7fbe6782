// Rows for the painting thread are drawn as usual, but with marks in the places of spinners and elapsed times.
// The marks are made of Unicode's noncharacters, which are kept for such use, and take the cells of what they stand for.
import type { Spinner } from '../plumbing/spinner.ts';
import { formatDuration } from '../text/format.ts';

/** Sixteen digits, then the first cells of fifteen spinners, then the other cells of a wide one. */
export const FIRST_DIGIT = 0xfdd0;
export const FIRST_SPINNER = 0xfde0;
const FILLER = 0xfdef;

/** What a source draws in place of the parts that move by themselves. */
export class Marks {
  readonly spinners: (Spinner & { elapsedMs: number })[] = [];
  /** In a time that all threads share. */
  readonly drawnAt: number = performance.timeOrigin + performance.now();

  /** A spinner of the same width, to draw in place of one that has turned for `elapsedMs`. */
  spinner(spinner: Spinner, elapsedMs: number): Spinner {
    const { spinners } = this;
    let index = spinners.findIndex(({ frames }) => frames.join() === spinner.frames.join());
    if (index === -1) index = spinners.push({ ...spinner, elapsedMs }) - 1;
    if (FIRST_SPINNER + index >= FILLER || spinner.width === 0) return spinner;
    const mark = String.fromCharCode(FIRST_SPINNER + index).padEnd(spinner.width, String.fromCharCode(FILLER));
    return { ...spinner, frames: [mark] };
  }

  /** A time that goes on from `elapsedMs`. The first digit is its alignment, and the others count tenths of a second. */
  time(elapsedMs: number, isRightAligned: boolean): string {
    const tenths = Math.min(Math.floor(elapsedMs / 100), 0xffffff);
    const digits = [Number(isRightAligned), ...[20, 16, 12, 8, 4, 0].map((shift) => (tenths >> shift) & 15)];
    return String.fromCharCode(...digits.map((digit) => FIRST_DIGIT + digit));
  }
}

/** The texts of the times: one for each second of the first hour, then one for each minute of the first day. */
export function timeTexts(): string[] {
  const texts = [''];
  for (let seconds = 1; seconds < 86_400; seconds += seconds < 3600 ? 1 : 60) {
    texts.push(formatDuration(seconds * 1000, { whole: true }));
  }
  return texts;
}
