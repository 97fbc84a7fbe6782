// What there is to say about one tracker, as unstyled text. Rows, gauges and plain lines all say it this way.

import { formatCount, formatDuration, formatPercent, formatProgress, formatRate } from '../text/format.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';

export function percentText({ fraction }: Partial<TrackerView>): string {
  return fraction === undefined || Number.isNaN(fraction) ? '' : formatPercent(fraction);
}

/** A group counts weight, which is worth showing only when it was told how much to expect. */
export function hasCounts({ segments, total, value = 0 }: Partial<TrackerView>): boolean {
  return total !== undefined || (!segments && value > 0);
}

export function countsText(task: Partial<TrackerView>): string {
  if (!hasCounts(task)) return '';
  const { value = 0 } = task;
  return formatProgress(task.segments ? Math.floor(value + 1e-9) : value, task.total, task.unit);
}

export function rateText(task: Partial<TrackerView>): string {
  const { rate, state } = task;
  return rate === undefined || state === 'paused' || (state && !hasCounts(task)) ? '' : formatRate(rate, task.unit);
}

export function elapsedText({ state, elapsedMs }: Partial<TrackerView>): string {
  if (state === 'pending' || elapsedMs === undefined) return '';
  return formatDuration(elapsedMs - (elapsedMs % 1000), { whole: true });
}

/** An estimate loses its second unit from ten minutes (or hours, or days) on: it is not that exact. */
export function etaText({ state, etaMs }: Partial<TrackerView>): string {
  if (state === 'paused') return 'paused';
  if (etaMs === undefined) return '';
  const [large = '', small = ''] = formatDuration(Math.ceil(etaMs / 1000) * 1000, { whole: true }).split(' ');
  return `${large}${large.length > 2 ? '' : small} left`;
}

/** How an ended tracker went, beyond what its state says. May be empty. */
export function outcomeText(task: TrackerView): string {
  const { state, message, fraction, elapsedMs, unit } = task;
  if (!isEnded(state)) return '';
  if (state !== 'succeeded') return message ?? (fraction && fraction < 1 ? `at ${formatPercent(fraction)}` : '');
  const amount = task.segments ? task.total : task.value;
  const counted = amount ? (unit ? formatCount(amount, unit) : formatProgress(amount, task.total)) : '';
  const result = message ?? counted;
  return elapsedMs < 0.5 ? result : `${result}${result && ' '}in ${formatDuration(elapsedMs)}`;
}
