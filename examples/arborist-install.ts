// npm's own installer, shown through listen(): `npx tsx examples/arborist-install.ts [number of plugins]`
// It packs some packages and installs them in a temporary folder, without the network.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listen } from 'gaugeline/listen';
import { log, output } from 'gaugeline/proc-log';

// Neither has types. pacote, which packs folders, comes with Arborist.
const require = createRequire(import.meta.url);
const Arborist = require('@npmcli/arborist');
const pacote = createRequire(require.resolve('@npmcli/arborist'))('pacote');

const plugins = Array.from({ length: Number(process.argv[2] ?? 60) }, (_, index) => `demo-plugin-${index + 1}`);
const folder = await mkdtemp(join(tmpdir(), 'gaugeline-arborist-'));
const settings = { cache: join(folder, 'cache'), offline: true, audit: false, ignoreScripts: true, Arborist };

async function writePackage(name: string, manifest: object): Promise<string> {
  const source = join(folder, name);
  await mkdir(source);
  await writeFile(join(source, 'package.json'), JSON.stringify({ name, version: '1.0.0', ...manifest }));
  await writeFile(join(source, 'index.js'), `module.exports = '${name}';\n`);
  return source;
}

/** Returns the package's name and the dependency on its tarball. */
async function pack(name: string, manifest: object = {}): Promise<[string, string]> {
  const tarball = join(folder, `${name}.tgz`);
  await pacote.tarball.file(`file:${await writePackage(name, manifest)}`, tarball, settings);
  return [name, `file:${tarball}`];
}

const stop = listen({ level: 'notice', heading: 'demo' });
try {
  const core = await pack('demo-core');
  const dependencies = await Promise.all([
    pack('demo-legacy', { deprecated: 'use demo-core, which does the same and is still looked after' }),
    ...plugins.map((name) => pack(name, { dependencies: Object.fromEntries([core]) })),
  ]);
  log.notice('pack', '%d tarballs', dependencies.length + 1);

  const path = await writePackage('app', { dependencies: Object.fromEntries(dependencies) });
  const tree = await new Arborist({ ...settings, path }).reify();
  output.standard(
    'added %d packages; the app loads %s',
    tree.children.size,
    createRequire(join(path, 'index.js'))('demo-core'),
  );
} catch (error) {
  log.error('install', error);
  process.exitCode = 1;
} finally {
  stop();
  await rm(folder, { recursive: true, force: true });
}
