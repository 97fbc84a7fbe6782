// Times the built style chain against chalk. Usage: npm run build && node scripts/time-styles.js
import { Chalk } from 'chalk';
import { createStyle } from 'gaugeline/style';

const CALLS = 200_000;
const ROUNDS = 15;
const TEXTS = ['text', 'some/path/to/file.ts', 'another text here', 'x'.repeat(80)];
const CASES = ['s.red.bold(text)', "s.red('a' + s.blue.bold(text) + 'c')", "s.hex('#ff8800')(text)"];

console.log('| Call | gaugeline | chalk 5 |\n|---|---|---|');
for (const call of CASES) {
  // Each library gets a loop of its own, so that neither is compiled for the other's objects.
  const runners = [createStyle({ level: 3 }), new Chalk({ level: 3 })].map((library, index) => {
    const body = `let n = ${index}; for (let i = 0; i < ${CALLS}; i++) { const text = texts[i & 3]; n += ${call}.length; } return n;`;
    return { library, loop: new Function('s', 'texts', body), best: Infinity };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const runner of runners) {
      const start = performance.now();
      runner.loop(runner.library, TEXTS);
      runner.best = Math.min(runner.best, ((performance.now() - start) * 1e6) / CALLS);
    }
  }
  console.log(`| \`${call}\` | ${runners.map(({ best }) => best.toFixed(0)).join(' | ')} |`);
}
