// The parts of a tree's rows that are not columns of figures.

import type { Painter } from '../style/paint.ts';
import { inEitherWidth, spaces, truncate } from '../text/fit.ts';
import { sanitizeLines } from '../text/sanitize.ts';
import { textWidth } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';
import { cutPath, shorten } from './cut-path.ts';
import { countsText, elapsedText, fieldsText, outcomeText, rateText, STATE_WORDS, type TimeMarker } from './figures.ts';
import { layoutRow } from './layout.ts';
import { type Look, stateGlyph } from './look.ts';
import { type Chosen, outputOf } from './select-rows.ts';
import type { TreeOptions } from './tree.ts';

export interface TaskRow {
  chosen: Chosen;
  /** Sanitised. */
  name: string;
  guide: string;
  /** The guide of the rows below it that belong to it. */
  innerGuide: string;
  depth: number;
  isTitle: boolean;
  /** Whether a browser's mark is on it. */
  isMarked?: boolean;
  /** Of the guide, the glyph and the name together. */
  headWidth: number;
}

/** Deep in a tree the guides give way, so that this much of the glyph and name always shows. */
const LEAST_HEAD = 8;

/** Where a row stands in its tree. */
export type RowPlace = Pick<TaskRow, 'guide' | 'innerGuide' | 'depth'>;

export const AT_LEFT_EDGE: RowPlace = { guide: '', innerGuide: '', depth: 0 };

export function placeUnder({ innerGuide, depth }: RowPlace, isLast: boolean, { glyphs: { tree } }: Look): RowPlace {
  const inner = isLast ? spaces(textWidth(tree.last)) : tree.through;
  return { guide: innerGuide + (isLast ? tree.last : tree.branch), innerGuide: innerGuide + inner, depth: depth + 1 };
}

export function taskRowOf(chosen: Chosen, place: RowPlace, options: TreeOptions, look: Look): TaskRow {
  const { guide, innerGuide, depth } = place;
  const { state } = chosen.view;
  const isTitle = guide === '' && !(options.hidesRoot && chosen.branch.childCount === 0);
  const name = shorten(look.label(chosen.view.name), options.width + 2, look.glyphs.ellipsis);
  const glyphWidth = state === 'running' ? look.spinner.width : textWidth(stateGlyph(state, look));
  const headWidth = textWidth(guide) + glyphWidth + (name ? 1 + textWidth(name) : 0);
  return { chosen, guide, innerGuide, depth, isTitle, name, headWidth };
}

/** The guide, the state's glyph and the name. */
export function drawHead(row: TaskRow, elapsedMs: number, width: number, look: Look, drawn?: string[]): string {
  const { chosen, guide, name, headWidth } = row;
  const { state } = chosen.view;
  const isQuiet = state === 'pending' || state === 'skipped' || state === 'cancelled';
  const paint = row.isTitle || row.isMarked ? look.paint.title : isQuiet ? look.paintState[state] : look.paint.name;
  const glyph = stateGlyph(state, look, elapsedMs);
  if (name && headWidth <= width && !drawn)
    return `${look.paint.guide(guide)}${look.paintState[state](glyph)} ${paint(name)}`;
  const guideRoom = Math.max(0, width - Math.min(LEAST_HEAD, headWidth - guide.length));
  return layoutRow(
    [
      { content: guide.slice(Math.max(0, guide.length - guideRoom)), paint: look.paint.guide },
      { content: glyph, paint: look.paintState[state] },
      { content: name, indent: 1, paint, ellipsis: look.glyphs.ellipsis, pathEllipsis: look.glyphs.ellipsis },
    ],
    width,
    drawn,
  );
}

