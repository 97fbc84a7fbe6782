// Tries the package as its users get it: from `npm pack` and from a git URL, outside the checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'gaugeline-package-'));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: ['ignore', 'inherit', 'inherit'] });

function project(name, ...packages) {
  console.log(`\n== ${name}`);
  const folder = join(scratch, name.replace(/\W+/g, '-'));
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  cpSync(join(root, 'scripts/packed'), folder, { recursive: true });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', ...packages);
  return folder;
}

function checkTypes(folder, ...files) {
  const flags = '--noEmit --strict --module nodenext --target es2023 --types node --jsx react-jsx'.split(' ');
  run(folder, process.execPath, join(root, 'node_modules/typescript/bin/tsc'), ...flags, ...files);
}

try {
  run(root, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
  const { version } = (await import('../package.json', { with: { type: 'json' } })).default;
  const tarball = join(scratch, `gaugeline-${version}.tgz`);

  const bare = project('without React', tarball, '@types/node@20');
  if (existsSync(join(bare, 'node_modules/react'))) throw new Error('React was installed.');
  run(bare, process.execPath, 'bare.mjs');
  checkTypes(bare, 'types.mts', 'types.cts');
  run(bare, join(bare, 'node_modules/.bin/gaugeline'), '--version');
  for (const format of ['esm', 'cjs']) {
    const outfile = join(scratch, `bundle.${format === 'esm' ? 'mjs' : 'cjs'}`);
    buildSync({ entryPoints: [join(bare, 'bundled.mjs')], bundle: true, platform: 'node', format, outfile });
    run(scratch, process.execPath, outfile);
  }

  run(project('from git', `git+${pathToFileURL(root).href}`), process.execPath, 'bare.mjs');

  const node24 = join(project('Node 24', 'node@24'), 'node_modules/node/bin/node');
  run(bare, node24, 'bare.mjs');
  for (const [ink, node] of [
    ['6.8', process.execPath],
    ['7', node24],
    ['8', node24],
  ]) {
    const folder = project(
      `Ink ${ink}`,
      tarball,
      `ink@${ink}`,
      'react@19',
      '@xterm/headless@6',
      'ink-testing-library@4',
      '@types/react@19',
      '@types/node@20',
    );
    for (const script of ['ink-app.mjs', 'ink-in-flight.mjs']) run(folder, node, script);
    checkTypes(folder, '--skipLibCheck', 'types.tsx');
  }
  console.log('\nThe package works as packed.');
} finally {
  rmSync(scratch, { recursive: true });
}
