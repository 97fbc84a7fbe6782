// `import` and `require` in one process.
import assert from 'node:assert/strict';
import './requires-npmlog.cjs';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import * as imported from 'gaugeline';
import { TrackerGroup } from 'gaugeline/are-we-there-yet';
import log from 'gaugeline/npmlog';

const require = createRequire(import.meta.url);
const required = require('gaugeline');

assert.equal(require('gaugeline/npmlog'), log);

for (const [one, other] of [
  [imported, required],
  [required, imported],
]) {
  const stream = new PassThrough({ encoding: 'utf8' });
  const tracker = new other.Tracker('Install');
  one.createDisplay({ stream, mode: 'plain', colorLevel: 0 }).attach(tracker);
  tracker.fail('offline');
  assert.equal(stream.read(), 'Install: failed, offline\n');
}

const group = new TrackerGroup();
group.addUnit(new (require('gaugeline/are-we-there-yet').Tracker)('fetch', 4)).completeWork(1);
assert.equal(group.completed(), 0.25);
console.log('ok');
