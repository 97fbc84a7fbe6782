// What watching costs a BullMQ queue: `node bench/queue.js [JOBS] [ROUNDS]`, after `npm run build`.
// Four workers take short jobs that are removed as they complete, so the watcher must see every event.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { Queue, Worker } from 'bullmq';
import { createDisplay } from 'gaugeline';
import { reportTo, watchQueue } from 'gaugeline/bullmq';
import { optionsFor, startServer } from '../examples/local-server.js';

const WORKERS = 4;
const BULK = 5000;
const FAIL_EVERY = 1000;
const SETUPS = ['unwatched', 'watched', 'watched, reportTo'];

const cpuSeconds = (since) => Object.values(process.cpuUsage(since)).reduce((sum, micros) => sum + micros) / 1e6;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const reply = async (child) => (await once(child, 'message'))[0];

/** Tells the time of its last job and its CPU time, when it is asked. */
async function work({ name, connection, setup }) {
  let lastJobAt = 0;
  const job = async ({ id }) => {
    lastJobAt = Date.now();
    if (id % FAIL_EVERY === 0) throw new Error('planned');
  };
  const reported = (each) => reportTo(each, (task) => task.run('Step', () => job(each)));
  const worker = new Worker(name, setup.includes('reportTo') ? reported : job, {
    ...optionsFor(connection),
    autorun: false,
  });
  await worker.waitUntilReady();
  process.send('ready');
  await reply(process);
  const cpu = process.cpuUsage();
  void worker.run();
  await reply(process);
  process.send({ lastJobAt, cpu: cpuSeconds(cpu) });
}

/** Draws every frame, into a terminal that drops it. */
async function watch({ name, connection }) {
  const stream = Object.assign(new Writable({ write: (_text, _encoding, done) => done() }), {
    isTTY: true,
    columns: 100,
    rows: 40,
  });
  const root = createDisplay({ stream, mode: 'live' }).progress('Bench');
  const { done } = await watchQueue(new Queue(name, optionsFor(connection)), root);
  const heaps = [];
  let collecting = 0;
  const weigh = () => {
    const before = process.cpuUsage();
    globalThis.gc();
    heaps.push(process.memoryUsage().heapUsed / 1e6);
    collecting += cpuSeconds(before);
  };
  // At a quarter, a half and three quarters, and at the end.
  setInterval(() => root.fraction >= (heaps.length + 1) / 4 && heaps.length < 3 && weigh(), 100);
  const cpu = process.cpuUsage();
  process.send('ready');
  const outcome = await done;
  weigh();
  process.send({ outcome, heaps, cpu: cpuSeconds(cpu) - collecting });
}

/** Only Redis tells its CPU time, and how many commands it has run, those inside scripts included. */
async function serverUsage(queue) {
  const info = (await (await queue.getBackend().client)?.info()) ?? '';
  const figure = (name) => Number(new RegExp(`^${name}:(.+)`, 'm').exec(info)?.[1]);
  return { cpu: figure('used_cpu_sys') + figure('used_cpu_user'), commands: figure('total_commands_processed') };
}

async function measure(connection, name, setup, count) {
  const queue = new Queue(name, optionsFor(connection));
  for (let added = 0; added < count; added += BULK) {
    const length = Math.min(BULK, count - added);
    await queue.addBulk(Array.from({ length }, () => ({ name: 'job', data: {}, opts: { removeOnComplete: true } })));
  }
  const startChild = async (role) => {
    const args = ['--child', JSON.stringify({ role, name, connection, setup })];
    const child = fork(fileURLToPath(import.meta.url), args, { execArgv: ['--expose-gc'] });
    await reply(child);
    return child;
  };
  const workers = await Promise.all(Array.from({ length: WORKERS }, () => startChild('worker')));
  const watcher = setup === 'unwatched' ? undefined : await startChild('watcher');
  const watched = watcher && reply(watcher);

  const serverBefore = await serverUsage(queue);
  const startedAt = Date.now();
  for (const worker of workers) worker.send('go');
  while ((await queue.getJobCountByTypes('waiting', 'active')) > 0) await new Promise((done) => setTimeout(done, 500));
  const seen = await watched;
  const serverAfter = await serverUsage(queue);
  for (const worker of workers) worker.send('report');
  const reports = await Promise.all(workers.map(reply));
  for (const child of [...workers, watcher]) child?.disconnect();
  await queue.obliterate({ force: true });
  await queue.close();

  const failed = Math.floor(count / FAIL_EVERY);
  if (seen && JSON.stringify(seen.outcome) !== JSON.stringify({ completed: count - failed, failed })) {
    console.error(`${setup}: the counts are not exact: ${JSON.stringify(seen.outcome)}`);
    process.exitCode = 1;
  }
  if (seen)
    console.log(
      `${setup}: ${JSON.stringify(seen.outcome)}, heap ${seen.heaps.map((mb) => mb.toFixed(1)).join(' ')} MB`,
    );
  return {
    'jobs/s': (1000 * count) / (Math.max(...reports.map(({ lastJobAt }) => lastJobAt)) - startedAt),
    'commands a job': (serverAfter.commands - serverBefore.commands) / count,
    'server CPU s': serverAfter.cpu - serverBefore.cpu,
    'workers CPU s': reports.reduce((sum, { cpu }) => sum + cpu, 0),
    'watcher CPU s': seen?.cpu ?? 0,
  };
}

async function main(count = 100_000, rounds = 3) {
  const server = await startServer();
  const runs = SETUPS.map(() => []);
  for (let round = 0; round < Number(rounds); round++) {
    for (let turn = 0; turn < SETUPS.length; turn++) {
      // Each round starts with another setup, so that a machine that slows down does not always hurt the same one.
      const index = (round + turn) % SETUPS.length;
      runs[index].push(await measure(server.connection, `bench-${round}-${index}`, SETUPS[index], Number(count)));
    }
  }
  await server.remove();

  const medianOf = (results, key) => median(results.map((result) => result[key]));
  const rowOf = (results) => ({
    ...Object.fromEntries(Object.keys(results[0]).map((key) => [key, Number(medianOf(results, key).toFixed(2))])),
    'throughput %': Number(((100 * medianOf(results, 'jobs/s')) / medianOf(runs[0], 'jobs/s')).toFixed(1)),
  });
  console.log(`${count} jobs, ${WORKERS} workers, ${server.backend}, median of ${rounds}`);
  console.table(Object.fromEntries(SETUPS.map((setup, index) => [setup, rowOf(runs[index])])));
}

if (process.argv[2] === '--child') {
  const settings = JSON.parse(process.argv[3]);
  process.on('disconnect', () => process.exit());
  await (settings.role === 'worker' ? work : watch)(settings);
} else await main(...process.argv.slice(2));
