// What a tree leaves behind, as data: each reason once, where it arose. The summary, plain lines and Ink only print it.
//
// Only the limits here leave anything out, and each then says how much.

import { withCommas } from '../text/format.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import type { Branch } from '../tracker/branch.ts';
import { isEnded, type TrackerView } from '../tracker/snapshot.ts';

/** So many trackers that end alike are each told. Of more, the first is told and so many are named. */
const FEW_ALIKE = 3;
/** Of failures, and of warnings. */
const MOST_REASONS = 1000;
export const OUTPUT_LINES_ON_TERMINAL = 200;

/** The trackers that ended for one reason, with the same output. */
export interface Finding {
  /** Its first line. */
  reason: string;
  count: number;
  /** The first few. */
  places: { branch: Branch; name: string }[];
}

export class Findings {
  readonly #byReason = { failed: new Map<string, Finding>(), warned: new Map<string, Finding>() };
  #overLimit = 0;

  /** Gives whether the tracker is among the first few of its kind, or `undefined` if no reason arose in it. */
  add(branch: Branch, name: string): boolean | undefined {
    const { state } = branch;
    if (state !== 'failed' && state !== 'warned') return undefined;
    const view = branch.view();
    const output = keptOutputOf(branch, view, Infinity);
    if (view.ownMessage === '' && output.length === 0) return undefined;
    const reasons = this.#byReason[state];
    const message = view.ownMessage ?? view.message ?? '';
    const key = [message, ...output].join('\n');
    const finding = reasons.get(key) ?? { reason: message.trim().split('\n', 1).join(), count: 0, places: [] };
    if (finding.count === 0 && reasons.size === MOST_REASONS) {
      this.#overLimit++;
      return false;
    }
    reasons.set(key, finding);
    if (++finding.count <= FEW_ALIKE) finding.places.push({ branch, name });
    return finding.count <= FEW_ALIKE;
  }

  /** Those of more trackers than are told one by one. */
  get repeated(): Finding[] {
    return Object.values(this.#byReason).flatMap((reasons) =>
      [...reasons.values()].filter(({ count }) => count > FEW_ALIKE),
    );
  }

  /** A last line, if the limit was reached. */
  get leftOut(): string[] {
    if (this.#overLimit === 0) return [];
    return [`${withCommas(this.#overLimit)} more with other reasons, after the first ${withCommas(MOST_REASONS)}`];
  }
}

export interface TreeRecord {
  /** The trackers that must have a row, with all above them. */
  owed: Set<Branch>;
  /** Those that another's row stands for. */
  repeats: Set<Branch>;
  /** The line that counts them, by the tracker that stands for them. */
  alike: Map<Branch, string>;
  leftOut: string[];
}

export function recordOf(top: Branch): TreeRecord {
  const findings = new Findings();
  const record: TreeRecord = { owed: new Set(), repeats: new Set(), alike: new Map(), leftOut: [] };
  const gather = (branch: Branch, path: string): void => {
    if (findings.add(branch, path) === false) record.repeats.add(branch);
    for (const child of branch.firstChildren(Infinity)) gather(child, pathOf([path, child.name]));
  };
  gather(top, '');
  for (const finding of findings.repeated) {
    const [first, ...later] = finding.places.map(({ branch }) => branch);
    record.alike.set(first as Branch, describeAlike(finding, 'this way'));
    for (const branch of later) record.repeats.add(branch);
  }
  const judge = (branch: Branch): void => {
    const children = branch.firstChildren(Infinity);
    children.forEach(judge);
    const holdsNews = children.some((child) => record.owed.has(child));
    const hasOutput = Boolean(branch.tail?.length) && isEnded(branch.state);
    // A group that only passed on a repeated failure is a repeat too.
    const passesOn = children.some((child) => record.repeats.has(child)) && branch.view().ownMessage === '';
    if (passesOn && !holdsNews && !hasOutput) record.repeats.add(branch);
    if (holdsNews || (!record.repeats.has(branch) && (isTrouble(branch) || hasOutput))) record.owed.add(branch);
  };
  judge(top);
  return { ...record, leftOut: findings.leftOut };
}

export function pathOf(names: string[]): string {
  return names.filter(Boolean).join(' > ');
}

/** `5,000 failed this way: a, b, c and 4,997 more`. */
export function describeAlike({ count, places }: Finding, how: string): string {
  const names = places
    .map(({ name }) => name)
    .filter(Boolean)
    .join(', ');
  const which = names && `: ${names} and ${withCommas(count - places.length)} more`;
  return sanitizeLabel(`${withCommas(count)} ${places[0]?.branch.state} ${how}${which}`, false);
}

/** An ended group says how many of its children failed, in place of what they say themselves. */
export function toldView(view: TrackerView): TrackerView {
  if (view.failures === undefined) return view;
  const { failures, ownMessage, ...told } = view;
  const isSuccess = told.state === 'succeeded';
  // Of an only child, a count says nothing that the two states do not.
  const counts = failures.startsWith('1 of 1 ') && !isSuccess ? undefined : failures;
  const addsCounts = isSuccess && ownMessage && !/fail/i.test(ownMessage);
  return { ...told, message: addsCounts ? `${ownMessage}, ${counts}` : ownMessage || counts };
}

/** Whether a root that has no row must be told all the same. */
export function hasOwnNews(root: Branch): boolean {
  const { state, message, ownMessage } = root.view();
  return isEnded(state) && Boolean(root.tail?.length || (ownMessage ?? (message || isTrouble(root))));
}

function isTrouble({ state }: Branch): boolean {
  return state === 'failed' || state === 'warned';
}

/** The output that an ended tracker has kept, with a line in place of the middle if there are more than `most`. */
export function keptOutputOf({ tail }: Branch, view: TrackerView, most: number): string[] {
  return tail?.abridged(most) ?? (view.state === 'failed' ? (view.output ?? []) : []);
}
