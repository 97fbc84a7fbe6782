// One worker of worker-pool.ts. It never yields while it hashes a file, and its progress still gets out.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { Tracker } from 'gaugeline';
import { send } from 'gaugeline/relay';

const chunk = Buffer.alloc(256 * 1024);

function hash(path, task) {
  const sha256 = createHash('sha256');
  const fd = openSync(path);
  try {
    for (let length = readSync(fd, chunk); length > 0; length = readSync(fd, chunk)) {
      sha256.update(chunk.subarray(0, length));
      task.advance(length);
    }
  } finally {
    closeSync(fd);
  }
  return sha256.digest('hex');
}

parentPort.on('message', (file) => {
  if (file === null) return parentPort.close();
  const { path, size } = file;
  const task = new Tracker(basename(path), { total: size, weight: size, unit: 'bytes' });
  send(task, parentPort);
  try {
    parentPort.postMessage({ path, sha256: task.run(() => hash(path, task)) });
  } catch {
    parentPort.postMessage({ path });
  }
});
