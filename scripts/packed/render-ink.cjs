// The CommonJS test kit reaches Ink through `import()`.
const assert = require('node:assert/strict');
const { createElement } = require('react');
const { Tracker } = require('gaugeline');
const { renderInk } = require('gaugeline/testing');

import('gaugeline/ink').then(async ({ TrackerGroup }) => {
  const app = await renderInk(createElement(TrackerGroup, { tracker: new Tracker('Install') }));
  assert.match(app.screen(), /Install/);
  await app.unmount();
});
