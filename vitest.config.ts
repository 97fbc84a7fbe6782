import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entries = fileURLToPath(new URL('src/entries', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^gaugeline$/, replacement: `${entries}/index.ts` },
      { find: /^gaugeline\/(.+)$/, replacement: `${entries}/$1.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,tsx}', 'examples/**/*.test.{ts,tsx}'],
    setupFiles: ['test/support/setup.ts'],
    // The default leaves a core idle, which on two is half.
    maxWorkers: '100%',
    // Many tests start real processes; the limit only catches a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
