// Measures wide text for the first time after some turns of the event loop, in which an import is partly done.
import assert from 'node:assert/strict';
import { renderGauge } from 'gaugeline/plumbing';

const loading = import('strip-ansi');
for (let turn = 0; turn < Number(process.argv[2]); turn++) await new Promise(setImmediate);
assert.equal(renderGauge({}, { template: ['日本語です'], width: 4 }), '日本');
await loading;
assert.equal((await import('string-width')).default('日本'), 4);
console.log('ok');
