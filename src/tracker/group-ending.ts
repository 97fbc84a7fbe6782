// What an ended group says of the failures below it. Worked out once, as it ends.
import type { TrackerNode } from './node.ts';
import type { Shown } from './shown-figures.ts';

/** Between the parts of a reason with causes. */
const JOINT = /(: |; |\n)/;

export type GroupEnding = Pick<Shown, 'ownMessage' | 'failures'>;

export function groupEndingOf(node: TrackerNode): GroupEnding {
  const { failed } = node.childStates();
  const failures =
    failed > 0 ? failedOf(failed, node.childCount) : `${node.group?.failures} of ${node.childCount} had failures`;
  const told = new Set([failures]);
  const collect = (parent: TrackerNode): void => {
    for (const child of parent.firstChildren(Infinity, 'failed')) {
      for (const part of child.message?.split(JOINT) ?? []) told.add(part);
      collect(child);
    }
  };
  if (node.message) collect(node);
  // An error that came up from below ends in what was told there, with or without words in front.
  const parts = node.message?.split(JOINT) ?? [];
  while (told.has(parts.at(-1) as string)) parts.length = Math.max(0, parts.length - 2);
  return { ownMessage: parts.join(''), failures };
}

export function failedOf(failed: number, all: number): string {
  return `${failed} of ${all} failed`;
}
