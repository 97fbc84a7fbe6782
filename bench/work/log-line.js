import { Writable } from 'node:stream';
import { runContender, timePerCall } from '../contender.js';

const stream = new Writable({ write: (_chunk, _encoding, done) => done() });

function timeLines(log) {
  const time = (name) => timePerCall((index) => log('fetched %s in %d ms', name, index)).ns;
  return { ns: time('react'), nestedNs: time('\x1b[1mreact\x1b[22m') };
}

async function timeNpmlog(name) {
  const { default: log } = await import(name);
  log.stream = stream;
  log.enableColor();
  return timeLines((...args) => log.info('fetch', ...args));
}

await runContender({
  async gaugeline() {
    return timeLines(
      (await import('gaugeline')).createLogger({ stream, colorLevel: 1, theme: 'npm', prefix: 'fetch' }).info,
    );
  },
  'gaugeline/npmlog': () => timeNpmlog('gaugeline/npmlog'),
  npmlog: () => timeNpmlog('npmlog'),
});