/** A row with no figures to line up: words take the place of the columns. */
export function drawRemark(
  row: TaskRow,
  elapsedMs: number,
  nameWidth: number,
  width: number,
  look: Look,
  drawn?: string[],
): string {
  const { view } = row.chosen;
  const { ellipsis } = look.glyphs;
  let remark = remarkOf(view, look);
  const remarkWidth = textWidth(remark);
  // A row that another's long name leaves mostly empty steps out of line sooner than lose its time.
  const latestStart = width - remarkWidth - 2;
  const mayMove =
    view.state === 'succeeded' && nameWidth - row.headWidth >= remarkWidth && latestStart >= row.headWidth;
  const headRoom = Math.max(mayMove ? Math.min(nameWidth, latestStart) : nameWidth, row.headWidth);
  const excess = remarkWidth - Math.max(width - headRoom - 2, isEnded(view.state) ? 0 : (width >> 1) - 2);
  // Better no time than a number that is cut.
  if (excess > 0 && view.state === 'succeeded') remark = remarkOf({ ...view, elapsedMs: 0 }, look);
  if (excess > 0 && view.detail && !isEnded(view.state)) {
    const detail = look.label(view.detail);
    const cut = cutPath(detail, textWidth(detail) - excess, ellipsis);
    if (cut) remark = remarkOf({ ...view, detail: cut }, look);
  }
  remark = truncate(remark, width + 2);
  const remarkRoom = remark && width >= 20 ? Math.min(textWidth(remark) + 2, width >> 1) : 0;
  // A name may run on past its column, but not into the room that the remark needs.
  const room = Math.min(headRoom, width - remarkRoom);
  return layoutRow(
    [
      { content: drawHead(row, elapsedMs, room, look), min: room, max: room },
      { content: remark, kerning: 2, paint: remarkPainter(view, look), ellipsis },
    ],
    width,
    drawn,
  );
}

/** The last lines of a tracker's output, cut to fit under its row. */
export function drawTail(row: TaskRow, width: number, look: Look): string[] {
  return drawUnder(row, outputOf(row.chosen), look.paint.output, width, look, (line, room) =>
    inEitherWidth(room, (cells) => [truncate(look.label(line), cells, look.glyphs.ellipsis)]),
  );
}

/** Whole lines under a row. One with a word that no row can hold, such as a URL, is left for the terminal to wrap. */
export function drawBeneath(row: TaskRow, lines: string[], paint: Painter, width: number, look: Look): string[] {
  const safe = lines.flatMap((line) => sanitizeLines(line, look.colorLevel > 0));
  return drawUnder(row, safe, paint, width, look, (line, room) =>
    line.split(/\s/).some((word) => textWidth(word) > room) ? [line] : wrap(line, room),
  );
}

function drawUnder(
  row: TaskRow,
  lines: string[],
  paint: Painter,
  width: number,
  look: Look,
  fit: (line: string, room: number) => string[],
): string[] {
  const guide = truncate(row.innerGuide + look.glyphs.tree.output, width >> 1);
  const room = Math.max(1, width - textWidth(guide));
  return lines.flatMap((line) => fit(line, room)).map((line) => look.paint.guide(guide) + paint(line));
}

export function remarkPainter({ state }: TrackerView, look: Look): Painter {
  return state === 'failed' || state === 'warned' ? look.paintState[state] : look.paint.detail;
}

function remarkOf(view: TrackerView & TimeMarker, look: Look): string {
  const { state, detail, childStates } = view;
  const time =
    state === 'paused' ? STATE_WORDS.paused : view.elapsedMs >= 1000 || view.markTime ? elapsedText(view, false) : '';
  const fields = fieldsText(view);
  const figures = childStates ? [countsText(view), rateText(view)] : [];
  const parts = isEnded(state) ? [endingOf(view), fields] : [...figures, fields, detail, time];
  return look.label(parts.filter(Boolean).join('  '));
}

export function endingOf(view: TrackerView): string {
  const outcome = outcomeText(view);
  if (view.message) return outcome;
  const word = STATE_WORDS[view.state];
  return view.state === 'succeeded' ? outcome.replace(/^in /, `${word} in `) : `${word} ${outcome}`.trim();
}
