// The record of a tree as rows for a terminal. It is the last word, so it wraps where the picture would cut.

import { stripEscapes } from '../text/escapes.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { textWidth } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';
import { type Branch, snapshotBranch } from '../tracker/branch.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';
import { messageLines } from './figures.ts';
import type { Look } from './look.ts';
import { hasOwnNews, keptOutputOf, OUTPUT_LINES_ON_TERMINAL, recordOf, type TreeRecord } from './record.ts';
import { drawBeneath, drawHead, drawTail, endingOf, remarkPainter, type TaskRow } from './row.ts';
import { type Chosen, selectRows } from './select-rows.ts';
import { drawRows, drawTree, listEntries, type RowOptions, type TreeOptions } from './tree.ts';

/** The tree with all that the record holds, whatever the height. */
export function drawSummary(top: Branch, options: TreeOptions, look: Look): string[] {
  const record = recordOf(top);
  const lines = drawRecord(top, record, options, look);
  // A root without a row must still give a reason of its own.
  const own = options.hidesRoot && hasOwnNews(top) ? drawAlone(top, record, options.width, look) : [];
  // Without a name, the reason stands where the names above it do.
  lines.push(...own.map((line, index) => (index === 0 && !top.name ? line.replace('  ', ' ') : line)));
  return [...lines, ...record.leftOut.flatMap((line) => wrap(line, options.width))];
}

/** Rows, `width` wide, for what the record holds and a last frame of this shape leaves out or cuts. */
export function untoldRows(top: Branch, frame: TreeOptions, width: number, look: Look): string[] {
  const drawn = drawTree(top, frame, look).join('\n');
  const record = recordOf(top);
  const summaryOf = (branch: Branch): string[] => drawRecord(branch, record, { width, height: 1 }, look);
  const untold = ({ branch, view, outputLines, children }: Chosen): string[] => {
    const hasRow = branch !== top || !frame.hidesRoot;
    const output = keptOutputOf(branch, view, OUTPUT_LINES_ON_TERMINAL).filter(Boolean);
    const isCut =
      (showsMessage(view, frame) && (messageLines(view, false).length > 1 || !holds(drawn, view.message))) ||
      (hasRow && view.state === 'failed' && showsName(frame) && !holds(drawn, view.name)) ||
      output.some((line, index) => index >= outputLines || !holds(drawn, line)) ||
      record.alike.has(branch);
    const isNews = hasRow ? isCut && !record.repeats.has(branch) : hasOwnNews(branch);
    const chosen = new Map(children.map((child) => [child.branch, child]));
    const rows = branch.firstChildren(Infinity).flatMap((child) => {
      if (chosen.has(child)) return untold(chosen.get(child) as Chosen);
      return record.owed.has(child) && !frame.hidesEnded ? summaryOf(child) : [];
    });
    return isNews ? [...drawAlone(branch, record, width, look), ...rows] : rows;
  };
  return [...untold(selectRows(top, frame)), ...record.leftOut];
}

function drawRecord(top: Branch, record: TreeRecord, options: TreeOptions, look: Look): string[] {
  const { width } = options;
  const entries = listEntries(top, { ...options, record }, look);
  const rows = entries.filter((entry) => typeof entry !== 'string');
  const beneath = new Map(rows.map((row) => [row, takeLaterLines(row, options, look)]));
  const lineOf = new Map<TaskRow, string>();
  drawRows(top, rows, options, look).forEach((drawn, index) => {
    const row = rows[index] as TaskRow;
    const { view } = row.chosen;
    if (isEnded(view.state) && showsName(options) && !holds(drawn, view.name)) {
      // The name gets the whole row, and as many more as it needs.
      const [first = '', ...later] = wrap(look.label(view.name), Math.max(1, width - textWidth(row.guide) - 2));
      lineOf.set(row, drawHead({ ...row, name: first, headWidth: width + 1 }, 0, width, look));
      beneath.get(row)?.unshift(...later, ...[endingOf(view)].filter(Boolean));
    } else if (showsMessage(view, options) && !holds(drawn, view.message)) {
      beneath.get(row)?.unshift(view.message as string);
      view.message = undefined;
    }
  });
  const inColumns = rows.filter((row) => !lineOf.has(row));
  for (const [index, line] of drawRows(top, inColumns, options, look).entries())
    lineOf.set(inColumns[index] as TaskRow, line);

  return entries.flatMap((row) => {
    if (typeof row === 'string') return row;
    const { branch, view } = row.chosen;
    const output = isEnded(view.state) ? keptOutputOf(branch, view, OUTPUT_LINES_ON_TERMINAL) : [];
    const alike = record.alike.get(branch);
    return [
      lineOf.get(row) as string,
      ...drawBeneath(row, beneath.get(row) ?? [], remarkPainter(view, look), width, look),
      ...(output.length > 0 ? drawBeneath(row, output, look.paint.output, width, look) : drawTail(row, width, look)),
      ...drawBeneath(row, alike ? [alike] : [], look.paint.detail, width, look),
    ];
  });
}

/** Without its children. */
function drawAlone(branch: Branch, record: TreeRecord, width: number, look: Look): string[] {
  const alone = { ...snapshotBranch(branch.view()), tail: branch.tail };
  const alike = record.alike.get(branch);
  return drawRecord(alone, { ...record, alike: new Map(alike ? [[alone, alike]] : []) }, { width, height: 1 }, look);
}

/** Leaves the row the first line of its message. */
function takeLaterLines({ chosen }: TaskRow, options: RowOptions, look: Look): string[] {
  const [first, ...later] = showsMessage(chosen.view, options) ? messageLines(chosen.view, look.colorLevel > 0) : [];
  chosen.view = { ...chosen.view, message: first ?? chosen.view.message };
  return later;
}

function showsName({ columns, template }: RowOptions): boolean {
  return !template && (columns?.includes('name') ?? true);
}

/** A failure or a warning is always told. Other messages are left out by columns or a template that have no place for them. */
function showsMessage({ state, message }: TrackerView, { columns, template }: RowOptions): boolean {
  if (!message) return false;
  const isPlace = (item: unknown): boolean =>
    ['detail', 'subsection', 'message'].includes((item as { type?: string } | null)?.type ?? (item as string));
  return state === 'failed' || state === 'warned' || ((template ?? columns)?.some(isPlace) ?? true);
}

function holds(drawn: string, text = ''): boolean {
  return stripEscapes(drawn).includes(sanitizeLabel(text, false).trim());
}
