// What there is to say about one tracker, as unstyled text. Rows, gauges and plain lines all say it this way.

import { formatCount, formatDuration, formatPercent, formatProgress, formatRate } from '../text/format.ts';
import { sanitizeLines } from '../text/sanitize.ts';
import type { StateCounts } from '../tracker/branch.ts';
import { fractionToShow, totalToShow } from '../tracker/shown-figures.ts';
import { isEnded, type TrackerState, type TrackerView } from '../tracker/snapshot.ts';

/** In the order in which they are counted. */
export const STATE_WORDS: Record<TrackerState, string> = {
  running: 'running',
  failed: 'failed',
  warned: 'warned',
  succeeded: 'done',
  skipped: 'skipped',
  cancelled: 'cancelled',
  paused: 'paused',
  pending: 'waiting',
};

/** `371 done, 39 waiting`. */
export function describeCounts(counts: StateCounts): string {
  return (Object.keys(STATE_WORDS) as TrackerState[])
    .filter((state) => counts[state] > 0)
    .map((state) => `${formatCount(counts[state])} ${STATE_WORDS[state]}`)
    .join(', ');
}

export function percentText(task: Partial<TrackerView>): string {
  const fraction = fractionToShow(task);
  return fraction === undefined || Number.isNaN(fraction) ? '' : formatPercent(fraction);
}

/** A group counts weight, which is worth showing only when it was told how much to expect. */
export function hasCounts({ segments, childStates, total, value = 0 }: Partial<TrackerView>): boolean {
  return !childStates && (total !== undefined || (!segments && value > 0));
}

export function countsText(task: Partial<TrackerView>): string {
  const { childStates, shownFraction, shownValue, segments, total, unit } = task;
  // Children that are under way have rows of their own.
  if (childStates) return describeCounts({ ...childStates, running: 0, paused: 0 });
  if (!hasCounts(task)) return '';
  const value = shownValue ?? (shownFraction === undefined ? (task.value ?? 0) : shownFraction * (total ?? 0));
  return formatProgress(segments ? Math.floor(value + 1e-9) : value, totalToShow(task), unit);
}

/** `loss=0.04 epoch=3`. Fractions keep four significant digits. */
export function fieldsText({ fields }: Partial<TrackerView>): string {
  if (!fields) return '';
  return Object.entries(fields)
    .map(([name, value]) => `${name}=${typeof value === 'number' ? rounded(value) : value}`)
    .join(' ');
}

function rounded(number: number): number {
  return Math.abs(number) >= 1000 ? Math.round(number) : Number(number.toPrecision(4));
}

export function rateText(task: Partial<TrackerView>): string {
  const { rate, state } = task;
  if (rate === undefined || state === 'paused') return '';
  // The items of a map are alike, so they have a rate even where their number is unknown. Steps have none.
  const countsItems = task.childStates && task.shownValue !== undefined;
  return !state || countsItems || hasCounts(task) ? formatRate(rate, task.unit) : '';
}

/** In rows that a thread keeps moving, it gives what stands in for an elapsed time. */
export interface TimeMarker {
  markTime?: ((elapsedMs: number, isRightAligned: boolean) => string) | undefined;
}

export function elapsedText(task: Partial<TrackerView> & TimeMarker, isRightAligned = true): string {
  const { state, elapsedMs, markTime } = task;
  if (state === 'pending' || elapsedMs === undefined) return '';
  if (markTime && state === 'running') return markTime(elapsedMs, isRightAligned);
  return formatDuration(elapsedMs - (elapsedMs % 1000), { whole: true });
}

/** An estimate loses its second unit from ten minutes (or hours, or days) on: it is not that exact. */
export function etaText({ state, etaMs }: Partial<TrackerView>): string {
  if (state === 'paused') return 'paused';
  if (etaMs === undefined) return '';
  const seconds = Math.ceil(etaMs / 1000);
  if (seconds >= 0 && seconds < 60) return `${seconds}s left`;
  const [large = '', small = ''] = formatDuration(seconds * 1000, { whole: true }).split(' ');
  return `${large}${large.length > 2 ? '' : small} left`;
}

/** How an ended tracker went, beyond what its state says. May be empty. */
export function outcomeText(task: TrackerView): string {
  const { state, message, elapsedMs, unit } = task;
  const fraction = fractionToShow(task);
  if (!isEnded(state)) return '';
  if (state !== 'succeeded') return message ?? (fraction && fraction < 1 ? `at ${formatPercent(fraction)}` : '');
  const amount = task.segments ? task.total : task.value;
  const counted = amount ? (unit ? formatCount(amount, unit) : formatProgress(amount, task.total)) : '';
  const result = message ?? counted;
  return elapsedMs < 0.5 ? result : `${result}${result && ' '}in ${formatDuration(elapsedMs)}`;
}

/** A tracker's whole message as safe lines, without empty ones at either end. */
export function messageLines({ message = '' }: TrackerView, keepStyles: boolean): string[] {
  const lines = sanitizeLines(message, keepStyles);
  const hasText = (line: string): boolean => line.trim() !== '';
  return lines.slice(lines.findIndex(hasText), lines.findLastIndex(hasText) + 1);
}
