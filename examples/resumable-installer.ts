// An installer that is killed part-way and carries on where it was.
//
//   npx tsx examples/resumable-installer.ts [FOLDER]
//
// It installs a compressed copy of FOLDER (default: this package's source) in a temporary folder. This process plays
// the impatient user: it starts the installer, sends it SIGKILL, starts it again, and checks every file.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompressSync } from 'node:zlib';
import { progress } from 'gaugeline';
import { fileStorage, Remember } from 'gaugeline/resume';

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

async function install(source: string, target: string): Promise<void> {
  using storage = fileStorage(join(target, 'install.journal'));
  await progress('Install').run(async (tracker) => {
    const steps = new Remember<{ compress: [file: string] }>({ inSequence: true, storage, tracker });

    // The step in flight at a kill runs again, so it overwrites whatever its first try left.
    steps.registerAction('compress', async (next, file) => {
      tracker.update({ detail: file });
      process.send?.(file);
      const installed = join(target, 'app', `${file}.br`);
      await mkdir(dirname(installed), { recursive: true });
      await writeFile(installed, await promisify(brotliCompress)(await readFile(join(source, file))));
      next();
    });

    if (steps.size > 0) await steps.consume();
    else await steps.doAll((await filesIn(source)).map((file) => ['compress', file]));
  });
}

/** Runs the installer, kills it once it has begun `limit` steps, and says how many it began. */
async function runInstaller(source: string, target: string, limit = Infinity): Promise<number> {
  const installer = fork(fileURLToPath(import.meta.url), [source, target]);
  let begun = 0;
  installer.on('message', () => {
    if (++begun === limit) installer.kill('SIGKILL');
  });
  const [status] = await once(installer, 'close');
  if (status) throw new Error(`The installer ended with status ${status}.`);
  return begun;
}

async function demonstrate(source: string): Promise<void> {
  const files = await filesIn(source);
  const target = await mkdtemp(join(tmpdir(), 'gaugeline-install-'));
  try {
    const first = await runInstaller(source, target, Math.ceil(files.length * 0.4));
    console.log(`\nKilled in step ${first} of ${files.length}.`);
    console.log(`The second run took ${await runInstaller(source, target)} steps.`);
    for (const file of files) {
      const installed = brotliDecompressSync(await readFile(join(target, 'app', `${file}.br`)));
      if (!installed.equals(await readFile(join(source, file)))) throw new Error(`${file} differs from its source.`);
    }
    console.log(`All ${files.length} files match their source.`);
  } finally {
    await rm(target, { recursive: true });
  }
}

const [source = fileURLToPath(new URL('../src', import.meta.url)), target] = process.argv.slice(2);
await (process.send && target ? install(source, target) : demonstrate(source));
