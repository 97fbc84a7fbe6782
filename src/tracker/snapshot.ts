import type { Unit } from '../text/format.ts';
import type { Shown } from './shown-figures.ts';

export const END_STATES = ['succeeded', 'warned', 'failed', 'skipped', 'cancelled'] as const;

export type EndState = (typeof END_STATES)[number];
export type TrackerState = 'pending' | 'running' | 'paused' | EndState;

export function isEnded(state: TrackerState): state is EndState {
  return state !== 'running' && state !== 'pending' && state !== 'paused';
}

/** Whether it counts as all of its work. */
export function isDone(state: TrackerState): boolean {
  return state === 'succeeded' || state === 'warned' || state === 'skipped';
}

/** The user's own values, by name. */
export type Fields = Readonly<Record<string, string | number | boolean>>;

/** The parts of a group's bar, each from 0 to 1. What is left is still to do. */
export interface Segments {
  /** Succeeded children, and the progress of unfinished ones. */
  done: number;
  failed: number;
  /** Skipped and cancelled children. */
  skipped: number;
}

/** One tracker at one moment, without its children. What is unknown is absent. */
export interface TrackerView extends Shown {
  name: string;
  state: TrackerState;
  /** The work done. For a group, the weight done. */
  value: number;
  total?: number;
  /** 0 to 1. */
  fraction?: number;
  unit?: Unit;
  weight?: number;
  detail?: string;
  fields?: Fields;
  /** What the tracker was ended with. */
  message?: string;
  /** Per second. */
  rate?: number;
  /** Time spent running; pauses are left out. */
  elapsedMs: number;
  etaMs?: number;
  /** Only on groups. */
  segments?: Segments;
  /** Only on a tracker with children whose `value` is its own, and not their sum. */
  hasOwnValue?: true;
  /** The last lines written to `output()`. */
  output?: string[];
}

/** A tracker and everything under it at one moment, as plain JSON. */
export interface TrackerSnapshot extends TrackerView {
  children: TrackerSnapshot[];
}
