// Progress as a short log without control codes: for pipes, CI and screen readers.

import {
  describeAlike,
  Findings,
  hasOwnNews,
  keptOutputOf,
  OUTPUT_LINES_ON_TERMINAL,
  pathOf,
} from '../plumbing/record.ts';
import { describeInFull, FEW_STEPS } from '../plumbing/words.ts';
import { environmentOf, isCI, type OutputStream, OWN_ENVIRONMENT, outlivesProcess } from '../terminal/capabilities.ts';
import { ciBlockOf } from '../text/ci-commands.ts';
import { sanitizeLabel, sanitizeLines } from '../text/sanitize.ts';
import type { Clock } from '../tracker/clock.ts';
import { frameLoopOf } from '../tracker/frame-loop.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { ciGuardOf } from './ci-guard.ts';
import { progressLine } from './plain-progress.ts';
import type { Reporter } from './reporter.ts';

const CHECK_MS = 1000;
/** Progress is told again after this long, if it has moved by a step. */
const PROGRESS_MS = 5000;
const PROGRESS_STEP = 0.05;
/** Silence is broken after a tenth of the time so far, within these bounds. */
const SHORTEST_SILENCE_MS = 10_000;
const LONGEST_SILENCE_MS = 60_000;
/** Each of the first endings and retries gets a line, and after those one every `PROGRESS_MS`. The record's always do. */
const FREE_ENDINGS = 30;
const MOST_ROOTS = 5;

/** A root's fraction when it was last told and last seen to move, and when it was then expected to end. */
type Progress = { told: number; seen?: number | undefined; dueAt: number };

