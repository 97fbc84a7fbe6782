// The aliases, installed under the names of the originals.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { TrackerGroup } from 'are-we-there-yet';
import log from 'gaugeline/npmlog';

const require = createRequire(import.meta.url);
const trackers = require('gaugeline/are-we-there-yet');

for (const [name, file, value] of [
  ['npmlog', 'log', log],
  ['gauge', 'index', require('gaugeline/gauge')],
  ...['plumbing', 'themes', 'theme-set', 'base-theme'].map((file) => [
    'gauge',
    file,
    require(`gaugeline/gauge/${file}`),
  ]),
  ['are-we-there-yet', 'tracker', trackers.Tracker],
  ['are-we-there-yet', 'tracker-group', trackers.TrackerGroup],
  ['are-we-there-yet', 'tracker-stream', trackers.TrackerStream],
]) {
  for (const path of [file, `${file}.js`, `lib/${file}`, `lib/${file}.js`]) {
    assert.equal(require(`${name}/${path}`), value, `${name}/${path}`);
  }
}
assert.equal(require('npmlog'), log);
assert.equal(require('gauge'), require('gaugeline/gauge'));
assert.equal(TrackerGroup, trackers.TrackerGroup);
console.log('ok');
