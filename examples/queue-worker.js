// One of the workers that queue-fleet.js starts. It could as well run on another machine.
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import { reportTo } from 'gaugeline/bullmq';
import { optionsFor } from './local-server.js';

async function convert({ frames, isCorrupt }, task) {
  task.update({ total: 2 });
  const encode = async (step) => {
    for (let frame = 1; frame <= frames; frame++) {
      await sleep(20);
      if (isCorrupt && frame === 25) throw new Error(`frame ${frame} is corrupt`);
      step.advance();
    }
  };
  await task.run('Encode', encode, { total: frames, unit: 'frames' });
  await task.run('Upload', () => sleep(400));
}

new Worker('media', (job) => reportTo(job, (task) => convert(job.data, task)), optionsFor(JSON.parse(process.argv[2])));
process.on('disconnect', () => process.exit());
if (!process.connected) process.exit();
