// Ships src/text/libraries as files of their own, and the licences of all that the build copies.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Rolldown } from 'tsdown';

/** Tables of data, copied into both builds: each would cost a look-up (8 ms). */
export const TABLES = ['color-name', '@types/color-name', 'cli-spinners'];

/** color-name ships no types, and the bundler of declarations does not look in @types by itself. */
export const colorNameTypes: Rolldown.Plugin = {
  name: 'color-name-types',
  resolveId: {
    order: 'pre',
    filter: { id: /^color-name$/ },
    handler: (_id, importer) =>
      importer?.endsWith('.d.ts') ? resolve('node_modules/@types/color-name/index.d.ts') : null,
  },
};

/** The dependencies that are ES modules only, with their own. CommonJS can have them only as copies. */
export const ES_MODULES = ['string-width', 'cli-cursor'].flatMap(withDependencies);

function withDependencies(name: string): string[] {
  const { dependencies = {} } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return [name, ...Object.keys(dependencies).flatMap(withDependencies)];
}

/** Points imports of the loader at one of the files in dist/libraries. */
export function librariesFrom(file: 'load.cjs' | 'bundled.cjs'): Rolldown.Plugin {
  return {
    name: 'libraries-from',
    resolveId: {
      filter: { id: /\/libraries\/load\.cjs$/ },
      handler: () => ({ id: `LIBRARIES/${file}`, external: true }),
    },
    renderChunk: (code, { fileName }) =>
      code.replaceAll('LIBRARIES/', `${'../'.repeat(fileName.split('/').length - 1) || './'}libraries/`),
  };
}

export const loaderAndLicenses: Rolldown.Plugin = {
  name: 'loader-and-licenses',
  generateBundle() {
    const notices = [...new Set([...ES_MODULES, ...TABLES])].map((name) => {
      const file = readdirSync(`node_modules/${name}`).find((entry) => /^license/i.test(entry));
      return `# ${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
    });
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.md', source: notices.join('\n') });
    this.emitFile({
      type: 'asset',
      fileName: 'libraries/load.cjs',
      source: readFileSync('src/text/libraries/load.cjs'),
    });
  },
};

/** A bundler that writes an ES module cannot follow `require('node:process')`, so the copies get the global. */
export const globalProcess: Rolldown.Plugin = {
  name: 'global-process',
  resolveId: { order: 'pre', handler: (id) => (id === 'node:process' ? '\0process' : null) },
  load: (id) => (id === '\0process' ? 'export default globalThis.process;' : null),
};
