// Times one coloured log line against npmlog, then watches the heap over a million lines.
// Usage: npm run build && node --expose-gc scripts/time-logs.js
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createLogger } from 'gaugeline';
import npmlog from 'npmlog';

const LINES = 20_000;
const ROUNDS = 12;
const LEVELS = ['info', 'http', 'warn'];
const PREFIXES = ['fetch', 'link', 'resolve', 'peer'];
const LONG = 'the quick brown fox jumps over the lazy dog, '.repeat(4);

const sink = (extra) => Object.assign(new Writable({ write: (_chunk, _encoding, done) => done() }), extra);
const terminal = () => sink({ isTTY: true, columns: 100, rows: 30 });
const CASES = {
  'A string': [sink, (write) => write(0, 0, 'GET 200 /react/-/react-19.0.0.tgz')],
  'A format': [sink, (write, i) => write(0, 0, 'GET %d %s', i, '/react/-/react-19.0.0.tgz')],
  'Changing level and prefix': [sink, (write, i) => write(i % 3, i % 4, 'GET %d %s', i, '/react')],
  'To a terminal': [terminal, (write, i) => write(0, 0, 'GET %d %s', i, '/react/-/react-19.0.0.tgz')],
  'With a colour inside': [terminal, (write, i) => write(0, 0, 'GET %d \x1b[1m%s\x1b[22m', i, '/react')],
  'Wrapped (npmlog does not)': [terminal, (write, i) => write(0, 0, '%d %s', i, LONG)],
};

npmlog.enableColor();
console.log('| Line | gaugeline (ns) | npmlog 7 (ns) | Ratio |\n|---|---|---|---|');
for (const [name, [streamOf, line]] of Object.entries(CASES)) {
  npmlog.stream = streamOf();
  const log = createLogger({ stream: streamOf(), mode: 'live', colorLevel: 1 });
  const children = PREFIXES.map((prefix) => log.child(prefix));
  const writers = [
    (level, prefix, ...args) => children[prefix][LEVELS[level]](...args),
    (level, prefix, ...args) => npmlog[LEVELS[level]](PREFIXES[prefix], ...args),
  ];
  const best = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, write] of writers.entries()) {
      const start = performance.now();
      for (let i = 0; i < LINES; i++) line(write, i);
      await setImmediate();
      best[index] = Math.min(best[index], ((performance.now() - start) * 1e6) / LINES);
    }
  }
  console.log(`| ${name} | ${best[0].toFixed(0)} | ${best[1].toFixed(0)} | ${(best[0] / best[1]).toFixed(2)} |`);
}

const log = createLogger({ stream: terminal(), mode: 'live', colorLevel: 1 });
const megabytes = [];
for (let i = 1; i <= 1_000_000; i++) {
  (i % 10 === 0 ? log.child(`job-${i}`) : log).info('line %d', i);
  if (i % 200_000 !== 0) continue;
  globalThis.gc();
  megabytes.push((process.memoryUsage().heapUsed / 1e6).toFixed(1));
}
console.log(`\nHeap after each 200,000 lines of one synchronous loop (MB): ${megabytes.join(', ')}`);
