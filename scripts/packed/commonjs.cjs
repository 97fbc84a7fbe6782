require('./scenario.cjs')({
  assert: process.getBuiltinModule('node:assert/strict'),
  gaugeline: require('gaugeline'),
  plumbing: require('gaugeline/plumbing'),
  Gauge: require('gaugeline/gauge'),
  log: require('gaugeline/npmlog'),
}).then(() => console.log('ok'));
