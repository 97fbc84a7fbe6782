// Progress as sentences without glyphs, for logs and screen readers.

import { MAX_LABEL_LENGTH, sanitizeLabel } from '../text/sanitize.ts';
import type { Branch } from '../tracker/branch.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';
import {
  countsText,
  describeCounts,
  elapsedText,
  etaText,
  fieldsText,
  messageLines,
  outcomeText,
  percentText,
  rateText,
  STATE_WORDS,
} from './figures.ts';
import { toldView } from './record.ts';
import { type Chosen, outputOf, restOf } from './select-rows.ts';

/** A sentence is cut as a label is, and has more to say than the message. */
const LONGEST_MESSAGE_IN_SENTENCE = MAX_LABEL_LENGTH - 100;

/** `Fetch: 68%, 41.2/60.3 MB, 9.8 MB/s, 2s left`, or `Resolve: done, 412 packages in 1.2s`. */
export function describeTracker(task: TrackerView, name: string = task.name): string {
  const lead = name === '' ? '' : `${sanitizeLabel(name, false)}: `;
  return lead + sanitizeLabel(statementsOf(task).filter(Boolean).join(', '), false);
}

/** The children of a tracker with no more than this are its steps. More are counted. */
export const FEW_STEPS = 20;

/** As `describeTracker`, and then the counts of a large group. */
export function describeWithCounts(branch: Branch, task: TrackerView): string {
  // A group of unknown size counts its children anyway.
  return describeTracker(task) + (task.childStates ? '' : countsOf(branch, task.detail));
}

/** As `describeTracker`, with the whole message: the lines that the sentence has no room for follow it, indented. */
export function describeInFull(view: TrackerView, name: string = view.name, branch?: Branch): string[] {
  const counts = branch ? countsOf(branch, view.message) : '';
  const task = counts && view.state === 'succeeded' ? view : toldView(view);
  const lines = messageLines(task, false);
  const message = (lines[0]?.length ?? 0) <= LONGEST_MESSAGE_IN_SENTENCE ? lines.shift() : undefined;
  return [describeTracker({ ...task, message }, name) + counts, ...lines.map((line) => line && `  ${line}`)];
}

/** None for a group that gives them in its own `words`, as a queue does. */
function countsOf(branch: Branch, words = ''): string {
  return branch.childCount <= FEW_STEPS || /\d done\b/.test(words) ? '' : ` (${describeCounts(branch.childStates())})`;
}

/** The chosen rows of a tree, a sentence each, indented by depth. */
export function describeTree(chosen: Chosen, indent = ''): string[] {
  const inner = `${indent}  `;
  return [
    ...describeInFull(chosen.view).map((line) => indent + line),
    ...outputOf(chosen).map((line) => inner + sanitizeLabel(line, false)),
    ...chosen.children.flatMap((child) => describeTree(child, inner)),
    ...(chosen.countsRest ? [`${inner}and ${describeCounts(restOf(chosen))}`] : []),
  ];
}

function statementsOf(task: TrackerView): (string | undefined)[] {
  const { state, detail } = task;
  const word = STATE_WORDS[state];
  const fields = fieldsText(task);
  if (state === 'pending') return [word, fields, detail];
  if (isEnded(state)) {
    const outcome = outcomeText(task);
    const isOnePhrase = task.message === undefined && /^(in|at) /.test(outcome);
    return isOnePhrase ? [`${word} ${outcome}`, fields] : [word, outcome, fields];
  }
  const time = etaText(task) || (task.elapsedMs >= 1000 ? `${elapsedText(task)} so far` : '');
  return [
    percentText(task) || (state === 'running' ? word : ''),
    countsText(task),
    rateText(task),
    time,
    fields,
    detail,
  ];
}
