// A tree of trackers as a job's progress. docs/bullmq.md is the contract of the format.

import { type TrackerEvent, trackerEvent } from '../events/events.ts';
import { describeCounts } from '../plumbing/figures.ts';
import type { StateCounts } from '../tracker/branch.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';

export const PROGRESS_VERSION = 1;

/** A tracker, in the words of a tracker event. */
export interface Step extends Partial<Omit<TrackerEvent, 'counts'>> {
  children?: Step[];
  /** The states of the children that are left out. Each has the weight 1. */
  others?: Partial<StateCounts>;
}

export interface JobProgress {
  gaugeline: typeof PROGRESS_VERSION;
  task: Step;
}

/** Every update stays in BullMQ's event stream, so a tree that is longer than this is sent with fewer steps. */
const WANTED_LENGTH = 6000;
const MOST_STEPS = 32;
/** A group with more children than this sends only some running and failed ones. */
const FEW_CHILDREN = 12;
const MOST_RUNNING = 6;
const MOST_FAILED = 3;
const MOST_OUTPUT_LINES = 5;
const LONGEST_TEXT = 200;
/** What the reader knows already, or works out by itself. */
const UNSENT: ReadonlySet<string> = new Set(['gaugeline', 'type', 'time', 'fraction', 'rate', 'etaMs']);

/** Random, because another process may make the next attempt at a job. */
const ids = new WeakMap<ReadonlyNode, string>();

export function writeProgress(root: ReadonlyNode, mostSteps: number = MOST_STEPS): JobProgress {
  const text = JSON.stringify(stepOf(root, { left: mostSteps }), (_key, value) =>
    typeof value === 'string' ? value.slice(0, LONGEST_TEXT).toWellFormed() : value,
  );
  if (text.length > WANTED_LENGTH && mostSteps > 0) return writeProgress(root, mostSteps >> 1);
  return { gaugeline: PROGRESS_VERSION, task: JSON.parse(text) };
}

function stepOf(node: ReadonlyNode, room: { left: number }): Step {
  if (!ids.has(node)) ids.set(node, Math.random().toString(36).slice(2, 8));
  // An ending is final, so a restarted tracker comes under a new id.
  const event = trackerEvent(node.view(), { id: `${ids.get(node)}.${node.restarts}`, time: 0 });
  const step: Step = Object.fromEntries(Object.entries(event).filter(([key]) => !UNSENT.has(key)));
  if (step.output) step.output = step.output.slice(-MOST_OUTPUT_LINES);
  if (!node.group) return step;

  const children = childrenToSend(node).slice(0, room.left);
  const others = node.childStates();
  let otherWeight = node.group.tally.weight;
  for (const child of children) {
    others[child.state]--;
    otherWeight -= child.weight;
  }
  const counted = Object.entries(others).filter(([, count]) => count > 0);
  if (Math.abs(otherWeight - counted.reduce((sum, [, count]) => sum + count, 0)) > 1e-6) {
    // Counts cannot stand for children with weights, so the group is sent as one row with its sums.
    return { total: node.group.tally.weight, detail: describeCounts(node.childStates()), ...step };
  }
  room.left -= children.length;
  step.children = children.map((child) => stepOf(child, room));
  if (counted.length > 0) step.others = Object.fromEntries(counted);
  return step;
}

function childrenToSend(node: ReadonlyNode): ReadonlyNode[] {
  if ((node.group?.children.size ?? 0) <= FEW_CHILDREN) return node.firstChildren(FEW_CHILDREN);
  const chosen = [...node.firstChildren(MOST_RUNNING, 'running'), ...node.firstChildren(MOST_FAILED, 'failed')];
  return chosen.sort((a, b) => a.position - b.position);
}
