// Loads synchronously after some turns of the event loop, in which an import of the same modules is partly done.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { renderGauge } from 'gaugeline/plumbing';

async function someTurns() {
  for (let turn = 0; turn < Number(process.argv[2]); turn++) await new Promise(setImmediate);
}

const loading = import('strip-ansi');
await someTurns();
assert.equal(renderGauge({}, { template: ['日本語です'], width: 4 }), '日本');
await loading;
assert.equal((await import('string-width')).default('日本'), 4);

const importing = import('gaugeline/npmlog');
await someTurns();
assert.equal(createRequire(import.meta.url)('gaugeline/npmlog'), (await importing).default);
console.log('ok');
