// The job behind `npm start`: walks a folder, then hashes and gzips its files. It only reports to trackers and a
// logger, so the same code serves with Ink (ink-hash-folder.tsx) and without (hash-folder.ts).
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, mkdtempSync, opendirSync, rmSync } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { constants, tmpdir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Logger, Tracker } from 'gaugeline';
import { formatBytes, formatCount } from 'gaugeline/plumbing';

interface File {
  /** From the folder. */
  path: string;
  size: number;
}

export interface Summary {
  files: number;
  bytes: number;
  gzipped: number;
  sha256: string;
}

const WORKERS = 4;
/** A batch this large gets a log line when it is done. */
const NOTABLE_BYTES = 10_000_000;

/** The folder named on the command line. If it cannot be read, says so and exits. */
export function chosenFolder(): string {
  const [given] = process.argv.slice(2);
  // `npm start` runs in the package's folder, and tells in INIT_CWD where the user is.
  const folder = given === undefined ? resolve('node_modules') : resolve(process.env.INIT_CWD ?? '.', given);
  try {
    opendirSync(folder).closeSync();
    return folder;
  } catch (error) {
    console.error(`Cannot read ${folder}: ${reasonFor(error)}`);
    process.exit(1);
  }
}

export const titleFor = (folder: string): string => `Hash ${basename(folder) || folder}`;

/** Ends `job` however it goes. Resolves to nothing if it failed. */
export async function hashFolder(folder: string, job: Tracker, log: Logger): Promise<Summary | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), 'gaugeline-hash-'));
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      job.cancel('interrupted');
      process.exit(128 + constants.signals[signal]);
    });
  }

  const scan = job.add('Scan', { unit: 'files' });
  const pack = job.add('Hash and gzip', { unit: 'bytes', weight: 18 });
  const combine = job.add('Combine', { unit: 'hashes' });
  try {
    const batches = await scan.run(() => walk(folder, scan, log.child('scan')));
    const hashes = new Map<string, string>();
    const summary = await pack.run(() => packAll(folder, batches, scratch, hashes, pack, log.child('gzip')));

    const whole = createHash('sha256');
    for (const path of combine.track([...hashes.keys()].sort())) whole.update(`${hashes.get(path)}  ${path}\n`);
    const unread = [...batches.values()].flat().length - hashes.size;
    const outcome = `${formatBytes(summary.bytes)} gzipped to ${formatBytes(summary.gzipped)}`;
    if (unread > 0) job.warn(`${formatCount(unread)} unreadable, ${outcome}`);
    else job.succeed(outcome);
    return { ...summary, files: hashes.size, sha256: whole.digest('hex') };
  } catch (error) {
    job.fail(error);
    process.exitCode = 1;
    return undefined;
  }
}

/** The files under each entry of the folder. Links are not followed, so a loop of them does no harm. */
async function walk(folder: string, scan: Tracker, log: Logger): Promise<Map<string, File[]>> {
  const batches = new Map<string, File[]>();
  let others = 0;
  const visit = async (path: string): Promise<void> => {
    try {
      const stats = await lstat(join(folder, path));
      if (stats.isDirectory()) await visitInside(path);
      else if (stats.isFile()) {
        const batch = path.split(sep, path.startsWith('@') ? 2 : 1).join('/');
        if (!batches.has(batch)) batches.set(batch, []);
        batches.get(batch)?.push({ path, size: stats.size });
        scan.advance();
      } else others++;
    } catch (error) {
      log.warn('%s: %s', path, reasonFor(error));
    }
  };
  const visitInside = async (path: string): Promise<void> => {
    const names = await readdir(join(folder, path));
    await Promise.all(names.map((name) => visit(join(path, name))));
  };

  await visitInside('');
  for (const files of batches.values()) files.sort((a, b) => (a.path < b.path ? -1 : 1));
  log.info('%s, %s', counted(scan.value, 'file'), formatBytes(bytesOf([...batches.values()].flat())));
  if (others > 0) log.info('left out %s', counted(others, 'link or special file', 'links and special files'));
  scan.succeed(counted(scan.value, 'file'));
  return batches;
}

async function packAll(
  folder: string,
  batches: Map<string, File[]>,
  scratch: string,
  hashes: Map<string, string>,
  pack: Tracker,
  log: Logger,
): Promise<{ bytes: number; gzipped: number }> {
  const sums = { bytes: 0, gzipped: 0 };
  // Each batch weighs its bytes, so that the group counts bytes too. The largest go first, so that none is left over.
  const queue = [...batches]
    .map(([name, files]) => ({ name, files, total: bytesOf(files) }))
    .sort((a, b) => b.total - a.total || (a.name < b.name ? -1 : 1))
    .map((batch) => ({
      ...batch,
      task: pack.add(batch.name, { total: batch.total, weight: batch.total, unit: 'bytes' }),
    }));
  pack.update({ total: bytesOf([...batches.values()].flat()) });

  const work = async (worker: number): Promise<void> => {
    for (let batch = queue.shift(); batch; batch = queue.shift()) {
      const { name, files, task } = batch;
      let failure: string | undefined;
      // One gzip stream for the batch, as in a tarball.
      const read = async function* (): AsyncGenerator<Buffer> {
        for (const { path } of files) {
          const hash = createHash('sha256');
          task.update({ detail: path === name ? null : basename(path) });
          try {
            for await (const chunk of createReadStream(join(folder, path), { highWaterMark: 1 << 18 })) {
              hash.update(chunk);
              task.advance(chunk.length);
              yield chunk;
            }
            hashes.set(path, hash.digest('hex'));
          } catch (error) {
            failure = reasonFor(error);
            log.warn('%s: %s', path, failure);
          }
        }
      };
      task.advance(0);
      const gzip = createGzip({ level: 3, chunkSize: 1 << 18 });
      const archive = createWriteStream(join(scratch, `${worker}.gz`));
      await pipeline(read, gzip, archive);
      sums.bytes += task.value;
      sums.gzipped += archive.bytesWritten;
      if (task.value >= NOTABLE_BYTES) {
        log.info('%s: %s to %s', name, formatBytes(task.value), formatBytes(archive.bytesWritten));
      }
      if (failure) task.fail(failure);
      else task.succeed();
    }
  };
  await Promise.all(Array.from({ length: WORKERS }, (_, worker) => work(worker)));
  if (batches.size === 0) pack.skip('no files');
  return sums;
}

const bytesOf = (files: File[]): number => files.reduce((sum, file) => sum + file.size, 0);

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const reasons: Record<string, string> = {
    ENOENT: 'no such file or folder',
    ENOTDIR: 'not a folder',
    EACCES: 'permission denied',
    ELOOP: 'a loop of links',
  };
  return reasons[code] ?? message;
}
