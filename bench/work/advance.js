import { runContender, timePerCall } from '../contender.js';

const total = 1e9;

await runContender({
  async gaugeline() {
    const bar = (await import('gaugeline')).progress('job', { total });
    return timePerCall(() => bar.advance(), 100_000);
  },
  async progress() {
    const bar = new (await import('progress')).default('job :bar :percent :rate :etas', { total, width: 22 });
    return timePerCall(() => bar.tick(), 100_000);
  },
  async 'cli-progress'() {
    const bar = new (await import('cli-progress')).SingleBar({});
    bar.start(total, 0);
    const figures = timePerCall(() => bar.increment());
    bar.stop();
    return figures;
  },
});
