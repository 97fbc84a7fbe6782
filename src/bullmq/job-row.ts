// One job's row, and below it the steps in its progress, which may be anything.

import { EVENTS_VERSION } from '../events/events.ts';
import { readEvent, type TrackerChange } from '../events/read-event.ts';
import { attempt } from '../process/attempt.ts';
import { type Host, Mirror } from '../relay/mirror.ts';
import { isRecord } from '../text/kinds.ts';
import { end, keepingSpeed, keepOnlyCount, takeReport } from '../tracker/operations.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import { isEnded } from '../tracker/snapshot.ts';
import { nodeOf, type Tracker } from '../tracker/tracker.ts';
import { PROGRESS_VERSION } from './write-progress.ts';

const ROW = 'row';
const LONGEST_PROGRESS = 65_536;
const MOST_STEPS = 100;
const LONGEST_NAME = 100;
const LONGEST_REASON = 1000;

const ignore = (): void => {};

export class JobRow {
  readonly #tracker: Tracker;
  readonly #node: ReadonlyNode;
  readonly #mirror: Mirror;
  readonly #suffix: string;
  #stepIds = new Set<string>();
  #isPercentage = false;
  /** The steps that have had children who are only counted. */
  readonly #counting = new Set<string>();

  constructor(host: Host, id: string, name = '', elapsedMs = 0) {
    this.#suffix = ` #${cut(id, LONGEST_NAME)}`;
    const tracker = host.add(this.#label(name), {});
    this.#tracker = tracker;
    this.#node = nodeOf(tracker);
    this.#mirror = new Mirror({ depth: host.depth, add: () => tracker }, ignore, ignore);
    this.#mirror.change({ type: 'tracker', id: ROW, elapsedMs });
  }

  /** `json` is a percentage, a tree from `reportTo`, or something else, which is ignored. */
  showProgress(json: string | undefined): void {
    const progress = json && json.length <= LONGEST_PROGRESS ? attempt((): unknown => JSON.parse(json)) : undefined;
    if (typeof progress === 'number') {
      this.#isPercentage = true;
      const value = Math.min(100, Math.max(0, progress));
      this.#mirror.change({ type: 'tracker', id: ROW, value, total: 100 });
    } else if (isRecord(progress) && progress.gaugeline === PROGRESS_VERSION) {
      this.#isPercentage = false;
      this.#showTree(progress.task);
    }
  }

  complete(): void {
    // Its last percentage is no result, and would be printed as one: "done, 50/100".
    if (this.#isPercentage) takeReport(this.#node, { value: 0 });
    end(this.#node, 'succeeded');
    if (this.#node.holdsFailure) this.remove();
    else keepOnlyCount(this.#node);
  }

  fail(reason = ''): void {
    end(this.#node, 'failed', cut(reason, LONGEST_REASON) || undefined);
  }

  remove(): void {
    this.#tracker.remove();
  }

  #label(name: string): string {
    return (cut(name, LONGEST_NAME) + this.#suffix).trim();
  }

  #showTree(task: unknown): void {
    const changes: TrackerChange[] = [];
    const stepIds = new Set<string>();
    // A parent comes before its children, and ends after them.
    const visit = (step: unknown, parent?: string): void => {
      if (!isRecord(step) || stepIds.size >= MOST_STEPS) return;
      const change = readStep({ ...step, counts: undefined, replaces: undefined, parent, ...(!parent && { id: ROW }) });
      if (!change || stepIds.has(change.id)) return;
      const { id, name = '', state = 'running', total = null, detail = null, fields = null } = change;
      stepIds.add(id);
      changes.push({
        ...change,
        name: parent ? name : this.#label(name),
        state: isEnded(state) || (!parent && state === 'pending') ? 'running' : state,
        total,
        detail,
        fields,
      });
      if (step.others) this.#counting.add(id);
      const others = readStep({ id, parent: id, counts: step.others ?? {} });
      if (others?.counts && this.#counting.has(id)) changes.push(others);
      if (Array.isArray(step.children)) for (const child of step.children) visit(child, id);
      // How the job ends is for the queue to say.
      if (parent && isEnded(state)) changes.push(change);
    };
    visit(task);
    if (changes.length === 0) return;

    // A step that loses its row comes back in its parent's counts. Its work must not be taken for speed a second time.
    keepingSpeed(this.#node, () => {
      for (const id of this.#stepIds) {
        if (stepIds.has(id)) continue;
        this.#mirror.remove(id);
        this.#counting.delete(id);
      }
    });
    this.#stepIds = stepIds;
    // Counts go first too, so that no rate is sampled while the work of those steps is missing.
    for (const change of [...changes.filter(({ counts }) => counts), ...changes]) this.#mirror.change(change);
  }
}

/** A copy, because a slice would keep all of a huge text in memory. */
export function cut(text: string, length: number = LONGEST_NAME): string {
  return text.length > length ? structuredClone(`${text.slice(0, length)}...`) : text;
}

function readStep(fields: object): TrackerChange | undefined {
  return readEvent({ ...fields, gaugeline: EVENTS_VERSION, type: 'tracker' }, ignore) as TrackerChange | undefined;
}
