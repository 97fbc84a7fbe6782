import { runContender } from '../contender.js';

const timeImport = (name) => async () => {
  const start = performance.now();
  await import(name);
  return { ms: performance.now() - start };
};

await runContender(Object.fromEntries(['gaugeline', 'ora', 'cli-progress'].map((name) => [name, timeImport(name)])));
