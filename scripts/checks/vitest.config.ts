// Tries the package as its users get it: packed, and installed in projects outside the checkout.
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.ts';

export default defineConfig({
  resolve: base.resolve,
  test: {
    include: ['scripts/checks/*.check.ts'],
    globalSetup: 'scripts/checks/pack.ts',
    // Much of the time goes to waiting for the registry.
    maxWorkers: 3,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
