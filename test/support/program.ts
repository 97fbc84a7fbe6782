import { nodeArgs, runInPty } from './pty.ts';

export const IMPORTS = `import { createDisplay, createLogger, progress, suspend, track } from 'gaugeline';
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const turn = () => new Promise((done) => setTimeout(done, 5));`;

/** Runs a program that has `IMPORTS` in a pseudo-terminal. */
export const run = (source: string, options?: Parameters<typeof runInPty>[2]) =>
  runInPty(process.execPath, nodeArgs(IMPORTS + source), options);
