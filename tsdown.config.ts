import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig, type Rolldown } from 'tsdown';
import { dyeGlobals } from './src/style/tooling/constants.ts';
import { oxlintConfig } from './src/style/tooling/plugins.ts';

// Bundling types drops these lines, which name nothing, and with them the globals.
const FIRST_LINE_OF_TYPES = {
  'style/global.d.ts': 'export {};',
  'style.d.ts': "import './style/global.js';",
  'style/runtime-fallback.d.ts': "import './global.js';",
  'style/runtime-fallback/strip.d.ts': "import '../global.js';",
};

// Tells linters and TypeScript about the __DYE_*__ constants.
const styleConstants: Rolldown.Plugin = {
  name: 'style-constants',
  generateBundle(_options, bundle) {
    for (const [name, content] of Object.entries({ globals: dyeGlobals, oxlint: oxlintConfig })) {
      this.emitFile({ type: 'asset', fileName: `style/${name}.json`, source: `${JSON.stringify(content, null, 2)}\n` });
    }
    for (const [fileName, line] of Object.entries(FIRST_LINE_OF_TYPES)) {
      const chunk = bundle[fileName];
      if (chunk?.type === 'chunk') chunk.code = `${line}\n${chunk.code}`;
    }
  },
};

// string-width is bundled so that it can be set up on first use. The two tables would cost a look-up each (8 ms).
const BUNDLED = ['string-width', 'strip-ansi', 'ansi-regex', 'get-east-asian-width', 'color-name', 'cli-spinners'];

const bundledLicenses: Rolldown.Plugin = {
  name: 'bundled-licenses',
  generateBundle() {
    const notices = BUNDLED.map((name) => {
      const file = readdirSync(`node_modules/${name}`).find((entry) => /^license/i.test(entry));
      return `# ${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
    });
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.md', source: notices.join('\n') });
  },
};

// Node spends a millisecond on each file, so what `gaugeline` loads is three files. The first two are free of Node.
const LAYERS = Object.entries({
  text: /\/src\/(text\/|style\/(color\/)?(color|control|detect|downsample|gradient|paint|traits)\.)/,
  plumbing: /\/(themes|src\/plumbing)\/[\w-]+\.ts$/,
  terminal: /\/src\/(tracker|log|events|process|terminal|display)\/(?!read-event)/,
}).map(([name, pattern], index) => ({
  name,
  priority: 3 - index,
  test: (id: string) => !/\.d\.c?ts$/.test(id) && pattern.test(id.replaceAll('\\', '/')),
}));

export default defineConfig({
  // Each file in src/entries is one import path of the package.
  entry: { '*': 'src/entries/**/*.ts' },
  tsconfig: 'tsconfig.source.json',
  // With 'node', the shared runtime chunk imports node:module, which the browser entries must not.
  platform: 'neutral',
  // Below ES2024, string-width's emoji pattern becomes a RegExp() call and is no longer compiled at import (13 ms).
  target: 'es2023',
  fixedExtension: false,
  dts: true,
  deps: {
    neverBundle: [/^node:/],
    onlyBundle: BUNDLED,
  },
  plugins: [styleConstants, bundledLicenses],
  outputOptions: {
    chunkFileNames: 'chunks/[name]-[hash].js',
    codeSplitting: { groups: LAYERS },
  },
});
