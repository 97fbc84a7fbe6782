import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1) });

// What steers output in the developer's own shell must not steer the tests.
for (const name of ['GAUGELINE_MODE', 'GAUGELINE_THEME', 'NO_COLOR', 'FORCE_COLOR']) delete process.env[name];
// No test uses TLS, and Node reads this file whenever it starts, which doubles the cost of a child.
delete process.env.NODE_EXTRA_CA_CERTS;
