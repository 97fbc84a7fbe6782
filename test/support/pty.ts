import { closeSync, constants, openSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type IPty, spawn } from '@lydell/node-pty';
import { createTerminal, type TestTerminal } from 'gaugeline/testing';
import { onTestFailed, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A terminal's environment and nothing else, so that a child behaves the same in CI. */
export const CLEAN_ENV = { PATH: process.env.PATH ?? '', TERM: 'xterm-256color', LANG: 'C.UTF-8' };

export interface PtyRun {
  pty: IPty;
  terminal: TestTerminal;
  exit: Promise<{ exitCode: number; signal?: number }>;
  /** Resolves once the screen or scrollback matches, or the check holds. */
  until(wanted: string | RegExp | (() => boolean)): Promise<void>;
}

/** Runs a command in a real pseudo-terminal that is shown on the emulator. */
export function runInPty(
  command: string,
  args: string[],
  { columns = 80, rows = 24, env = {} }: { columns?: number; rows?: number; env?: Record<string, string> } = {},
): PtyRun {
  const terminal = createTerminal({ columns, rows });
  const pty = spawn(command, args, { cols: columns, rows, cwd: ROOT, env: { ...CLEAN_ENV, ...env } });
  // Held open, or the last output would be dropped when the program closes its end.
  const device = openSync((pty as IPty & { ptsName: string }).ptsName, constants.O_RDONLY | constants.O_NOCTTY);
  const checks = new Set<() => void>();
  let hasExited = false;
  pty.onData((data) => {
    terminal.stream.write(data);
    for (const check of checks) check();
  });
  const exit = new Promise<{ exitCode: number; signal?: number }>((resolve) => pty.onExit(resolve));
  void exit.then(() => {
    closeSync(device);
    hasExited = true;
    for (const check of checks) check();
  });
  onTestFailed(() => console.error(`The terminal held:\n${terminal.text()}`));
  onTestFinished(() => {
    if (!hasExited) pty.kill('SIGKILL');
  });

  const until: PtyRun['until'] = (wanted) =>
    new Promise((resolve, reject) => {
      const check = () => {
        const text = terminal.text();
        const holds =
          typeof wanted === 'function'
            ? wanted()
            : typeof wanted === 'string'
              ? text.includes(wanted)
              : wanted.test(text);
        if (!holds && !hasExited) return;
        checks.delete(check);
        if (holds) resolve();
        else reject(new Error(`The program ended before showing ${wanted}:\n${text}`));
      };
      checks.add(check);
      check();
    });
  return { pty, terminal, exit, until };
}

/** The arguments that make Node run a module's source against the built package. */
export function nodeArgs(source: string): string[] {
  return ['--input-type=module', '--eval', source];
}
