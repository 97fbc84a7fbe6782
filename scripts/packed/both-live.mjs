// Shows a row through `import` and one through `require`, until a key is pressed.
import { createRequire } from 'node:module';
import { progress } from 'gaugeline';

const require = createRequire(import.meta.url);
const jobs = [progress('Imported'), require('gaugeline').progress('Required')];
await new Promise((resolve) => setTimeout(resolve, 300));
console.log('one');
require('gaugeline/npmlog').info('two');
process.stdin.setRawMode(true).once('data', () => {
  process.stdin.pause();
  for (const job of jobs) job.succeed();
});
