import timers from 'node:timers';
import promises from 'node:timers/promises';

// Copied as the kit loads: node:test and Sinon also replace the members of these modules.
export const realTimers: typeof timers = { ...timers };
export const sleep: typeof promises.setTimeout = promises.setTimeout;
export const nextTurn: typeof promises.setImmediate = promises.setImmediate;
