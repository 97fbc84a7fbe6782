// When a pane narrows, tmux reflows the live rows and pushes the top of the screen into its history, and only then
// tells the program. So the rows are marked, and after a resize tmux is asked for marked lines that an erase has missed.
import { DELETE_ROW, ERASE_TO_LINE_END, moveRows } from '../style/control.ts';
import type { Environment } from './capabilities.ts';
import { type PaneView, viewPane } from './tmux-pane.ts';

// The mark is an underline colour. It shows only on underlined text, which therefore goes without.
const UNMARK = '\x1b[59m';
const NO_BREAK_SPACE = '\u00a0';

/** Each look but the first brings back a screenful. */
const MOST_LOOKS = 32;
/** tmux may answer before it has read what was written last. If it keeps doing so, the pane is not our terminal. */
const MOST_MISSES = 3;

interface Size {
  columns: number;
  rows: number;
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
  sweep(size: Size): void {
    for (let looks = 0; looks < MOST_LOOKS; looks++) {
      const hasPulled = looks > 0;
      const view = this.#look(size, hasPulled);
      if (!view) return;
      const stale = this.#staleRows(view);
      const onScreen = stale.filter((row) => row >= 0);
      this.#write(deletionOf(onScreen, view.cursorRow));
      if (onScreen.length === stale.length || (hasPulled && onScreen.length === 0)) return;
    }
  }

  /** A view that is proved to be of our terminal as it is now, by a mark made for the purpose. */
  #look({ columns, rows }: Size, pullsHistory: boolean): PaneView | undefined {
    for (let misses = 0; misses < MOST_MISSES; misses++) {
      const proof = randomColor();
      this.#write(`${markOf(proof)}${NO_BREAK_SPACE}${UNMARK}${NO_BREAK_SPACE}\r`);
      const view = viewPane(this.#env, rows, pullsHistory);
      this.#write(ERASE_TO_LINE_END);
      // A pane that is still being dragged would reflow under our hands. Another resize will be told.
      if (view?.columns !== columns || view.rows !== rows) return undefined;
      const [first, second] = view.lines.find(({ row }) => row === view.cursorRow)?.runs ?? [];
      // The second cell shows that this tmux tells where a mark ends.
      if (first?.color === proof && second?.color === '') return view;
    }
    return undefined;
  }

  /** tmux keeps no mark on blank cells, so blank lines count by their neighbours. */
  #staleRows({ lines, cursorRow }: PaneView): number[] {
    const stale: number[] = [];
    let emptyRows: number[] | undefined;
    for (const { row, runs } of lines.filter((line) => line.row < cursorRow)) {
      const text = runs.map((run) => run.text).join('');
      if (text === '') emptyRows?.push(row);
      else if (runs.some(({ color }) => color === this.#color) || (emptyRows && text.trim() === '')) {
        stale.push(...(emptyRows ?? []), row);
        emptyRows = [];
      } else emptyRows = undefined;
    }
    return stale;
  }
}

/** Leaves the cursor on the line that it was on. */
function deletionOf(rows: readonly number[], cursorRow: number): string {
  let out = '';
  let at = cursorRow;
  for (const row of rows.toReversed()) {
    out += moveRows(row - at) + DELETE_ROW;
    at = row;
  }
  return out + moveRows(cursorRow - rows.length - at);
}

function markOf(color: string): string {
  return `\x1b[58:2::${color.replaceAll(';', ':')}m`;
}

function randomColor(): string {
  return Array.from({ length: 3 }, () => Math.floor(Math.random() * 256)).join(';');
}
