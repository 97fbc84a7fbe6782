// Wide characters need the part of the package that is set up on first use.
import assert from 'node:assert/strict';
import { Tracker } from 'gaugeline';
import { renderTrackers } from 'gaugeline/plumbing';

assert.equal(renderTrackers(new Tracker('日本語です').snapshot(), { width: 7 }), '○ 日本…');
console.log('It works bundled');
