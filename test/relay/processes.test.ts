import { type ChildProcess, execFile, fork, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { Tracker, type TrackerSnapshot } from 'gaugeline';
import { receive } from 'gaugeline/relay';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';
import { outline, quietLogger } from './support.ts';

const SENDER = fileURLToPath(new URL('fixtures/sender.mjs', import.meta.url));
const node = (args: string[]) => promisify(execFile)(process.execPath, args, { cwd: ROOT, env: CLEAN_ENV });

const STARTERS = {
  worker: (scenario: string) => new Worker(SENDER, { argv: ['port', scenario], execArgv: [] }).on('error', () => {}),
  ipc: (scenario: string) =>
    fork(SENDER, ['ipc', scenario], { execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] }),
  stdout: (scenario: string) =>
    spawn(process.execPath, [SENDER, 'stdout', scenario], { stdio: ['ignore', 'pipe', 'ignore'] }),
  "a worker's stdout": (scenario: string) =>
    new Worker(SENDER, { argv: ['stdout', scenario], execArgv: [], stdout: true }).on('error', () => {}).stdout,
};

describe.each(Object.entries(STARTERS))('over %s', (_kind, startSender) => {
  const play = async (scenario: string, onChange = (_parent: Tracker) => {}) => {
    const parent = new Tracker('parent');
    const logger = quietLogger();
    parent.subscribe(onChange);
    await receive(startSender(scenario), parent, { logger }).closed;
    return {
      job: parent.snapshot().children[0] as TrackerSnapshot,
      lines: logger.history.map((record) => record.message),
    };
  };

  test('a loop that never yields sends about a message a frame, and its final state', async () => {
    const seen = new Set<number | undefined>();
    const { job } = await play('spin', (parent) => seen.add(parent.snapshot().children[0]?.children[0]?.value));
    const [step] = job.children;
    expect(job.state).toBe('succeeded');
    expect(step?.value).toBe(Number(step?.message));
    expect(step?.value).toBeGreaterThanOrEqual(1e6);
    expect(seen.size).toBeGreaterThanOrEqual(4);
    expect(seen.size).toBeLessThanOrEqual(Number(job.message) / 80 + 5);
  });

  test('process.exit() right after a burst loses no tracker and no line', async () => {
    const { job, lines } = await play('burst');
    expect(job.state).toBe('succeeded');
    expect(job.children.filter((child) => child.state === 'succeeded')).toHaveLength(5000);
    expect(lines).toEqual([...Array.from({ length: 5000 }, (_, index) => `line ${index}`), 'last']);
  });

  test.each([
    ['exit', 'exited with code 3'],
    ['throw', 'out of cheese'],
    ['forget', 'exited before finishing'],
  ])('%s fails what is unfinished with the reason', async (scenario, reason) => {
    const { job } = await play(scenario);
    expect(outline(job)).toEqual([
      `job failed ${reason}`,
      'done succeeded',
      `half failed ${reason}`,
      `waiting failed ${reason}`,
    ]);
    expect(job.children[1]?.value).toBe(5);
  });
});

test.each([
  ['worker', 'exited with code 1'],
  ['ipc', 'killed by SIGKILL'],
  ['stdout', 'killed by SIGKILL'],
] as const)('a sender on %s is heard before it blocks, and fails when it is killed', async (kind, reason) => {
  const sender = STARTERS[kind]('hang');
  const parent = new Tracker('parent');
  const stop = parent.subscribe(() => {
    if (parent.snapshot().children[0]?.children[0]?.state !== 'running') return;
    stop();
    if (sender instanceof Worker) void sender.terminate();
    else sender.kill('SIGKILL');
  });
  await receive(sender, parent).closed;
  expect(outline(parent.snapshot()).slice(1)).toEqual([`job failed ${reason}`, `blocked failed ${reason}`]);
  expect(sender.listenerCount('message') + sender.listenerCount('exit')).toBe(0);
});

test('a child that has already gone ends the receiver', async () => {
  const gone: ChildProcess = STARTERS.ipc('forget');
  await new Promise((resolve) => gone.on('close', resolve));
  expect(await receive(gone, new Tracker()).done).toEqual({ ok: true });
});

test('a port keeps the process alive until the work has ended, and no longer', async () => {
  const { stdout } = await node(
    nodeArgs(`
      import { Tracker } from 'gaugeline';
      import { receive, send } from 'gaugeline/relay';
      const { port1, port2 } = new MessageChannel();
      const [parent, job] = [new Tracker(), new Tracker('job')];
      receive(port1, parent);
      send(job, port2);
      setTimeout(() => job.succeed(), 50).unref();
      process.on('exit', () => console.log(parent.snapshot().children[0].state));`),
  );
  expect(stdout).toBe('succeeded\n');
});

test('what comes on a resting port in the last turn of the event loop is still read', async () => {
  const { stdout } = await node(
    nodeArgs(`
      import { Tracker } from 'gaugeline';
      import { receive, send } from 'gaugeline/relay';
      const { port1, port2 } = new MessageChannel();
      const parent = new Tracker();
      receive(port1, parent);
      const work = () => new Tracker().run((job) => send(job, port2));
      work();
      process.once('beforeExit', work);
      process.on('exit', () => console.log(parent.value));`),
  );
  expect(stdout).toBe('2\n');
});

test("a worker's error that the app does not handle still ends the process", async () => {
  const run = node(
    nodeArgs(`
      import { Worker } from 'node:worker_threads';
      import { progress } from 'gaugeline';
      import { receive } from 'gaugeline/relay';
      receive(new Worker(${JSON.stringify(SENDER)}, { argv: ['port', 'throw'], execArgv: [] }), progress('all'));`),
  );
  await expect(run).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining('out of cheese') });
});

test.each(['ipc', 'stdout'])('a sender on %s whose receiver has gone carries on and prints its lines', async (via) => {
  const source = `
    import { createLogger, Tracker } from 'gaugeline';
    import { send } from 'gaugeline/relay';
    const [job, logger] = [new Tracker('job'), createLogger()];
    send(job, ${via === 'ipc' ? 'process' : 'process.stdout'}, { logger });
    for await (const _ of process.stdin);
    await new Promise((resolve) => setImmediate(resolve));
    logger.info('still here');
    job.succeed();`;
  const child = spawn(process.execPath, nodeArgs(source), {
    cwd: ROOT,
    env: CLEAN_ENV,
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
  });
  const exit = new Promise((resolve) => child.on('exit', resolve));
  child.stdout?.destroy();
  child.disconnect();
  child.once('disconnect', () => child.stdin?.end());
  expect(Buffer.concat((await child.stderr?.toArray()) ?? []).toString()).toMatch(/^info +still here\n$/);
  expect(await exit).toBe(0);
});

test('the worker-pool example hashes real files', async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'inner'));
  const sums = [0, 1, 70_000, 3_000_000, 12].map((size, index) => {
    const [path, bytes] = [join(folder, index % 2 ? 'inner' : '', `${index}.bin`), Buffer.alloc(size, index)];
    writeFileSync(path, bytes);
    return `${createHash('sha256').update(bytes).digest('hex')}  ${path}`;
  });
  const { stdout, stderr } = await node(['--import', 'tsx', 'examples/worker-pool.ts', folder]);
  expect(stdout.trimEnd().split('\n').sort()).toEqual(sums.sort());
  expect(stderr).toMatch(/3\.bin: done, 3\.0 MB/);
  expect(stderr).toMatch(/: done, 5 files in .*\n$/);
});
