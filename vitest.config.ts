import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entries = fileURLToPath(new URL('src/entries', import.meta.url));

const ALL = ['test/**/*.test.{ts,tsx}', 'examples/**/*.test.{ts,tsx}'];
// These fake the timers, mock modules or change what the process shares, so each gets a process of its own. The other
// files share one, which saves a quarter of the run.
const ISOLATED = [
  'test/**/*.isolated.test.{ts,tsx}',
  'test/{bullmq,compat,project/guide}/*.test.ts',
  'test/components/log.test.tsx',
  'test/terminal/fake-timers.test.ts',
  'test/testing/render-ink-missing.test.ts',
  'test/tracker/frame-loop.test.ts',
];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^gaugeline$/, replacement: `${entries}/index.ts` },
      { find: /^gaugeline\/(.+)$/, replacement: `${entries}/$1.ts` },
    ],
  },
  test: {
    projects: [
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
      { extends: true, test: { name: 'shared', include: ALL, exclude: ISOLATED, isolate: false } },
    ],
    setupFiles: ['test/support/setup.ts'],
    // The default leaves a core idle, which on two is half.
    maxWorkers: '100%',
    // Many tests start real processes; the limit only catches a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
