import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1) });

// What steers output in the developer's own shell must not steer the tests.
for (const name of ['GAUGELINE_MODE', 'GAUGELINE_THEME', 'NO_COLOR', 'FORCE_COLOR']) delete process.env[name];
