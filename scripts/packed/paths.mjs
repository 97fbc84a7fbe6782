// Every import path that needs no peer, through `import` and through `require`.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const paths = Object.keys(require('gaugeline/package.json').exports).filter(
  (path) => !/^\.\/(ink|testing)$|\.json$/.test(path),
);
const members = (value) => Object.entries(value).filter(([key]) => key !== '__esModule');
const kinds = (value) => Object.fromEntries(members(value).map(([key, member]) => [key, typeof member]));

for (const path of paths) {
  const name = path.replace('.', 'gaugeline');
  const namespace = await import(name);
  const imported = namespace['module.exports'] ?? namespace;
  const required = require(name);
  assert.deepEqual([typeof required, kinds(required)], [typeof imported, kinds(imported)], name);
  if (process.features.require_module) assert.deepEqual(members(required), members(imported), name);
}
console.log('ok');
