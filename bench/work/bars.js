import { BARS, cpuOf, runContender, STEPS, updateInTurn } from '../contender.js';

const names = Array.from({ length: BARS }, (_, index) => `task ${index}`);

await runContender({
  async gaugeline() {
    const { progress } = await import('gaugeline');
    return cpuOf(async () => {
      const bars = names.map((name) => progress(name, { total: STEPS }));
      await updateInTurn((index) => bars[index].advance());
      for (const bar of bars) bar.succeed();
    });
  },
  async 'cli-progress'() {
    const { MultiBar } = await import('cli-progress');
    return cpuOf(async () => {
      const multi = new MultiBar({});
      const bars = names.map(() => multi.create(STEPS, 0));
      await updateInTurn((index) => bars[index].increment());
      multi.stop();
    });
  },
  // It has no bars of its own, so it is given gaugeline's rows on each update, and writes those that changed.
  async 'log-update'() {
    const [{ default: logUpdate }, { Tracker }, { renderTrackers }] = await Promise.all([
      import('log-update'),
      import('gaugeline'),
      import('gaugeline/plumbing'),
    ]);
    const root = new Tracker();
    const bars = names.map((name) => root.add(name, { total: STEPS }));
    await updateInTurn((index) => {
      bars[index].advance();
      logUpdate(renderTrackers(root.snapshot(), { width: process.stdout.columns, colorLevel: 3 }));
    });
    logUpdate.done();
  },
  nothing: () => updateInTurn(() => {}),
});
