import { runContender } from '../contender.js';

const items = Array.from({ length: 100_000 }, (_, index) => index);
const concurrency = 8;
const work = async (item) => item * 2;

async function timeOf(run) {
  const start = performance.now();
  await run();
  return { ms: performance.now() - start };
}

await runContender({
  async gaugeline() {
    const { map } = await import('gaugeline');
    return timeOf(() => map(items, 'job', work, { concurrency }));
  },
  async 'p-map'() {
    const pMap = (await import('p-map')).default;
    return timeOf(() => pMap(items, work, { concurrency }));
  },
  // Its own renderer takes over ten seconds for 300 such items.
  async 'listr2, drawing nothing'() {
    const { Listr } = await import('listr2');
    const tasks = () => items.map((item) => ({ title: String(item), task: () => work(item) }));
    return timeOf(() => new Listr(tasks(), { concurrent: concurrency, renderer: 'silent' }).run());
  },
});
