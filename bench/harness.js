// Runs one contender in a process of its own, so that none is compiled for, or collects, another's objects.
import { spawnSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { spawn } from '@lydell/node-pty';

const ENV = {
  PATH: process.env.PATH,
  TERM: 'xterm-256color',
  COLORTERM: 'truecolor',
  LANG: 'C.UTF-8',
  NODE_ENV: 'production',
};

/** Gives the figures that `work/<name>.js` reports for a contender, and the `kilobytes` that it wrote to its terminal. */
export async function measure(name, contender, env = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'gaugeline-bench-'));
  const resultFile = join(folder, 'result.json');
  const script = fileURLToPath(new URL(`work/${name}.js`, import.meta.url));
  const terminal = spawn(process.execPath, ['--expose-gc', script, contender], {
    cols: 100,
    rows: 40,
    env: { ...ENV, ...env, BENCH_RESULT: resultFile },
  });
  // Held open, or the last output would be dropped when the program closes its end.
  const device = openSync(terminal.ptsName, constants.O_RDONLY | constants.O_NOCTTY);
  let bytes = 0;
  let lastOutput = '';
  terminal.onData((data) => {
    bytes += Buffer.byteLength(data);
    lastOutput = (lastOutput + data).slice(-2000);
  });
  try {
    const { exitCode } = await new Promise((resolve) => terminal.onExit(resolve));
    if (exitCode !== 0) throw new Error(`${name} failed for ${contender}:\n${lastOutput}`);
    return { kilobytes: bytes / 1000, ...JSON.parse(readFileSync(resultFile, 'utf8')) };
  } finally {
    closeSync(device);
    rmSync(folder, { recursive: true });
  }
}

/** The contenders take turns, `rounds` times. Gives for each the median of each figure. */
export async function compare(name, contenders, rounds, env) {
  const runs = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) runs[index].push(await measure(name, contender, env));
  }
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const medians = (results) =>
    Object.fromEntries(Object.keys(results[0]).map((key) => [key, median(results.map((result) => result[key]))]));
  return Object.fromEntries(contenders.map((contender, index) => [contender, medians(runs[index])]));
}

export function isInstalled(command) {
  return !spawnSync(command, ['--version']).error;
}
