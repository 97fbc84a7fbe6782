import { BARS, runContender, STEPS, updateInTurn } from '../contender.js';

const names = Array.from({ length: BARS }, (_, index) => `task ${index}`);

await runContender({
  async gaugeline() {
    const { progress } = await import('gaugeline');
    const bars = names.map((name) => progress(name, { total: STEPS }));
    await updateInTurn((index) => bars[index].advance());
    for (const bar of bars) bar.succeed();
  },
  async 'cli-progress'() {
    const multi = new (await import('cli-progress')).MultiBar({});
    const bars = names.map(() => multi.create(STEPS, 0));
    await updateInTurn((index) => bars[index].increment());
    multi.stop();
  },
  nothing: () => updateInTurn(() => {}),
});
