// `npm run bench [name…]`: runs each peer beside the built package on the same work, and prints Markdown tables.
import { cpus } from 'node:os';
import { compare, isInstalled, measure } from './harness.js';

const UNITS = { ns: 'ns', nestedNs: 'ns', ms: 'ms', cpuMs: 'ms', workCpuMs: 'ms', kilobytes: 'kB' };

// Each row: what is measured, the figure, our contender and the other.
const COMPARISONS = {
  advance: [
    ['One `advance` on a live bar', 'ns', 'gaugeline', 'progress'],
    ['One `advance` on a live bar', 'ns', 'gaugeline', 'cli-progress'],
  ],
  update: [['One `update` of value and detail', 'ns', 'gaugeline', 'cli-progress']],
  siblings: [['One update among 10,000 siblings', 'ns', 'gaugeline', 'are-we-there-yet']],
  'gauge-line': [
    ['One gauge line, `renderGauge`', 'ns', 'gaugeline', 'gauge'],
    ['One gauge line, `gaugeline/gauge`', 'ns', 'gaugeline/gauge', 'gauge'],
  ],
  'log-line': [
    ['One coloured log line, `createLogger`', 'ns', 'gaugeline', 'npmlog'],
    ['One coloured log line, `gaugeline/npmlog`', 'ns', 'gaugeline/npmlog', 'npmlog'],
    ['A log line with colour codes in its message', 'nestedNs', 'gaugeline', 'npmlog'],
  ],
  style: [
    ['A two-style string', 'ns', 'gaugeline', 'chalk'],
    ['A nested style', 'nestedNs', 'gaugeline', 'chalk'],
  ],
  bars: [
    ['20 bars: bytes written', 'kilobytes', 'gaugeline', 'cli-progress'],
    ['20 bars: bytes written', 'kilobytes', 'gaugeline', 'log-update'],
    ['20 bars: CPU', 'cpuMs', 'gaugeline', 'cli-progress'],
    ['20 bars: CPU', 'cpuMs', 'gaugeline', 'nothing'],
    ['20 bars: CPU without start-up', 'workCpuMs', 'gaugeline', 'cli-progress'],
  ],
  'ink-bars': [
    ['20 bars in Ink, production React: CPU', 'cpuMs', 'gaugeline', 'Ink UI'],
    ['20 bars in Ink, production React: CPU', 'cpuMs', 'gaugeline', 'an idle Ink app'],
  ],
  'ink-bars:development': [['20 bars in Ink, development React: CPU', 'cpuMs', 'gaugeline', 'Ink UI']],
  map: [
    ['`map` over 100,000 trivial items, shown live', 'ms', 'gaugeline', 'p-map'],
    ['`map` over 100,000 trivial items, shown live', 'ms', 'gaugeline', 'listr2, drawing nothing'],
  ],
  import: [
    ['`import`', 'ms', 'gaugeline', 'ora'],
    ['`import`', 'ms', 'gaugeline', 'cli-progress'],
  ],
  pipe: [
    ['`gaugeline pipe` on 2 GB', 'ms', 'gaugeline', 'stdin.pipe(stdout)'],
    ...(isInstalled('pv') ? [['`gaugeline pipe` on 2 GB', 'ms', 'gaugeline', 'pv']] : []),
  ],
  frame: [
    ['A frame of 100,000 trackers', 'ms', '100,000', '1,000'],
    ['A frame of 100,000 trackers in Ink', 'ms', '100,000 in Ink', '1,000 in Ink'],
  ],
  journal: [['10,000 resumable steps', 'ms', '10,000', '1,000']],
};

const MEMORY = [
  ['A waiting tracker', 'waiting', 'bytes', 'B'],
  ['A running tracker', 'running', 'bytes', 'B'],
  ['An ended tracker', 'ended', 'bytes', 'B'],
  ['Growth over ten million updates', 'updates', 'growthKb', 'kB'],
  ['Growth over a million log lines', 'log lines', 'growthKb', 'kB'],
  ['Growth over a million trackers added and removed', 'added and removed', 'growthKb', 'kB'],
];

const names = process.argv.slice(2);
const unknown = names.find((name) => name !== 'memory' && !(name in COMPARISONS));
if (unknown)
  throw new Error(`No benchmark is called "${unknown}". Choose from: ${Object.keys(COMPARISONS).join(', ')}, memory.`);
const isWanted = (name) => names.length === 0 || names.includes(name);
const rounds = Number(process.env.BENCH_ROUNDS ?? 5);
const shown = (figure) => figure.toLocaleString('en', { maximumSignificantDigits: 3 });
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}, medians of ${rounds}\n`);
printRow('Work', 'Ours', 'Against', 'Theirs', 'Ratio');
printRow(...Array(5).fill('---'));
for (const [name, rows] of Object.entries(COMPARISONS).filter(([name]) => isWanted(name))) {
  const [work, NODE_ENV = 'production'] = name.split(':');
  const contenders = new Set(rows.flatMap(([, , ours, other]) => [ours, other]));
  const results = await compare(work, [...contenders], rounds, { NODE_ENV });
  for (const [title, figure, ours, other] of rows) {
    const [own, theirs] = [ours, other].map((contender) => results[contender][figure]);
    printRow(
      title,
      `${shown(own)} ${UNITS[figure]}`,
      other,
      `${shown(theirs)} ${UNITS[figure]}`,
      Number((own / theirs).toPrecision(2)),
    );
  }
}

if (isWanted('memory')) {
  console.log('\n| Heap | Size |\n| --- | --- |');
  for (const [title, contender, figure, unit] of MEMORY)
    printRow(title, `${shown((await measure('memory', contender))[figure])} ${unit}`);
}
