// `npm run bench [name…]`: runs each peer beside the built package on the same work, and prints Markdown tables.
import { cpus } from 'node:os';
import { compare, isInstalled, measure } from './harness.js';

const UNITS = { ns: 'ns', nestedNs: 'ns', ms: 'ms', cpuMs: 'ms', kilobytes: 'kB' };

// Each row: what is measured, the figure, our contender, the other, and the most that the ratio may be.
const COMPARISONS = {
  advance: [
    ['One `advance` on a live bar', 'ns', 'gaugeline', 'progress', 0.2],
    ['One `advance` on a live bar', 'ns', 'gaugeline', 'cli-progress'],
  ],
  siblings: [['One update among 10,000 siblings', 'ns', 'gaugeline', 'are-we-there-yet', 0.001]],
  'gauge-line': [
    ['One gauge line, `renderGauge`', 'ns', 'gaugeline', 'gauge', 0.02],
    ['One gauge line, `gaugeline/gauge`', 'ns', 'gaugeline/gauge', 'gauge', 0.02],
  ],
  'log-line': [
    ['One coloured log line, `createLogger`', 'ns', 'gaugeline', 'npmlog', 0.4],
    ['One coloured log line, `gaugeline/npmlog`', 'ns', 'gaugeline/npmlog', 'npmlog', 0.4],
    ['A log line with colour codes in its message', 'nestedNs', 'gaugeline', 'npmlog'],
  ],
  style: [
    ['A two-style string', 'ns', 'gaugeline', 'chalk', 1],
    ['A nested style', 'nestedNs', 'gaugeline', 'chalk', 1],
  ],
  bars: [
    ['20 bars: bytes written', 'kilobytes', 'gaugeline', 'cli-progress', 3],
    ['20 bars: bytes written', 'kilobytes', 'gaugeline', 'log-update', 1],
    ['20 bars: CPU', 'cpuMs', 'gaugeline', 'cli-progress', 1.2],
    ['20 bars: CPU', 'cpuMs', 'gaugeline', 'nothing'],
  ],
  'ink-bars': [
    ['20 bars in Ink, production React: CPU', 'cpuMs', 'gaugeline', 'Ink UI', 0.4],
    ['20 bars in Ink, production React: CPU', 'cpuMs', 'gaugeline', 'an idle Ink app'],
  ],
  'ink-bars:development': [['20 bars in Ink, development React: CPU', 'cpuMs', 'gaugeline', 'Ink UI', 0.4]],
  map: [
    ['`map` over 100,000 trivial items, shown live', 'ms', 'gaugeline', 'p-map', 1.5],
    ['`map` over 100,000 trivial items, shown live', 'ms', 'gaugeline', 'listr2, drawing nothing', 1],
  ],
  import: [
    ['`import`', 'ms', 'gaugeline', 'ora', 0.5],
    ['`import`', 'ms', 'gaugeline', 'cli-progress'],
  ],
  pipe: [
    ['`gaugeline pipe` on 2 GB', 'ms', 'gaugeline', 'stdin.pipe(stdout)', 1.1],
    ...(isInstalled('pv') ? [['`gaugeline pipe` on 2 GB', 'ms', 'gaugeline', 'pv']] : []),
  ],
  frame: [
    ['A frame of 100,000 trackers', 'ms', '100,000', '1,000', 2],
    ['A frame of 100,000 trackers in Ink', 'ms', '100,000 in Ink', '1,000 in Ink', 2],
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
printRow('Work', 'Ours', 'Against', 'Theirs', 'Ratio', 'Goal');
printRow(...Array(6).fill('---'));
for (const [name, rows] of Object.entries(COMPARISONS).filter(([name]) => isWanted(name))) {
  const [work, NODE_ENV = 'production'] = name.split(':');
  const contenders = new Set(rows.flatMap(([, , ours, other]) => [ours, other]));
  const results = await compare(work, [...contenders], rounds, { NODE_ENV });
  for (const [title, figure, ours, other, goal] of rows) {
    const [own, theirs] = [ours, other].map((contender) => results[contender][figure]);
    const verdict = goal === undefined ? '' : `${goal}, ${own / theirs <= goal ? 'met' : '**missed**'}`;
    printRow(
      title,
      `${shown(own)} ${UNITS[figure]}`,
      other,
      `${shown(theirs)} ${UNITS[figure]}`,
      Number((own / theirs).toPrecision(2)),
      verdict,
    );
  }
}

if (isWanted('memory')) {
  console.log('\n| Heap | Size |\n| --- | --- |');
  for (const [title, contender, figure, unit] of MEMORY)
    printRow(title, `${shown((await measure('memory', contender))[figure])} ${unit}`);
}
