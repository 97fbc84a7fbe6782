import { Writable } from 'node:stream';
import { createLogger, progress } from 'gaugeline';
import { heapBytes, runContender } from '../contender.js';

const TRACKERS = 100_000;

function bytesEach(prepare) {
  const root = progress('job');
  const before = heapBytes();
  const tasks = Array.from({ length: TRACKERS }, (_, index) => root.add(`task ${index}`, { total: 1000.5 + index }));
  for (const task of tasks) prepare(task);
  return { bytes: (heapBytes() - before) / tasks.length, fraction: root.fraction };
}

/** What the heap gains from the first tenth of the steps to the last. */
async function growth(count, step) {
  let before = 0;
  for (let index = 0; index < count; index++) {
    if (index === count / 10) before = heapBytes();
    step(index);
    if (index % 1000 === 999) await new Promise(setImmediate);
  }
  return { growthKb: (heapBytes() - before) / 1000 };
}

await runContender({
  waiting: () => bytesEach(() => {}),
  running: () => bytesEach((task) => task.advance(0.5)),
  ended: () => bytesEach((task) => task.succeed()),
  updates() {
    const task = progress('job').add('task', { total: 1e7 });
    return growth(1e7, (value) => task.update({ value, detail: `日本 ${value}` }));
  },
  'log lines'() {
    const stream = Object.assign(new Writable({ write: (_chunk, _encoding, done) => done() }), {
      isTTY: true,
      columns: 80,
    });
    const log = createLogger({ stream });
    return growth(1e6, (index) => log.info('line %d', index));
  },
  'added and removed'() {
    const root = progress('job');
    const recent = [];
    return growth(1e6, (index) => {
      recent[index % 50]?.remove();
      recent[index % 50] = root.add(`task ${index}`, { total: 2 });
      recent[index % 50].advance();
    });
  },
});
