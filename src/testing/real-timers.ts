// Not imported, since a test may mock these modules. Copied as the kit loads, since node:test and Sinon replace their members.
const timers: typeof import('node:timers') = process.getBuiltinModule('node:timers');
const promises: typeof import('node:timers/promises') = process.getBuiltinModule('node:timers/promises');

export const realTimers: typeof timers = { ...timers };
export const sleep: typeof promises.setTimeout = promises.setTimeout;
export const nextTurn: typeof promises.setImmediate = promises.setImmediate;
