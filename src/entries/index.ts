export type { Clock } from '../model/clock.ts';
export type { TrackerSnapshot, TrackerState, TrackerView } from '../model/snapshot.ts';
export { type TaskOptions, Tracker, type TrackerOptions, type TrackerUpdate } from '../model/tracker.ts';
