import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { chooseBackend, freePort } from '../../examples/local-server.js';
import { CLI, execute, gaugeline } from '../cli/support.ts';
import { temporaryFolder } from '../support/folder.ts';
import { CLEAN_ENV, ROOT, runInPty } from '../support/pty.ts';
import { failBad, gate, jobs, useServer } from './support.ts';

const closedUrl = async () => `redis://me:hunter2@127.0.0.1:${await freePort()}`;

// The command speaks only to Redis.
describe.runIf(chooseBackend() === 'redis')('with a server', () => {
  const setUp = useServer();
  const urlOf = ({ connection }, login = '') => `redis://${login}127.0.0.1:${connection.port}`;

  test('prints plain lines into a pipe, and has status 1 only if a job failed meanwhile', async () => {
    const { server, name, queue, work } = setUp({ prefix: 'mine', streams: { events: { maxLen: 777 } } });
    await queue.add('bad', {});
    const worker = work(failBad);
    await once(worker, 'failed');
    await worker.close();
    const args = ['queue', name, '--redis', urlOf(server), '--prefix', 'mine'];
    const earlier = `${name} > bad #1: failed, reason 1\n`;
    const drained = await gaugeline(args);
    expect(drained).toMatchObject({ status: 0, stdout: `${earlier}${name}: warned, 0 done, 1 failed\n`, stderr: '' });

    await queue.addBulk([...jobs(1, {}, 'bad'), ...jobs(2)]);
    const child = spawn(process.execPath, [CLI, ...args], { env: CLEAN_ENV });
    onTestFinished(() => void child.kill());
    let output = '';
    child.stdout.on('data', (text) => {
      output += text;
    });
    await once(child.stdout, 'data');
    work(failBad);
    expect(await once(child, 'close')).toEqual([1, null]);
    expect(output).toContain(`${name} > bad #2: failed, reason 2\n`);
    expect(output.endsWith(`${name}: failed, 2 done, 2 failed\n`)).toBe(true);
    expect((await queue.getMeta()).maxLenEvents).toBe(777);
  });

  test('follows a drained queue until Ctrl+C, which cancels no job', async () => {
    const { server, name, queue, work } = setUp();
    const args = [CLI, 'queue', name, '--redis', urlOf(server), '--follow'];
    const { pty, until, exit, terminal } = runInPty(process.execPath, args, { columns: 100 });
    await until('0 done');
    await queue.addBulk([...jobs(2), ...jobs(3, {}, 'slow')]);
    const release = gate();
    work(async (job) => job.name === 'slow' && release);
    await until('slow #3');
    pty.write('\x03');
    await exit;
    release.open();
    expect(terminal.text()).toMatch(new RegExp(`⊘ ${name} +stopped watching at 2 done, 2 waiting\n└ … 2 done$`));
  });

  test('says so when there is no such queue, and creates none', async () => {
    const { server } = setUp();
    const args = ['queue', 'typo', '--redis', urlOf(server)];
    const notice = /^gaugeline: no queue "typo" with the prefix "bull" was found at 127.0.0.1:\d+\n$/;
    expect(await gaugeline(args)).toMatchObject({ status: 0, stderr: expect.stringMatching(notice) });
    const follower = spawn(process.execPath, [CLI, ...args, '--follow'], { env: CLEAN_ENV });
    onTestFinished(() => void follower.kill());
    expect(String(await once(follower.stderr, 'data'))).toMatch(notice);
  });

  test('does not watch database 0 in place of one that the server lacks', async () => {
    const { server, name } = setUp();
    expect(await gaugeline(['queue', name, '--redis', `${urlOf(server)}/99`])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^gaugeline: .* DB index is out of range\n$/),
    });
  });

  test('reports a refused password without printing it', async () => {
    const { server } = setUp();
    const { status, stdout, stderr } = await gaugeline(['queue', 'media', '--redis', urlOf(server, 'me:hunter2@')]);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/^gaugeline: cannot reach Redis at 127.0.0.1:\d+: WRONGPASS .*\n$/);
    expect(stderr).not.toContain('hunter2');
  });
});

test.concurrent('a server that cannot be reached gets one line', async () => {
  const { status, stdout, stderr } = await gaugeline(['queue', 'media', '--redis', await closedUrl()]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^gaugeline: cannot reach Redis at 127.0.0.1:\d+: connect ECONNREFUSED [\d.:]+\n$/);
});

test.concurrent('a slip gets one line that holds no password', async () => {
  const url = await closedUrl();
  const slips = [
    [['--redis', url], 'takes the name of one queue'],
    [['media', url, '--redis', url], 'takes the name of one queue'],
    [[url, '--redis', url], 'has no ":"'],
    [['media', '--redis', url.replace('redis:', 'http:')], '--redis must be'],
    [['media', '--redis', url.replace('hunter2', 'hunter2%')], '--redis must be'],
    [['media', `--redis ${url}`, '--redis', url], 'Unknown flag "--redis redis://127.0.0.1:'],
    [['media', '--url', url, '--redis', url], 'Did you mean "--redis"?'],
  ] as const;
  const results = await Promise.all(slips.map(([args]) => gaugeline(['queue', ...args])));
  for (const [index, { status, stderr }] of results.entries()) {
    const hint = slips[index][1];
    expect({ status, lines: stderr.split('\n') }).toEqual({ status: 2, lines: [expect.stringContaining(hint), ''] });
    expect(stderr).not.toContain('hunter2');
  }
});

test.each([
  ['bullmq', 'bullmq ioredis'],
  ['ioredis', 'ioredis'],
])('without %s, it says what to install', async (missing, packages) => {
  const folder = temporaryFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (name !== missing) symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  const args = ['--preserve-symlinks', join(folder, 'dist/cli.js'), 'queue', 'media', '--redis', await closedUrl()];
  const { status, stderr } = await execute(process.execPath, args);
  expect(stderr).toBe(`gaugeline: queue needs more packages where gaugeline is installed: npm install ${packages}\n`);
  expect(status).toBe(1);
});
