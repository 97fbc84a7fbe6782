// Progress as a short log without control codes: for pipes, CI and screen readers.

import { describeCounts } from '../plumbing/figures.ts';
import { describeInFull, describeTracker } from '../plumbing/words.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { currentChild } from '../tracker/branch.ts';
import type { Clock } from '../tracker/clock.ts';
import { frameLoopOf } from '../tracker/frame-loop.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import type { Reporter } from './reporter.ts';

const CHECK_MS = 1000;
/** Progress is told again after this long, if it has moved by a step. */
const PROGRESS_MS = 5000;
const PROGRESS_STEP = 0.05;
/** Silence is broken after a tenth of the time so far, within these bounds. */
const SHORTEST_SILENCE_MS = 10_000;
const LONGEST_SILENCE_MS = 60_000;
/** Each of the first endings and retries gets a line, and after those one every `PROGRESS_MS`. Failures always do. */
const FREE_ENDINGS = 30;
/** The children of a root with no more than this are its steps, and always get their line. */
const FEW_STEPS = 20;
const MOST_ROOTS = 5;

/** `print` gets whole lines. */
export function plainReporter(print: (lines: string) => void, clock: Clock | undefined): Reporter {
  const loop = frameLoopOf(clock);
  /** Each root, with the fraction that was last told. */
  const roots = new Map<ReadonlyNode, number>();
  let stopChecking: (() => void) | undefined;
  let startedAt = 0;
  let progressAt = 0;
  let freeEndings = FREE_ENDINGS;

  const check = (): void => {
    const now = loop.clock.now();
    const quietMs = now - progressAt;
    const isLongSilence =
      quietMs >= Math.min(LONGEST_SILENCE_MS, Math.max(SHORTEST_SILENCE_MS, (now - startedAt) / 10));
    freeEndings = Math.min(FREE_ENDINGS, freeEndings + CHECK_MS / Math.max(PROGRESS_MS, (now - startedAt) / 10));
    if (quietMs < PROGRESS_MS) return;
    const due = [...roots].filter(
      ([root, told]) => isLongSilence || (root.fraction ?? 0) - told >= PROGRESS_STEP - 1e-9,
    );
    if (due.length === 0) return;
    progressAt = now;
    for (const [root] of due) roots.set(root, root.fraction ?? 0);
    // Roots that were left at their total have the least to tell.
    due.sort(([a], [b]) => Number(a.fraction === 1) - Number(b.fraction === 1));
    const lines = due.slice(0, MOST_ROOTS).map(([root]) => progressLine(root));
    if (due.length > MOST_ROOTS) lines.push(`and ${due.length - MOST_ROOTS} more\n`);
    print(lines.join(''));
  };

  const deservesLine = (node: ReadonlyNode, root: ReadonlyNode): boolean => {
    if (node.state === 'failed') return true;
    if (node.state === 'cancelled' && node.elapsedMs === 0 && !node.message) return false;
    if (node === root || (node.parent === root && root.childCount <= FEW_STEPS)) return true;
    if (freeEndings < 1) return false;
    freeEndings--;
    return true;
  };

  return {
    follow(root, { clear }) {
      if (roots.size === 0) {
        startedAt = loop.clock.now();
        progressAt = startedAt;
        stopChecking = loop.every(CHECK_MS, check, true);
      }
      roots.set(root, root.fraction ?? 0);
      const tell = (node: ReadonlyNode): void => {
        if (!clear && node !== root && isEnded(node.state) && deservesLine(node, root)) print(endLines(node, root));
      };
      const tellEarlier = (node: ReadonlyNode): void => {
        for (const child of node.firstChildren(Infinity)) tellEarlier(child);
        tell(node);
      };
      tellEarlier(root);
      return {
        onChange(node, change) {
          if (change === 'end') tell(node);
          else if (change === 'restart' && node === root) roots.set(root, 0);
          else if (change === 'retry' && !clear && deservesLine(node, root)) {
            print(`${sanitizeLabel(`${pathOf(node, root)}: ${node.view().detail}`, false)}\n`);
          }
        },
        finish(hasEnded) {
          roots.delete(root);
          if (roots.size === 0) stopChecking?.();
          if (hasEnded && !clear) print(endLines(root, root));
        },
      };
    },
  };
}

function progressLine(root: ReadonlyNode): string {
  let inner = root;
  // The deepest step that is running, but not one of many side by side.
  for (let next = currentChild(root); next; next = currentChild(inner)) {
    if (inner !== root && inner.childCount > FEW_STEPS) break;
    inner = next;
  }
  const step = inner === root ? '' : `; ${sentence(inner)}`;
  return `${sentence(root)}${step}\n`;
}

function pathOf(node: ReadonlyNode, root: ReadonlyNode): string {
  const path = [node.name];
  for (let above = node; above !== root && above.parent; above = above.parent) path.unshift(above.parent.name);
  return path.filter(Boolean).join(' > ');
}

function endLines(node: ReadonlyNode, root: ReadonlyNode): string {
  const [first, ...later] = describeInFull(node.view(), pathOf(node, root));
  const output = node.tail?.lines().map((line) => `  ${sanitizeLabel(line, false)}`) ?? [];
  return `${[first + childCounts(node), ...later, ...output].join('\n')}\n`;
}

function sentence(node: ReadonlyNode): string {
  const view = node.view();
  // A group of unknown size counts its children anyway.
  return describeTracker(view) + (view.childStates ? '' : childCounts(node));
}

function childCounts(node: ReadonlyNode): string {
  if (node.childCount <= FEW_STEPS) return '';
  const counts = describeCounts(node.childStates());
  // A queue, whose jobs are only counted, ends with its counts for a message.
  const said = (node.group?.counted && node.message?.split(', ')) || [];
  return counts.split(', ').every((count) => said.includes(count)) ? '' : ` (${counts})`;
}
