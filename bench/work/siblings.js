import { runContender, timePerCall } from '../contender.js';

const SIBLINGS = 10_000;
const makeAll = (make) => Array.from({ length: SIBLINGS }, (_, index) => make(`task ${index}`));

await runContender({
  async gaugeline() {
    const group = (await import('gaugeline')).progress('job');
    const tasks = makeAll((name) => group.add(name, { total: 1e9 }));
    return timePerCall((index) => tasks[index % SIBLINGS].advance(), SIBLINGS);
  },
  async 'are-we-there-yet'() {
    const group = new (await import('are-we-there-yet')).TrackerGroup('job');
    const tasks = makeAll((name) => group.newItem(name, 1e9));
    return timePerCall((index) => tasks[index % SIBLINGS].completeWork(1), 100);
  },
});
