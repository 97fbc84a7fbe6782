const paths = Object.keys(require('gaugeline/package.json').exports).filter((path) => path !== './ink');

test.each(paths)('%s loads', (path) => {
  expect(require(path.replace('.', 'gaugeline'))).toBeDefined();
});

test('a program works', () =>
  require('./scenario.cjs')({
    assert: require('node:assert'),
    gaugeline: require('gaugeline'),
    plumbing: require('gaugeline/plumbing'),
    Gauge: require('gaugeline/gauge'),
    log: require('gaugeline/npmlog'),
  }));

test('the test terminal shows a bar', () => {
  const { createClock, createTerminal } = require('gaugeline/testing');
  const [terminal, clock] = [createTerminal(), createClock()];
  const display = require('gaugeline').createDisplay({ stream: terminal.stream, clock, hideCursor: true });
  display.progress('日本語', { total: 2 }).advance();
  clock.advance(1000);
  expect(terminal.screen()).toMatch(/日本語 .* 50%/);
  display.stop();
});
