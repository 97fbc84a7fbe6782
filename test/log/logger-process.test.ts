import { constants } from 'node:os';
import { expect, test } from 'vitest';
import { nodeArgs, runInPty } from '../support/pty.ts';

const START = `import { createLogger } from 'gaugeline'; const log = createLogger();`;
const WAITING = `${START}
  log.with({ delay: 9e6 }).info('last');
  log.with({ delay: 8e6 }).info('later');
  log.pause();
  log.info('held');`;
const FLUSHED = 'info held\ninfo later\ninfo last';

test.each([
  ['its end', '', 0],
  ['process.exit', 'process.exit(3)', 3],
  ['an uncaught error', `setTimeout(() => { throw new Error('boom'); })`, 1],
])('waiting lines are printed at %s', async (_name, ending, exitCode) => {
  const { terminal, exit } = runInPty(process.execPath, nodeArgs(WAITING + ending));
  expect(await exit).toMatchObject({ exitCode });
  expect(terminal.text().slice(0, FLUSHED.length)).toBe(FLUSHED);
  expect(terminal.text().match(/^info/gm)).toHaveLength(3);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('waiting lines are printed at %s, which still kills', async (signal) => {
  const source = `${WAITING} setImmediate(() => console.log('ready')); setInterval(() => {}, 1000);`;
  const { pty, terminal, exit, until } = runInPty(process.execPath, nodeArgs(source));
  await until('ready');
  pty.kill(signal);
  expect(await exit).toMatchObject({ signal: constants.signals[signal] });
  expect(terminal.text()).toBe(`ready\n${FLUSHED}`);
});

test('lines that an exit listener logs are not left waiting', async () => {
  const source = `${START} log.pause();
    process.on('exit', () => { log.info('paused'); log.with({ delay: 50 }).info('delayed'); });`;
  const { terminal, exit } = runInPty(process.execPath, nodeArgs(source));
  await exit;
  expect(terminal.text()).toBe('info paused\ninfo delayed');
});

test('the captured console takes console.count too; a caller may have brackets in its path', async () => {
  const source = `${START} import vm from 'node:vm';
    const restore = log.captureConsole();
    console.count('n');
    vm.runInThisContext('(l) => l.info("x")', { filename: '/a (b)/c.js' })(log.with({ caller: true }));
    restore();
    console.log('free');`;
  const { terminal, exit } = runInPty(process.execPath, nodeArgs(source));
  await exit;
  expect(terminal.text()).toBe('info n: 1\ninfo x (/a (b)/c.js:1:10)\nfree');
});
