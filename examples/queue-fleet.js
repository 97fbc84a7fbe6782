// Starts a server and three worker processes, and watches their queue until it has drained:
// `node examples/queue-fleet.js [JOBS]`
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Queue } from 'bullmq';
import { progress } from 'gaugeline';
import { watchQueue } from 'gaugeline/bullmq';
import { optionsFor, startServer } from './local-server.js';

const server = await startServer();
const queue = new Queue('media', optionsFor(server.connection));
await queue.addBulk(
  Array.from({ length: Number(process.argv[2] ?? 24) }, (_, index) => ({
    name: `clip-${index + 1}.mov`,
    data: { frames: 30 + ((index * 17) % 40), isCorrupt: index === 1 },
    opts: { attempts: 2 },
  })),
);

const nightly = progress('Nightly');
const watch = await watchQueue(queue, nightly);
const workers = Array.from({ length: 3 }, () =>
  fork(new URL('queue-worker.js', import.meta.url), [JSON.stringify(server.connection)]),
);
const { completed, failed } = await watch.done;
if (failed > 0) nightly.warn(`${completed} of ${completed + failed} clips`);
else nightly.succeed(`${completed} clips`);

for (const worker of workers) worker.disconnect();
await Promise.all([queue.close(), ...workers.map((worker) => once(worker, 'exit'))]);
await server.remove();
