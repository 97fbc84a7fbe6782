// Logs under a bar that is on the screen. With an argument, it then waits for Ctrl+C.
import process from 'node:process';
import { createDisplay, progress } from 'gaugeline';

const how = process.argv[2];
const display = how === 'hide-cursor' ? createDisplay({ hideCursor: true }) : { progress };
const job = display.progress('日本語', { total: 2 });
await new Promise((resolve) => setTimeout(resolve, 300));
console.log('one');
console.log('two');
console.info('three');
console.log('four %d', 4);
console.log('five');
job.advance();
if (how) setInterval(() => {}, 1000);
else job.succeed();
