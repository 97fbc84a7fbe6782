// The parts of a tree's rows that are not columns of figures.

import { truncate } from '../text/fit.ts';
import { sanitizeLines } from '../text/sanitize.ts';
import { textWidth } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';
import { elapsedText, outcomeText } from './figures.ts';
import { layoutRow } from './layout.ts';
import { type Look, stateGlyph } from './look.ts';
import { type Chosen, outputOf } from './select-rows.ts';
import { STATE_WORDS } from './words.ts';

export interface TaskRow {
  chosen: Chosen;
  /** Sanitised. */
  name: string;
  guide: string;
  /** The guide of the rows below it that belong to it. */
  innerGuide: string;
  isTitle: boolean;
}

/** Deep in a tree the guides give way, so that this much of the glyph and name always shows. */
const LEAST_HEAD = 8;

export function headWidth({ guide, name, chosen }: TaskRow, look: Look): number {
  return textWidth(guide) + textWidth(stateGlyph(chosen.view.state, look)) + (name ? 1 + textWidth(name) : 0);
}

/** The guide, the state's glyph and the name. */
export function drawHead(row: TaskRow, elapsedMs: number, width: number, look: Look): string {
  const { chosen, guide, name } = row;
  const { state } = chosen.view;
  const isQuiet = state === 'pending' || state === 'skipped' || state === 'cancelled';
  const paint = row.isTitle ? look.paint.title : isQuiet ? look.paintState[state] : look.paint.name;
  const guideRoom = Math.max(0, width - Math.min(LEAST_HEAD, headWidth(row, look) - guide.length));
  return layoutRow(
    [
      { content: guide.slice(Math.max(0, guide.length - guideRoom)), paint: look.paint.guide },
      { content: stateGlyph(state, look, elapsedMs), paint: look.paintState[state] },
      { content: name, indent: 1, paint, ellipsis: look.glyphs.ellipsis },
    ],
    width,
  );
}

/** A row with no figures to line up: words take the place of the columns. */
export function drawRemark(row: TaskRow, elapsedMs: number, nameWidth: number, width: number, look: Look): string {
  const { view } = row.chosen;
  let remark = truncate(look.label(remarkOf(view)), width + 2);
  // Better no time than a number that is cut.
  if (view.state === 'succeeded' && Math.max(nameWidth, headWidth(row, look)) + 2 + textWidth(remark) > width) {
    remark = truncate(look.label(remarkOf({ ...view, elapsedMs: 0 })), width + 2);
  }
  const remarkRoom = remark && width >= 20 ? Math.min(textWidth(remark) + 2, width >> 1) : 0;
  // A name may run on past its column, but not into the room that the remark needs.
  const room = Math.min(Math.max(nameWidth, headWidth(row, look)), width - remarkRoom);
  const paint = view.state === 'failed' || view.state === 'warned' ? look.paintState[view.state] : look.paint.detail;
  return layoutRow(
    [
      { content: drawHead(row, elapsedMs, room, look), min: room, max: room },
      { content: remark, kerning: 2, paint, ellipsis: look.glyphs.ellipsis },
    ],
    width,
  );
}

/** The rows under a tracker's own: its output and, `withReason`, all of what it failed with. */
export function drawTail({ chosen, innerGuide }: TaskRow, withReason: boolean, width: number, look: Look): string[] {
  if (!withReason && chosen.outputLines === 0) return [];
  const guide = truncate(innerGuide + look.glyphs.tree.output, width >> 1);
  const room = width - textWidth(guide);
  const reason = withReason ? sanitizeLines(chosen.view.message ?? '', look.colorLevel > 0) : [];
  const output = outputOf(chosen).map((line) => truncate(look.label(line), room, look.glyphs.ellipsis));
  return [
    ...reason.flatMap((line) => wrap(line, Math.max(1, room))).map(look.paintState.failed),
    ...output.map(look.paint.output),
  ].map((line) => look.paint.guide(guide) + line);
}

function remarkOf(view: TrackerView): string {
  const { state, detail = '', message } = view;
  if (state === 'succeeded' && !message) return outcomeText(view).replace(/^in /, `${STATE_WORDS.succeeded} in `);
  if (message) return outcomeText(view);
  if (isEnded(state)) return `${STATE_WORDS[state]} ${outcomeText(view)}`.trim();
  const time = state === 'paused' ? STATE_WORDS.paused : view.elapsedMs >= 1000 ? elapsedText(view) : '';
  return [detail, time].filter(Boolean).join('  ');
}
