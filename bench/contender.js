// The side of a benchmark that runs in the measured process.
import { writeFileSync } from 'node:fs';

/** Runs the contender that the command line names, and reports the figures that it returns. */
export async function runContender(contenders) {
  const figures = await contenders[process.argv[2]]();
  const { user, system } = process.cpuUsage();
  writeFileSync(process.env.BENCH_RESULT, JSON.stringify({ cpuMs: (user + system) / 1000, ...figures }));
}

/** The CPU time of `work` alone, without that of starting Node and loading the library. */
export async function cpuOf(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return { workCpuMs: (user + system) / 1000 };
}

/** The mean time of `step` over about a second, after a fifth of a second to warm up. */
export function timePerCall(step, batch = 1000) {
  let index = 0;
  const runBatch = () => {
    for (let left = batch; left > 0; left--) step(index++);
  };
  for (const start = performance.now(); performance.now() - start < 200; ) runBatch();
  const first = index;
  const start = performance.now();
  while (performance.now() - start < 1000) runBatch();
  return { ns: ((performance.now() - start) * 1e6) / (index - first) };
}

export const BARS = 20;
export const STEPS = 150;

/** 3,000 updates a millisecond apart, each bar in turn. */
export async function updateInTurn(update) {
  for (let step = 0; step < BARS * STEPS; step++) {
    update(step % BARS, Math.floor(step / BARS) + 1);
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

export function heapBytes() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
