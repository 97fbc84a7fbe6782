// What makes `require()` of the CommonJS build give the values and types that `require()` of the ES modules gives.
import { basename } from 'node:path';
import type { Rolldown } from 'tsdown';

/** The entries that have no CommonJS build. Ink cannot be required. */
export const IMPORT_ONLY = ['ink', 'cli'];

/** Does what Node does with an export named `module.exports`: makes it the whole value of the module. */
export const moduleExports: Rolldown.Plugin = {
  name: 'module-exports',
  renderChunk: (code, { exports }) =>
    exports.includes('module.exports') ? `${code}\nmodule.exports = exports['module.exports'];\n` : null,
};

/**
 * Writes what `require()` loads where Node can require an ES module. That keeps `import` and `require` one copy,
 * but Node 20 throws when the same module is being imported just then, and so the CommonJS build steps in.
 */
export const moduleSyncEntries: Rolldown.Plugin = {
  name: 'module-sync-entries',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type !== 'chunk' || !chunk.isEntry) continue;
      const load = (extension: string) => `  module.exports = require('./${basename(chunk.name)}.${extension}');\n`;
      const source = `try {\n${load('js')}} catch {\n${load('cjs')}}\n`;
      this.emitFile({ type: 'asset', fileName: `${chunk.name}.sync.cjs`, source });
    }
  },
};

/** In an ES module that esbuild has made, `require()` of one of Node's own modules throws. */
export const builtinsWithoutRequire: Rolldown.Plugin = {
  name: 'builtins-without-require',
  renderChunk: (code) => code.replaceAll('require("node:', 'process.getBuiltinModule("node:'),
};

/** `renderInk` is asynchronous, so the CommonJS test kit can hand it to the ES module. */
export const renderInkThroughImport: Rolldown.Plugin = {
  name: 'render-ink-through-import',
  resolveId: (id) => (id === 'gaugeline/testing' ? { id, external: true } : null),
  load: (id) =>
    /[\\/]testing[\\/]render-ink\.ts$/.test(id)
      ? "export const renderInk = async (...args) => (await import('gaugeline/testing')).renderInk(...args);"
      : null,
};

/**
 * Gives each entry a `.d.cts` beside its `.d.ts`. Both stand on the same chunks, which are CommonJS because either
 * kind of module can import that. Two sets would make a required `Tracker` unassignable to an imported one.
 */
export const commonJsTypes: Rolldown.Plugin = {
  name: 'commonjs-types',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      const entry = chunk.fileName.replace(/\.d\.ts$/, '');
      if (chunk.type !== 'chunk' || !chunk.isEntry || entry === chunk.fileName || IMPORT_ONLY.includes(entry)) continue;
      const source = chunk.code
        .replace(/^export \{.*?([\w$]+) as "module\.exports".*$/m, 'export = $1;')
        .replace(/(?<=^import .*["']\.[^"']*)\.js(?=["'];$)/gm, '.cjs');
      this.emitFile({ type: 'asset', fileName: `${entry}.d.cts`, source });
    }
  },
};
