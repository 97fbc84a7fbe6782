// Measures wide text for the first time while Ink, which imports string-width too, is still loading.
import assert from 'node:assert/strict';
import { renderGauge } from 'gaugeline/plumbing';

const loading = import('ink');
await new Promise((resolve) => setTimeout(resolve, 20));
assert.equal(renderGauge({}, { template: ['日本語です'], width: 5 }), '日本');
await loading;
console.log('It works while Ink loads');
