// Finds the loops that another loop runs over and over, so that they do not each leave a summary.
//
// Nothing tells a generator whose body is running, and following async context would slow every promise of the job.
// So a loop counts as an inner one if it lasts no longer than one step of a loop from another place in the code.
import type { TrackerNode } from '../tracker/node.ts';
import { sharedBetweenCopies } from '../tracker/shared.ts';
import { isEnded, type TrackerState } from '../tracker/snapshot.ts';

/** Ours at most once, then the line that has the loop, and its caller. */
const FRAMES = 3;

/** A place in the program that starts loops. */
interface Origin {
  frames: string[];
  open: Set<TrackerNode>;
  /** How the last of its loops ended. */
  lastState: TrackerState | undefined;
  /** Whether one of them was seen to run beside the other loops, not inside one. */
  isIndependent: boolean;
}

/** For each stream, the origins since the time when no loop was open on it. */
const originsByStream = sharedBetweenCopies('loopOrigins.v1', () => new WeakMap<object, Origin[]>());

/**
 * Notes a loop that has just been started through `caller`. The returned function is called as the loop leaves its
 * display, and tells whether it only repeats an inner loop that has left its summary.
 */
export function noteLoop(stream: object, loop: TrackerNode, caller: (...values: never[]) => unknown): () => boolean {
  const origins = originsByStream.get(stream) ?? [];
  originsByStream.set(stream, origins);
  const origin = originOf(origins, framesAbove(caller));
  const outer = origins.flatMap((other) => (other === origin ? [] : [...other.open]));
  const steps = outer.map(({ value }) => value);
  origin.open.add(loop);

  return () => {
    if (!origin.open.delete(loop)) return false;
    if (origins.every(({ open }) => open.size === 0)) originsByStream.delete(stream);
    origin.isIndependent ||= !outer.some(({ state, value }, index) => !isEnded(state) && value === steps[index]);
    const { state } = loop;
    const { lastState } = origin;
    origin.lastState = state;
    if (origin.isIndependent || lastState === undefined) return false;
    // `break` and a throw in the body both cancel. Only a loop that is left early every time is taken to mean `break`.
    return state === 'succeeded' || (state === 'cancelled' && lastState === 'cancelled');
  };
}

function originOf(origins: Origin[], frames: string[]): Origin {
  const known = origins.find((origin) => isSamePlace(origin.frames, frames));
  if (known) return known;
  const origin: Origin = { frames, open: new Set(), lastState: undefined, isIndependent: false };
  origins.push(origin);
  return origin;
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
