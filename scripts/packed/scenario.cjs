// What a program does with the package, however it was loaded. Wide text needs the parts that load on first use.
module.exports = async function scenario({ assert, gaugeline, plumbing, Gauge, log }) {
  let written = '';
  const stream = {
    write(text) {
      written += text;
      return true;
    },
  };

  log.stream = stream;
  log.level = 'silent';
  log.error('hidden', 'line');
  log.level = 'info';
  log.info('fetch', '%d files', 2);
  assert.equal(written, 'info fetch 2 files\n');
  assert.equal(new Gauge(stream).getWidth(), 79);

  const record = { level: 'info', message: '日本語 です '.repeat(4).trim(), time: 0 };
  const rows = plumbing.renderLogLine(record, { width: 32, colorLevel: 0 }).split('\n');
  assert.deepEqual(rows, ['info 日本語 です 日本語 です', '     日本語 です 日本語 です']);

  written = '';
  const job = gaugeline.createDisplay({ stream, mode: 'plain', colorLevel: 0 }).progress('Install');
  job.fail('offline');
  assert.equal(written, 'Install: failed, offline\n');
};
