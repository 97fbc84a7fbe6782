// Finds the loops that another loop runs over and over, so that they do not each leave a summary.
//
// Nothing tells a generator whose body is running, and following async context would slow every promise of the job.
// So a loop counts as an inner one if it lasts no longer than one step of a loop from another place in the code.

import { formatCount } from '../text/format.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import { RELEASE } from '../tracker/release.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { isEnded, type TrackerState } from '../tracker/snapshot.ts';

/** Ours at most once, then the line that has the loop, and its caller. */
const FRAMES = 3;
/** How many later rounds that were left early have a summary, and how many of the others are named. */
const MOST_TOLD = 3;

/** Leaves the summary of a cancelled tracker. */
type Tell = (name: string, message: string) => void;

/** A place in the program that starts loops. */
class Origin {
  readonly frames: string[];
  readonly open = new Set<ReadonlyNode>();
  /** Whether one of its loops was seen to run beside the other loops, not inside one. */
  isIndependent = false;
  /** How the last of them ended. */
  lastState: TrackerState | undefined;
  /** Its later rounds that were left early: how many had a summary, and those that had none. */
  told = 0;
  untold: { count: number; names: Set<string>; tell: Tell } | undefined;

  constructor(frames: string[]) {
    this.frames = frames;
  }
}

/** For each stream, the origins since the time when no loop was open on it. */
const originsByStream = sharedBetweenCopies(`loopOrigins@${RELEASE}`, () => new WeakMap<object, Origin[]>());

/**
 * Notes a loop that has just been started through `caller`. The returned function is called as the loop leaves its
 * display, and tells whether it only repeats an inner loop that has left its summary. As the last loop leaves, `tell`
 * gets the count of the rounds that were left early and had no summary.
 */
export function noteLoop(
  stream: object,
  loop: ReadonlyNode,
  caller: (...values: never[]) => unknown,
  tell: Tell,
): () => boolean {
  const origins = originsByStream.get(stream) ?? [];
  originsByStream.set(stream, origins);
  const frames = framesAbove(caller);
  const origin = origins.find((known) => isSamePlace(known.frames, frames)) ?? new Origin(frames);
  if (!origins.includes(origin)) origins.push(origin);
  // A `map` is no outer loop: its items run side by side, so its steps say nothing of what runs inside it.
  const outer = origins
    .flatMap((other) => (other === origin ? [] : [...other.open]))
    .filter(({ sumsChildren }) => !sumsChildren);
  const steps = outer.map(({ value }) => value);
  origin.open.add(loop);

  return () => {
    if (!origin.open.delete(loop)) return false;
    origin.isIndependent ||= !outer.some(({ state, value }, index) => !isEnded(state) && value === steps[index]);
    const isRepeat = judgeRound(origin, loop, tell);
    if (origins.every(({ open }) => open.size === 0)) {
      originsByStream.delete(stream);
      origins.forEach(tellUntold);
    }
    return isRepeat;
  };
}

function judgeRound(origin: Origin, { name, state, childCount }: ReadonlyNode, tell: Tell): boolean {
  const { lastState } = origin;
  origin.lastState = state;
  if (origin.isIndependent || lastState === undefined) return false;
  // The items that a finished `map` still has are those with something to say.
  if (state !== 'cancelled') return state === 'succeeded' && childCount === 0;
  // `break` and a throw in the body both cancel. So the rare ones are shown, and the rest are counted.
  if (lastState !== 'cancelled' && origin.told++ < MOST_TOLD) return false;
  origin.untold ??= { count: 0, names: new Set(), tell };
  origin.untold.count++;
  if (origin.untold.names.size <= MOST_TOLD) origin.untold.names.add(name);
  return true;
}

function tellUntold({ untold }: Origin): void {
  if (!untold) return;
  const names = [...untold.names].fill('...', MOST_TOLD).join(', ');
  untold.tell(names, `${formatCount(untold.count)} more ${untold.count === 1 ? 'round' : 'rounds'} left early`);
}

function framesAbove(caller: (...values: never[]) => unknown): string[] {
  const trace: { stack?: unknown } = {};
  Error.captureStackTrace(trace, caller);
  const lines = String(trace.stack).split('\n').slice(1);
  return lines.filter((line) => !/[ (]node:/.test(line)).slice(0, FRAMES);
}

/** After a function's first `await`, its callers are gone from the stack, or stand there as `async`. */
function isSamePlace(first: string[], second: string[]): boolean {
  const differsAt = first.findIndex((frame, index) => frame !== second[index]);
  const [one, other] = [first[differsAt], second[differsAt]];
  return one === undefined || other === undefined || one.includes('at async ') !== other.includes('at async ');
}
