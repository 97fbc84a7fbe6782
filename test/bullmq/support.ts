import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, Worker } from 'bullmq';
import { Tracker, type TrackerSnapshot } from 'gaugeline';
import { watchQueue } from 'gaugeline/bullmq';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { optionsFor, startServer } from '../../examples/local-server.js';

let serial = 0;

/** Unlike `vi.waitFor`, it leaves fake timers alone. */
export async function until(check: () => unknown) {
  const deadline = Date.now() + 40_000;
  for (; Date.now() < deadline; await sleep(20)) {
    try {
      return await check();
    } catch {}
  }
  return check();
}

/** A promise that the test settles. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return Object.assign(opened, { open });
}

export const jobs = (count: number, opts = {}, name = 'job') =>
  Array.from({ length: count }, () => ({ name, data: {}, opts }));

/** Fails the jobs that are called `bad`. */
export async function failBad(job) {
  if (job.name === 'bad') throw new Error(`reason ${job.id}`);
}

/** The rows below a tracker, indented by depth. */
export function outline({ children }: TrackerSnapshot, indent = ''): string[] {
  return children.flatMap((child) => {
    const { name, state, message, fraction } = child;
    const remark = message ?? (state === 'running' && fraction !== undefined ? `${Math.round(fraction * 100)}%` : '');
    return [`${indent}${name} ${state} ${remark}`.trimEnd(), ...outline(child, `${indent}  `)];
  });
}

/** One server for the file. The function gives a test a queue of its own, and closes all that it opens. */
export function useServer() {
  let server: Awaited<ReturnType<typeof startServer>>;
  beforeAll(async () => {
    server = await startServer();
  });
  afterAll(() => server?.remove());

  return (queueOptions = {}) => {
    const name = `queue-${++serial}`;
    const options = { ...optionsFor(server.connection), ...queueOptions };
    const closing = (thing) => {
      onTestFinished(() => thing.close(true));
      return thing.on('error', () => {});
    };
    const queue = closing(new Queue(name, options));
    const work = (processor, own = {}) => closing(new Worker(name, processor, { ...options, ...own }));
    const watch = async (own = {}) => {
      const parent = new Tracker('All');
      const warnings: string[] = [];
      const watching = await watchQueue(queue, parent, { onWarning: ({ code }) => warnings.push(code), ...own });
      onTestFinished(watching.close);
      const row = () => parent.snapshot().children[0] as TrackerSnapshot;
      return { ...watching, parent, warnings, row, rows: () => outline(row()) };
    };
    return { server, name, options, queue, work, watch, closing };
  };
}
