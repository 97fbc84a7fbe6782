import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { Tracker } from 'gaugeline';
import { receive, send } from 'gaugeline/relay';
import { expect, onTestFinished, test } from 'vitest';
import { listening, outline, quietLogger } from './support.ts';

const sh = (script: string, stdio = []) => spawn('sh', ['-c', script], { stdio: ['ignore', 'pipe', 'pipe', ...stdio] });
const SUCCEED = `echo '{"gaugeline":1,"id":"job","state":"succeeded"}'`;

function hear(channel) {
  const [parent, logger] = [new Tracker('parent'), quietLogger()];
  const rows = () => outline(parent.snapshot()).slice(1);
  return { ...receive(channel, parent, { logger }), rows, lines: () => logger.history.map(({ message }) => message) };
}

test.each([
  ['succeed', { ok: true }],
  ['warn', { ok: true }],
  ['remove', { ok: true }],
  ['fail', { ok: false, reason: 'why' }],
  ['cancel', { ok: false, reason: 'why' }],
])('done follows %s() over a port that stays open, and closed follows the port', async (ending, outcome) => {
  const { port1, port2 } = new MessageChannel();
  const job = new Tracker('job');
  send(job, port1);
  const { done, closed } = hear(port2);
  job[ending]('why');
  expect(await done).toEqual(outcome);
  expect(await Promise.race([closed, 'open'])).toBe('open');
  port1.close();
  expect(await closed).toEqual(outcome);
});

test('done waits for every tracker that has come', async () => {
  const { receiver, write } = listening();
  await write({ id: 'a', state: 'succeeded' }, { id: 'b' });
  await write();
  expect(await Promise.race([receiver.done, 'waiting'])).toBe('waiting');
  await write({ id: 'b', state: 'failed' });
  expect(await receiver.done).toEqual({ ok: false, reason: 'failed' });
});

test.each([
  ['sh', 'exited with code 3', () => sh('exit 3')],
  ['sh', 'killed by SIGKILL', () => sh('kill -9 $$', ['ipc'])],
  ['gaugeline-missing', 'spawn gaugeline-missing ENOENT', () => spawn('gaugeline-missing')],
  ['worker', 'boom', () => new Worker('throw Error("boom")', { eval: true }).on('error', () => {})],
  ['worker', 'exited with code 2', () => new Worker('process.exit(2)', { eval: true })],
])('an exit before the first event leaves a row: %s %s', async (name, reason, start) => {
  const { done, rows } = hear(start());
  expect([await done, rows()]).toEqual([{ ok: false, reason }, [`${name} failed ${reason}`]]);
});

test('a child that failed to start earlier leaves one too', async () => {
  const child = spawn('gaugeline-missing');
  await once(child, 'error');
  expect(await hear(child).done).toEqual({ ok: false, reason: 'could not be started' });
});

test('a clean exit with no event is fine, and a bad one after the work shows in closed', async () => {
  const [quiet, late] = [hear(sh('true')), hear(sh(`${SUCCEED}; exit 4`))];
  expect([await quiet.done, quiet.rows()]).toEqual([{ ok: true }, []]);
  expect([await late.closed, late.rows()]).toEqual([{ ok: false, reason: 'exited with code 4' }, ['job succeeded']]);
});

test('a child with IPC is heard on its stdout too', async () => {
  const { closed, rows, lines } = hear(sh(`echo hello; ${SUCCEED}`, ['ipc']));
  expect([await closed, rows(), lines()]).toEqual([{ ok: true }, ['job succeeded'], ['hello']]);
});

test('a stderr that nobody reads is logged to its end, however long', async () => {
  const { closed, lines } = hear(sh(`yes ${'x'.repeat(99)} | head -5000 >&2; printf last >&2; exit 1`));
  await closed;
  expect([lines().length, lines().at(-1)]).toEqual([5001, 'last']);
});

test('what the app reads itself is left to it', async () => {
  const child = sh('echo mine >&2; head -c 2000000 /dev/zero', ['ipc']);
  const { closed, lines } = hear(child);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), closed]);
  expect([stdout.length, stderr, lines()]).toEqual([2e6, 'mine\n', []]);
});

test('a daemon that holds stderr is not waited for', async () => {
  const { closed, lines } = hear(sh('sleep 60 >/dev/null & echo $!'));
  onTestFinished(() => void process.kill(Number(lines()[0])));
  expect(await closed).toEqual({ ok: true });
});
