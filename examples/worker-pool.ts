// Hashes every file under a folder in a pool of workers, with one tree on one screen:
// `npx tsx examples/worker-pool.ts [FOLDER] > sums.txt`
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { progress } from 'gaugeline';
import { isRelayMessage, receive } from 'gaugeline/relay';

const folder = process.argv[2] ?? 'node_modules/typescript';
const files = readdirSync(folder, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name))
  .map((path) => ({ path, size: statSync(path).size }));

// Each file weighs its size, so with this total the bar is true before the workers have reported every file.
const all = progress(`Hash ${folder}`, { total: files.reduce((sum, file) => sum + file.size, 0), unit: 'bytes' });
const waiting = files.values();
let hashed = 0;

async function startWorker(): Promise<void> {
  const worker = new Worker(new URL('worker-pool-thread.js', import.meta.url));
  const giveWork = () => worker.postMessage(waiting.next().value ?? null);
  worker.on('message', (result: { path: string; sha256?: string }) => {
    if (isRelayMessage(result)) return;
    if (result.sha256) {
      console.log(`${result.sha256}  ${result.path}`);
      hashed++;
    }
    giveWork();
  });
  // The file that it was working on shows the reason, and the other workers carry on.
  worker.on('error', () => {});
  giveWork();
  // Each file is a tracker of its own, so the work is over when the worker is.
  await receive(worker, all).closed;
}

await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, startWorker));
if (hashed === files.length) all.succeed(`${hashed} files`);
else {
  all.fail(`${files.length - hashed} of ${files.length} files could not be read`);
  process.exitCode = 1;
}
