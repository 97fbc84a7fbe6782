import { defineConfig } from 'tsdown';

export default defineConfig({
  // Each file in src/entries is one import path of the package.
  entry: { '*': 'src/entries/**/*.ts' },
  tsconfig: 'tsconfig.source.json',
  platform: 'node',
  // Below ES2024, string-width's emoji pattern becomes a RegExp() call and is no longer compiled at import (13 ms).
  target: 'es2023',
  fixedExtension: false,
  dts: true,
  deps: {
    // As a package of its own, this small table would cost every import of gaugeline a module look-up.
    alwaysBundle: ['color-name'],
    onlyBundle: ['string-width', 'strip-ansi', 'ansi-regex', 'get-east-asian-width', 'color-name'],
  },
  outputOptions: { chunkFileNames: 'chunks/[name]-[hash].js' },
});
