import { TrackerGroup } from '../are-we-there-yet/tracker-group.ts';
import type { LevelMethod, LogMethods, NpmLogger, TrackerMakers } from './types.ts';

const MAKERS: readonly string[] = ['newItem', 'newStream', 'newGroup'];

/** `newItem`, `newStream` and `newGroup` for a group, whose trackers can log as well. */
export function trackerMakers(log: NpmLogger, group: () => TrackerGroup): TrackerMakers {
  const { newItem, newStream, newGroup } = TrackerGroup.prototype;
  return {
    newItem: (name, todo, weight) => withLogMethods(log, newItem.call(group(), name, todo, weight)),
    newStream: (name, todo, weight) => withLogMethods(log, newStream.call(group(), name, todo, weight)),
    newGroup(name, weight) {
      const made = newGroup.call(group(), name, weight);
      return Object.assign(
        withLogMethods(log, made),
        trackerMakers(log, () => made),
      );
    },
  };
}

/** One forwarder for each of the logger's methods serves all trackers. */
const forwarders = new WeakMap<LevelMethod, LevelMethod>();

function withLogMethods<Unit extends object>(log: NpmLogger, tracker: Unit): Unit & LogMethods {
  for (const name of Object.keys(log)) {
    const method = log[name];
    if (typeof method !== 'function' || name.startsWith('_') || name in tracker || MAKERS.includes(name)) continue;
    if (!forwarders.has(method)) forwarders.set(method, method.bind(log));
    (tracker as Record<string, unknown>)[name] = forwarders.get(method);
  }
  return tracker as Unit & LogMethods;
}