/** `write` gets whole lines, which are on their way to `stream`. */
export function plainReporter(
  write: (lines: string) => void,
  stream: OutputStream,
  clock: Clock | undefined,
): Reporter {
  const loop = frameLoopOf(clock);
  const guard = ciGuardOf(stream);
  // A stream that a test reads is no CI log, wherever the test runs.
  const env = outlivesProcess(stream) || OWN_ENVIRONMENT in stream ? environmentOf(stream) : {};
  const block = ciBlockOf(env);
  const isInCI = block !== undefined || isCI(env);
  const mostOutput = stream.isTTY && !isInCI ? OUTPUT_LINES_ON_TERMINAL : Infinity;
  const roots = new Map<ReadonlyNode, Progress>();
  const started = new WeakSet<ReadonlyNode>();
  let stopChecking: (() => void) | undefined;
  let startedAt = 0;
  let progressAt = 0;
  let freeEndings = FREE_ENDINGS;

  const textOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');
  const print = (lines: string[]): void => void (lines.length > 0 && write(guard(textOf(lines))));

  const check = (): void => {
    const now = loop.clock.now();
    for (const [root, progress] of roots) {
      if (root.fraction !== progress.seen) progress.dueAt = now + (root.view().etaMs ?? Infinity);
      progress.seen = root.fraction;
    }
    const quietMs = now - progressAt;
    const isLongSilence =
      quietMs >= Math.min(LONGEST_SILENCE_MS, Math.max(SHORTEST_SILENCE_MS, (now - startedAt) / 10));
    freeEndings = Math.min(FREE_ENDINGS, freeEndings + CHECK_MS / Math.max(PROGRESS_MS, (now - startedAt) / 10));
    if (quietMs < PROGRESS_MS) return;
    const due = [...roots].filter(([, { told, seen = 0 }]) => isLongSilence || seen - told >= PROGRESS_STEP - 1e-9);
    if (due.length === 0) return;
    progressAt = now;
    for (const [, progress] of due) progress.told = progress.seen ?? 0;
    // Roots that were left at their total have the least to tell.
    due.sort(([a], [b]) => Number(a.fraction === 1) - Number(b.fraction === 1));
    const lines = due.slice(0, MOST_ROOTS).map(([root, { dueAt }]) => progressLine(root, now > dueAt));
    print(due.length > MOST_ROOTS ? [...lines, `and ${due.length - MOST_ROOTS} more`] : lines);
  };

  const deservesLine = (node: ReadonlyNode, root: ReadonlyNode): boolean => {
    if (node.state === 'cancelled' && node.elapsedMs === 0 && !node.message) return false;
    if (node === root || (node.parent === root && root.childCount <= FEW_STEPS)) return true;
    if (freeEndings < 1) return false;
    freeEndings--;
    return true;
  };

  /** In one write, so that no other task's lines come between. */
  const printEnding = (node: ReadonlyNode, name: string): void => {
    const view = node.view();
    const ending = guard(textOf(describeInFull(view, name, node)));
    const output = textOf(
      keptOutputOf(node, view, mostOutput).map((line) => line && `  ${sanitizeLines(line, false)}`),
    );
    const title = name ? `Output of ${name}` : 'Output';
    write(ending + (output && (block?.(title, output, node.state === 'failed', loop.clock.now()) ?? guard(output))));
  };

  return {
    follow(root, { clear, showRoot = true, isRepeat }) {
      if (roots.size === 0) {
        startedAt = loop.clock.now();
        progressAt = startedAt;
        stopChecking = loop.every(CHECK_MS, check, true);
      }
      roots.set(root, { told: root.fraction ?? 0, dueAt: Infinity });
      let findings = new Findings();
      const nameOf = (node: ReadonlyNode, withRoot = showRoot): string =>
        pathOf(
          wayDown(root, node)
            .slice(withRoot || node === root ? 0 : 1)
            .map(({ name }) => name),
        );
      const tell = (node: ReadonlyNode): void => {
        if (clear || node === root || !isEnded(node.state)) return;
        const isNews = findings.add(node, nameOf(node, false));
        // The count of repeats comes at the end, which a job that is killed never reaches.
        if (isNews === false && node.parent === root && root.childCount <= FEW_STEPS) {
          print([sanitizeLabel(`${nameOf(node)}: ${node.state}, as above`, false)]);
        }
        // Among many, one that only passes on a failure adds nothing to the path on that failure's line.
        const isEcho = node.state === 'failed' && (node.parent?.childCount ?? 0) > FEW_STEPS;
        if (isNews ?? (Boolean(node.tail?.length) || (!isEcho && deservesLine(node, root))))
          printEnding(node, nameOf(node));
      };
      const tellEarlier = (node: ReadonlyNode): void => {
        for (const child of node.firstChildren(Infinity)) tellEarlier(child);
        tell(node);
      };
      // The step may block, or be killed, before there is another word of it.
      const tellStart = (node: ReadonlyNode): void => {
        const groups = wayDown(root, node).slice(0, -1);
        const isOfSmallJob =
          groups.every(({ childCount }) => childCount <= FEW_STEPS) && (groups.length < 2 || freeEndings >= 1);
        if (!isOfSmallJob || started.has(node) || isEnded(node.state) || (node === root && (isRepeat || !showRoot)))
          return;
        started.add(node);
        print([`${sanitizeLabel(nameOf(node), false)}: started`.replace(/^: /, '')]);
      };
      const tellRepeats = (): void => {
        for (const finding of findings.repeated) {
          const line = describeAlike(finding, finding.reason ? `with "${finding.reason}"` : 'this way');
          print([root.name && showRoot ? `${sanitizeLabel(root.name, false)}: ${line}` : line]);
        }
        print(findings.leftOut);
        findings = new Findings();
      };
      tellEarlier(root);
      return {
        onChange(node, change) {
          if (change === 'end') tell(node);
          else if (change === 'restart' && node === root) {
            tellRepeats();
            roots.set(root, { told: 0, dueAt: Infinity });
          } else if (change === 'run' && isInCI && !clear) tellStart(node);
          else if (change === 'retry' && !clear && deservesLine(node, root)) {
            print([sanitizeLabel(`${nameOf(node)}: ${node.view().detail}`, false)]);
          }
        },
        finish(hasEnded) {
          roots.delete(root);
          if (roots.size === 0) stopChecking?.();
          tellRepeats();
          if (hasEnded && !clear && (showRoot || hasOwnNews(root))) printEnding(root, root.name);
        },
      };
    },
  };
}

function wayDown(root: ReadonlyNode, node: ReadonlyNode): ReadonlyNode[] {
  return node === root || !node.parent ? [node] : [...wayDown(root, node.parent), node];
}
