import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from './folder.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from './pty.ts';

export const HAS_TMUX = spawnSync('tmux', ['-V']).status === 0;

/** Runs `before` and then a module's source in a tmux server of its own. The pane prints `end` after them. */
export function runInTmux(source: string, { before = 'true', columns = 100, rows = 24 } = {}) {
  const folder = temporaryFolder();
  const tmux = (...args: (string | number)[]) =>
    execFileSync('tmux', ['-u', '-S', join(folder, 'socket'), '-f', '/dev/null', ...args.map(String)], {
      cwd: ROOT,
      env: CLEAN_ENV,
      encoding: 'utf8',
    });
  const script = `trap : INT; ${before}\n"$@"; echo end; exec cat`;
  // tmux takes a semicolon at the end of an argument for the end of a command.
  tmux(
    'new-session',
    '-d',
    '-x',
    columns,
    '-y',
    rows,
    'sh',
    '-c',
    script,
    'sh',
    process.execPath,
    ...nodeArgs(`${source}\n`),
  );
  onTestFinished(() => {
    tmux('kill-server');
  });

  /** History and screen, with wrapped lines joined. */
  const text = () => tmux('capture-pane', '-p', '-J', '-S', '-').replace(/ +$/gm, '').trimEnd();
  const until = (wanted: RegExp) => expect.poll(text, { timeout: 20_000, interval: 20 }).toMatch(wanted);
  return { tmux, text, until };
}
