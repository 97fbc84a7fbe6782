// When a pane narrows, tmux reflows the live rows and pushes the top of the screen into its history, and only then
// tells the program. So the rows are marked, and after a resize tmux is asked for marked lines that an erase has missed.
import { ERASE_DOWN, ERASE_ROW_AND_DOWN, ERASE_TO_LINE_END, moveRows } from '../style/control.ts';
import { stripEscapes } from '../text/escapes.ts';
import type { Environment } from './capabilities.ts';
import { type PaneLine, type PaneView, viewPane } from './tmux-pane.ts';

// The mark is an underline colour. It shows only on underlined text, which therefore goes without.
const UNMARK = '\x1b[59m';
/** tmux keeps no mark on a plain space. */
export const MARKABLE_BLANK = '\u00a0';
const CLEAR_INTO_HISTORY = `\x1b[H${ERASE_DOWN}`;

/** It takes two rounds to bring back a screenful. */
const MOST_ROUNDS = 64;
/** tmux may answer before it has read what was written last, or reflow again in between. */
const MOST_TRIES = 5;

/** Where the marked lines are. */
interface Survey extends PaneView {
  /** The colour of a mark that was left on the cursor's line. */
  proof: string;
  staleRows: number[];
}

export class TmuxSweeper {
  readonly #env: Environment;
  readonly #write: (text: string) => void;
  /** Its own, so that what another run has left is not touched. */
  readonly #color = randomColor();

  constructor(env: Environment, write: (text: string) => void) {
    this.#env = env;
    this.#write = write;
  }

  /** Gives each row a cell that can bear the mark. */
  markable(rows: string[]): string[] {
    return rows.map((row) => (stripEscapes(row).trim() === '' ? MARKABLE_BLANK : row));
  }

  /** Marks every cell that `drawing` paints. */
  mark(drawing: string): string {
    if (drawing === '') return '';
    const mark = markOf(this.#color);
    const marked = drawing.replace(
      /\x1b\[(?:(4|21)|0?|0;0|24)m/g,
      (style, underline) => style + (underline ? UNMARK : mark),
    );
    return mark + marked + UNMARK;
  }

  /** Deletes the marked lines. The rows must be erased, and the cursor at the start of an empty line. */
  sweep(windowRows: number): void {
    let toPull: Survey | undefined;
    let failedPulls = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const survey = this.#survey(windowRows, toPull);
      if (toPull && survey?.cursorRow === 0) failedPulls++;
      toPull = undefined;
      const top = survey?.staleRows.find((row) => row >= 0);
      if (survey && top !== undefined) {
        const outcome = this.#rewriteFrom(top, survey);
        if (outcome === 'done' && top === survey.staleRows[0]) return;
        if (outcome === 'unanswered') break;
      } else if (survey && isWorthPulling(survey) && failedPulls < MOST_TRIES) toPull = survey;
      else break;
    }
    this.#write(`\r${ERASE_TO_LINE_END}`);
  }

  /** Nothing unless the pane is proved to be our terminal as it is now. */
  #survey(depth: number, toPull: Survey | undefined): Survey | undefined {
    const proof = randomColor();
    const cells = [markOf(proof), UNMARK, markOf(this.#color)].map((mark) => mark + MARKABLE_BLANK).join('');
    this.#write(`${toPull ? CLEAR_INTO_HISTORY : ''}${cells}${UNMARK}\r`);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const view = viewPane(this.#env, { fromRow: -depth, pullsAfterClearing: toPull });
      if (!view) break;
      const { cursorRow, rows, lines } = view;
      const firstRow = rows - lines.length;
      const [first, second] = lines[cursorRow - firstRow]?.colors ?? [];
      // The second cell shows that this tmux tells where a mark ends.
      if (first !== proof || second !== '') continue;
      const staleRows = lines.flatMap((line, index) => (this.#isStale(line) ? [firstRow + index] : []));
      return { ...view, proof, staleRows: staleRows.filter((row) => row < cursorRow) };
    }
    return undefined;
  }

  /**
   * Erases from a row down, and puts back the lines without a mark. Deleting by count would hit the wrong lines
   * whenever tmux reflowed again in between; the cursor, though, stays with its text.
   */
  #rewriteFrom(top: number, survey: Survey): 'done' | 'reflowed' | 'unanswered' {
    const whole = viewPane(this.#env, { fromRow: top, joinsLines: true });
    if (!whole) return 'unanswered';
    if (whole.columns !== survey.columns || whole.cursorRow !== survey.cursorRow) return 'reflowed';
    this.#write(moveRows(top - survey.cursorRow));
    for (let tries = 0, fromRow = top; tries < MOST_TRIES; tries++) {
      const view = viewPane(this.#env, { fromRow, joinsLines: true });
      if (!view) break;
      const end = proofIndex(view, survey);
      if (view.cursorRow === fromRow && end !== 0) {
        const seen = this.#unmarked(view, end);
        // A window that gets shorter now loses what is under the cursor, the proof first.
        const kept = end > 0 ? seen : mended(seen, this.#unmarked(whole, proofIndex(whole, survey)));
        this.#write(ERASE_ROW_AND_DOWN + kept.map((text) => `${text}\n`).join(''));
        return 'done';
      }
      fromRow = view.cursorRow;
    }
    // Where the cursor is now is unknown, but under the last row there is nothing to draw over.
    this.#write(`${moveRows(9999)}\n`);
    return 'unanswered';
  }

  #unmarked({ lines }: PaneView, end: number): string[] {
    return (end < 0 ? lines : lines.slice(0, end)).filter((line) => !this.#isStale(line)).map(({ text }) => text);
  }

  #isStale({ colors }: PaneLine): boolean {
    return colors.includes(this.#color);
  }
}

/** Whether a marked line would fit on the screen with all that follows it, the cursor's line and a new one. */
function isWorthPulling({ canPull, rows, cursorRow, staleRows }: Survey): boolean {
  return canPull && staleRows.some((row) => cursorRow - row + 2 <= rows);
}

function proofIndex({ lines }: PaneView, { proof }: Survey): number {
  return lines.findIndex(({ colors }) => colors.includes(proof));
}

/** Completes lines whose end was cut off from an earlier copy. In doubt it repeats lines rather than lose one. */
function mended(seen: string[], earlier: string[]): string[] {
  // Past the text, widening can have left empty rows.
  const cut = seen.findLastIndex((text) => stripEscapes(text).trim() !== '');
  const last = stripEscapes(seen[cut] ?? '').trimEnd();
  const from = earlier.findIndex((text, index) => index >= cut && stripEscapes(text).startsWith(last));
  return from < 0 ? [...seen, ...earlier] : [...seen.slice(0, Math.max(0, cut)), ...earlier.slice(from)];
}

function markOf(color: string): string {
  return `\x1b[58:2::${color.replaceAll(';', ':')}m`;
}

function randomColor(): string {
  return Array.from({ length: 3 }, () => Math.floor(Math.random() * 256)).join(';');
}
