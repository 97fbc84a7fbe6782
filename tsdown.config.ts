import { defineConfig, type UserConfig } from 'tsdown';
import {
  builtinsWithoutRequire,
  commonJsTypes,
  IMPORT_ONLY,
  moduleExports,
  moduleSyncEntries,
  renderInkThroughImport,
} from './scripts/build/commonjs.ts';
import { droppableConstants } from './scripts/build/droppable-constants.ts';
import {
  colorNameTypes,
  ES_MODULES,
  globalProcess,
  librariesFrom,
  loaderAndLicenses,
  TABLES,
} from './scripts/build/libraries.ts';
import { packedTables } from './scripts/build/packed-tables.ts';
import { jsxThroughCreateElement, reactWithoutNamedImports } from './scripts/build/peers.ts';
import { styleConstants } from './scripts/build/style-constants.ts';

// Each file in src/entries is one import path of the package.
const ENTRIES = 'src/entries/**/*.ts';

// Node spends a millisecond on each file, so what `gaugeline` loads is three chunks. The first two are free of Node,
// and a browser can load the first as it is.
const CHUNKS = Object.entries({
  text: /\/src\/(text\/(?!width|fit|wrap)|style\/(color\/)?(color|control|detect|downsample|gradient|paint|traits)\.)/,
  plumbing: /\/(themes|src\/plumbing|src\/text)\/[\w-]+\.ts$/,
  terminal: /\/src\/(tracker|log|events|process|terminal|display)\/(?!read-event)/,
}).map(([name, pattern], index) => ({
  name,
  priority: 3 - index,
  test: (id: string) => !/\.d\.c?ts$/.test(id) && pattern.test(id.replaceAll('\\', '/')),
}));

const common = {
  tsconfig: 'tsconfig.source.json',
  // With 'node', the shared runtime chunk imports node:module, which the browser entries must not.
  platform: 'neutral',
  target: 'es2023',
  fixedExtension: false,
  dts: false,
} satisfies UserConfig;

const commonJs = {
  ...common,
  format: 'cjs',
  deps: { neverBundle: [/^node:/], alwaysBundle: ES_MODULES, onlyBundle: [...ES_MODULES, ...TABLES] },
  // Not a guess from the exports: an entry says what `require()` gives by exporting the name `module.exports`.
  cjsDefault: false,
} satisfies UserConfig;

export default defineConfig([
  {
    ...common,
    entry: { '*': ENTRIES },
    dts: true,
    deps: { neverBundle: [/^node:/], onlyBundle: TABLES },
    plugins: [
      librariesFrom('load.cjs'),
      colorNameTypes,
      loaderAndLicenses,
      styleConstants,
      commonJsTypes,
      reactWithoutNamedImports,
      packedTables,
      droppableConstants,
    ],
    inputOptions: { transform: jsxThroughCreateElement },
    outputOptions: {
      // Node would have to read them at each import. The types keep theirs.
      comments: { jsdoc: false },
      chunkFileNames: ({ name }) => `chunks/[name]-[hash].${name.endsWith('.d') ? 'cjs' : 'js'}`,
      codeSplitting: { groups: CHUNKS },
    },
  },
  {
    ...commonJs,
    entry: { '*': [ENTRIES, ...IMPORT_ONLY.map((name) => `!src/entries/${name}.ts`)] },
    plugins: [
      librariesFrom('bundled.cjs'),
      moduleExports,
      moduleSyncEntries,
      builtinsWithoutRequire,
      renderInkThroughImport,
      packedTables,
    ],
    outputOptions: { exports: 'named', chunkFileNames: 'chunks/[name]-[hash].cjs', codeSplitting: { groups: CHUNKS } },
  },
  {
    ...commonJs,
    entry: { 'libraries/bundled': 'src/text/libraries/bundled.cjs' },
    deps: { ...commonJs.deps, neverBundle: [] },
    plugins: [globalProcess],
  },
]);
