// Compares two versions of a row cell by cell.
import { boundedCache } from '../text/bounded-cache.ts';
import { Pen } from '../text/pen.ts';
import { isNarrow } from '../text/width.ts';

/** A row as one character for each cell, in runs of one style. A style is the sequences that open it. */
export interface RowCells {
  text: string;
  runs: { end: number; style: string }[];
}

/** Changed cells that lie side by side and share a style. */
export interface Span {
  row: number;
  column: number;
  text: string;
  endsRow: boolean;
}

interface StyleState {
  style: string;
  /** The state that the parameters of one more SGR sequence lead to. */
  after(parameters: string): StyleState;
}

const stateOf: (style: string) => StyleState = boundedCache(64, (style: string) => ({
  style,
  after: boundedCache(64, (parameters: string) => {
    const pen = new Pen();
    pen.read(`${style}\x1b[${parameters}m`);
    return stateOf(pen.open);
  }),
}));

/** Nothing for a row with links, or with characters that a terminal may measure differently than we do. */
export function cellsOf(row: string): RowCells | undefined {
  // Texts and the parameters between them, in turn.
  const parts = row.split(/\x1b\[([\d;]*)m/);
  const runs: RowCells['runs'] = [];
  let text = '';
  let state = stateOf('');
  for (let index = 0; index < parts.length; index += 2) {
    if (index > 0) state = state.after(parts[index - 1] as string);
    if (parts[index] === '') continue;
    text += parts[index];
    runs.push({ end: text.length, style: state.style });
  }
  return isNarrow(text) ? { text, runs } : undefined;
}

/** Files the cells in which `after` differs from `before` under their styles. */
export function addChanges(before: RowCells, after: RowCells, row: number, changes: Map<string, Span[]>): void {
  const { text } = after;
  let oldRun = 0;
  let from = 0;
  for (const { end, style } of after.runs) {
    while (from < end) {
      while (before.runs[oldRun] && (before.runs[oldRun]?.end as number) <= from) oldRun++;
      const old = before.runs[oldRun];
      const to = Math.min(end, old?.end ?? end);
      let first = from;
      let last = to;
      if (old?.style === style) {
        if (text.slice(from, to) === before.text.slice(from, to)) first = to;
        while (first < last && text[first] === before.text[first]) first++;
        while (first < last && text[last - 1] === before.text[last - 1]) last--;
      }
      if (first < last)
        addSpan(changes, style, { row, column: first, text: text.slice(first, last), endsRow: last === text.length });
      from = to;
    }
  }
}

function addSpan(changes: Map<string, Span[]>, style: string, span: Span): void {
  const spans = changes.get(style);
  if (spans) spans.push(span);
  else changes.set(style, [span]);
}
