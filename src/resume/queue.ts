import { codedError, reasonOf } from '../text/errors.ts';

/** An action's name and its arguments. */
export type Call = readonly [name: string, ...args: unknown[]];

export interface Step {
  readonly call: Call;
  /** The call as it is stored. */
  readonly json: string;
}

export type Change = { op: 'add'; steps: readonly Step[] } | { op: 'done'; step: Step } | { op: 'clear' };

export function toStep(call: Call): Step {
  try {
    return { call, json: JSON.stringify(call) };
  } catch (cause) {
    const message = `The arguments of ${JSON.stringify(call[0])} cannot be stored as JSON: ${reasonOf(cause)}`;
    throw codedError('ERR_RESUME_ARGUMENTS', message, { cause });
  }
}

export function isCallList(value: unknown): value is Call[] {
  return Array.isArray(value) && value.every((call) => Array.isArray(call) && typeof call[0] === 'string');
}

/** The steps in remember-js's stored format: a JSON array of `[name, ...args]`. */
export function formatSteps(steps: Iterable<Step>): string {
  return `[${Array.from(steps, (step) => step.json).join(',')}]`;
}

export function parseSteps(text: string, key: string): Step[] {
  try {
    const calls: unknown = JSON.parse(text);
    if (!isCallList(calls)) throw new TypeError('it is not a list of [name, ...arguments]');
    return calls.map(toStep);
  } catch (cause) {
    const message = `The stored queue ${JSON.stringify(key)} is corrupt and was left as it is: ${reasonOf(cause)}`;
    throw codedError('ERR_RESUME_CORRUPT', message, { cause });
  }
}

/** Unfinished steps in order, in memory. A subclass stores each change before it takes effect. */
export class Queue {
  /** How many steps have finished since work was last added to an empty queue. */
  done = 0;
  readonly #steps = new Set<Step>();
  readonly steps: ReadonlySet<Step> = this.#steps;
  // Kept between calls: a new iterator walks over every deleted entry, which makes draining quadratic.
  #cursor: Iterator<Step, undefined> | undefined;
  #head: Step | undefined;

  first(): Step | undefined {
    if (this.#steps.size === 0) return undefined;
    this.#cursor ??= this.#steps.values();
    while (!this.#head || !this.#steps.has(this.#head)) this.#head = this.#cursor.next().value;
    return this.#head;
  }

  add(steps: readonly Step[]): void {
    if (steps.length === 0) return;
    this.refresh();
    this.store({ op: 'add', steps });
    if (this.#steps.size === 0) this.reset([], 0);
    for (const step of steps) this.#steps.add(step);
  }

  /** Says whether the step was still there. */
  finish(step: Step): boolean {
    this.refresh();
    if (!this.#steps.has(step)) return false;
    this.store({ op: 'done', step });
    this.#steps.delete(step);
    this.done++;
    return true;
  }

  clear(): void {
    this.store({ op: 'clear' });
    this.reset([], 0);
  }

  /** Replaces the steps in memory only. */
  reset(steps: Iterable<Step>, done: number): void {
    this.#steps.clear();
    this.#head = undefined;
    this.#cursor = undefined;
    for (const step of steps) this.#steps.add(step);
    this.done = done;
  }

  /** Takes in what somebody else has stored. */
  refresh(): void {}

  protected store(_change: Change): void {}
}
