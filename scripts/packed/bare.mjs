// Every import path that needs no peer, through `import` and through `require`.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';

const require = createRequire(import.meta.url);
const paths = Object.keys(require('gaugeline/package.json').exports).filter(
  (path) => !/^\.\/(ink|testing)$|\.json$/.test(path),
);
for (const path of paths) {
  const name = path.replace('.', 'gaugeline');
  const imported = await import(name);
  assert.deepEqual(
    { ...require(name) },
    { ...(imported['module.exports'] ?? { ...imported, ...(imported.default && { __esModule: true }) }) },
    name,
  );
}

const { createDisplay, createLogger } = require('gaugeline');
const stream = new PassThrough({ encoding: 'utf8' });
const options = { stream, mode: 'plain', colorLevel: 0 };
const job = createDisplay(options).progress('Install');
createLogger(options).child('fetch').warn('%d retries', 2);
job.fail('offline');
assert.equal(stream.read(), 'WARN fetch   2 retries\nInstall: failed, offline\n');
console.log(`${paths.length} import paths work on Node ${process.versions.node}`);
