// An installer: a prompt, parallel downloads with a retry, and a child process.
//   npx tsx examples/create-app.ts [folder]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { progress, type Tracker } from 'gaugeline';

const CHUNK = Buffer.alloc(50_000);
/** The packages, with their sizes in chunks. */
const PACKAGES: Record<string, number> = { typescript: 40, react: 12, ink: 20, vite: 24, 'left-pad': 6, chalk: 8 };

const BUILD = `for (const file of require('node:fs').readdirSync('packages')) {
  console.log('linking ' + file);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
}`;

/** Plays a slow registry, which drops its first download of `ink` half way. */
async function startRegistry(): Promise<{ url: string; close(): void }> {
  const unlucky = new Set(['ink']);
  const server = createServer(async (request, response) => {
    const name = request.url?.slice(1) ?? '';
    const chunks = PACKAGES[name] ?? 0;
    response.writeHead(chunks ? 200 : 404, { 'content-length': chunks * CHUNK.length });
    for (let sent = 0; sent < chunks && !response.destroyed; sent++) {
      if (sent === chunks / 2 && unlucky.delete(name)) response.destroy();
      else response.write(CHUNK);
      await sleep(30);
    }
    response.end();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}

async function askName(): Promise<string> {
  const prompt = createInterface({ input: process.stdin, output: process.stdout });
  prompt.on('SIGINT', () => process.exit(130));
  const answer = await prompt.question('Name of your app (my-app): ');
  prompt.close();
  return answer.trim() || 'my-app';
}

async function download(url: string, file: string, task: Tracker): Promise<void> {
  const response = await fetch(url, { signal: task.signal });
  if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);
  task.update({ total: response.headers.get('content-length'), unit: 'bytes' });
  await pipeline(response.body.pipeThrough(task.webStream()), createWriteStream(file));
}

const parent = process.argv[2] ?? (await mkdtemp(join(tmpdir(), 'create-app-')));
const registry = await startRegistry();

try {
  await progress('Create app', { total: 2 }).run(async (job) => {
    const name = await askName();
    const folder = join(parent, name);
    job.update({ name: `Create ${name}` });
    await mkdir(join(folder, 'packages'), { recursive: true });

    await job.map(
      Object.keys(PACKAGES),
      'Download',
      (item, task) => download(`${registry.url}/${item}`, join(folder, 'packages', `${item}.tgz`), task),
      { unit: 'packages', concurrency: 3, retries: 1, retryDelayMs: 1000 },
    );
    await job.run('Build', (step) =>
      step.follow(spawn(process.execPath, ['--eval', BUILD], { cwd: folder, signal: step.signal }), { lines: 3 }),
    );
    job.succeed(folder);
  });
} catch {
  // The summary has said why.
  process.exitCode = 1;
} finally {
  registry.close();
}
