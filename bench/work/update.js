import { runContender, timePerCall } from '../contender.js';

const total = 1e9;
const files = Array.from({ length: 100 }, (_, index) => `file ${index}`);

await runContender({
  async gaugeline() {
    const bar = (await import('gaugeline')).progress('job', { total });
    return timePerCall((value) => bar.update({ value, detail: files[value % files.length] }));
  },
  async 'cli-progress'() {
    const bar = new (await import('cli-progress')).SingleBar({ format: '{bar} {percentage}% {detail}' });
    bar.start(total, 0);
    const figures = timePerCall((value) => bar.update(value, { detail: files[value % files.length] }));
    bar.stop();
    return figures;
  },
});
