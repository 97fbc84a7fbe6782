export { Tracker } from './tracker.ts';
export { TrackerGroup } from './tracker-group.ts';
export { TrackerStream } from './tracker-stream.ts';
