// What an ended tree leaves in the scrollback. It is the last word, so no message in it is cut.

import { stripEscapes } from '../text/escapes.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { type Branch, snapshotBranch } from '../tracker/branch.ts';
import type { TrackerView } from '../tracker/snapshot.ts';
import { messageLines } from './figures.ts';
import type { Look } from './look.ts';
import { drawTail, type TaskRow } from './row.ts';
import { type Chosen, selectRows } from './select-rows.ts';
import { drawRows, drawTree, listEntries, type RowOptions, type TreeOptions } from './tree.ts';

/**
 * The tree with every failure, whatever the height. What a row cannot hold of its message follows beneath it.
 * A word wider than the window, such as a URL, is left whole for the terminal to wrap, so that it can be copied.
 */
export function drawSummary(top: Branch, options: TreeOptions, look: Look): string[] {
  const entries = listEntries(top, { ...options, allFailures: true }, look);
  const rows = entries.filter((entry) => typeof entry !== 'string');
  const beneath = new Map<TaskRow, string[]>();
  for (const row of rows) {
    if (!showsMessage(row.chosen.view, options)) continue;
    const [first, ...later] = messageLines(row.chosen.view, look.colorLevel > 0);
    row.chosen.view = { ...row.chosen.view, message: first };
    beneath.set(row, later);
  }

  const firstTry = drawRows(top, rows, options, look);
  rows.forEach((row, index) => {
    const { view } = row.chosen;
    if (!beneath.has(row) || holdsMessage(firstTry[index] as string, view)) return;
    beneath.get(row)?.unshift(view.message as string);
    // The start of a reason is worth having beside the name. Any other row says how it ended instead.
    if (view.state !== 'failed') view.message = undefined;
  });

  const lines = drawRows(top, rows, options, look).values();
  return entries.flatMap((entry) =>
    typeof entry === 'string'
      ? entry
      : [lines.next().value as string, ...drawTail(entry, beneath.get(entry) ?? [], options.width, look)],
  );
}

/** Summaries, `width` wide, of the failures and messages that a last frame of this shape leaves out or cuts. */
export function untoldRows(top: Branch, frame: TreeOptions, width: number, look: Look): string[] {
  const drawn = drawTree(top, frame, look).join('\n');
  const untold = ({ branch, view, outputLines, children }: Chosen): string[] => {
    const isCut = showsMessage(view, frame) && (messageLines(view, false).length > 1 || !holdsMessage(drawn, view));
    if (view.state === 'failed' && (isCut || outputLines < (view.output?.length ?? 0))) return summaryOf(branch);
    const chosen = new Map(children.map((child) => [child.branch, child]));
    const failures = frame.hidesEnded ? [] : branch.firstChildren(Infinity, 'failed');
    const below = new Set([...chosen.keys(), ...failures]);
    const rows = [...below]
      .sort((a, b) => a.position - b.position)
      .flatMap((child) => (chosen.has(child) ? untold(chosen.get(child) as Chosen) : summaryOf(child)));
    return isCut ? [...summaryOf(snapshotBranch(view)), ...rows] : rows;
  };
  const summaryOf = (branch: Branch): string[] => drawSummary(branch, { width, height: 1 }, look);
  return untold(selectRows(top, frame));
}

/** A failure is always told. Other messages are left out by columns or a template that have no place for them. */
function showsMessage({ state, message }: TrackerView, { columns, template }: RowOptions): boolean {
  if (!message) return false;
  const isPlace = (item: unknown): boolean =>
    ['detail', 'subsection', 'message'].includes((item as { type?: string } | null)?.type ?? (item as string));
  return state === 'failed' || ((template ?? columns)?.some(isPlace) ?? true);
}

function holdsMessage(drawn: string, { message = '' }: TrackerView): boolean {
  return stripEscapes(drawn).includes(sanitizeLabel(message, false).trim());
}
