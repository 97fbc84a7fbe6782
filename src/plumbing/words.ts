// Progress as sentences without glyphs, for logs and screen readers.

import { formatCount } from '../text/format.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import type { StateCounts } from '../tracker/branch.ts';
import { isEnded, type TrackerState, type TrackerView } from '../tracker/snapshot.ts';
import { countsText, elapsedText, etaText, outcomeText, percentText, rateText } from './figures.ts';
import { type Chosen, outputOf, restOf } from './select-rows.ts';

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

/** `Fetch: 68%, 41.2/60.3 MB, 9.8 MB/s, 2s left`, or `Resolve: done, 412 packages in 1.2s`. */
export function describeTracker(task: TrackerView, name: string = task.name): string {
  const lead = name === '' ? '' : `${sanitizeLabel(name, false)}: `;
  return lead + sanitizeLabel(statementsOf(task).filter(Boolean).join(', '), false);
}

/** The chosen rows of a tree, a sentence each, indented by depth. */
export function describeTree(chosen: Chosen, indent = ''): string[] {
  const inner = `${indent}  `;
  return [
    indent + describeTracker(chosen.view),
    ...outputOf(chosen).map((line) => inner + sanitizeLabel(line, false)),
    ...chosen.children.flatMap((child) => describeTree(child, inner)),
    ...(chosen.countsRest ? [`${inner}and ${describeCounts(restOf(chosen))}`] : []),
  ];
}

function statementsOf(task: TrackerView): (string | undefined)[] {
  const { state } = task;
  const word = STATE_WORDS[state];
  if (state === 'pending') return [word, task.detail];
  if (isEnded(state)) {
    const outcome = outcomeText(task);
    return task.message === undefined && /^(in|at) /.test(outcome) ? [`${word} ${outcome}`] : [word, outcome];
  }
  const time = etaText(task) || (task.elapsedMs >= 1000 ? `${elapsedText(task)} so far` : '');
  return [percentText(task) || (state === 'running' ? word : ''), countsText(task), rateText(task), time, task.detail];
}
