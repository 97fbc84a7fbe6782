// Asks tmux what a pane holds. Nothing that a program can write to a terminal reaches its history.
import { sgrParameters, splitEscapes } from '../text/escapes.ts';
import { readSgr } from '../text/sgr.ts';
import { attempt } from './attempt.ts';
import type { Environment } from './capabilities.ts';

const TIMEOUT_MS = 500;

/** Text in one underline colour, which is `r;g;b` or empty. */
export interface Run {
  text: string;
  color: string;
}

export interface PaneView {
  columns: number;
  rows: number;
  cursorRow: number;
  /** Row 0 is the top of the screen. The newest history comes before it, at negative rows. */
  lines: { row: number; runs: Run[] }[];
}

/** Whether a terminal with this environment is a pane of tmux 3.2 or later, the first to name itself. */
export function isTmuxPane(env: Environment): boolean {
  return env.TERM_PROGRAM === 'tmux' && Boolean(env.TMUX && env.TMUX_PANE) && !env.STY;
}

/**
 * The screen of our pane and `depth` lines of its history, or nothing if tmux does not answer. With `pullsHistory`,
 * history first moves back onto the screen, in place of the rows under the cursor.
 */
export function viewPane(env: Environment, depth: number, pullsHistory: boolean): PaneView | undefined {
  const pane = ['-t', env.TMUX_PANE ?? ''];
  const args = [
    ...(pullsHistory ? ['resize-pane', '-T', ...pane, ';'] : []),
    ...['display-message', '-p', ...pane, '#{pane_width} #{pane_height} #{cursor_y}', ';'],
    ...['capture-pane', '-p', '-e', '-N', '-S', `-${depth}`, ...pane],
  ];
  const { execFileSync } = process.getBuiltinModule('node:child_process');
  const answer = attempt(() =>
    execFileSync('tmux', args, {
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: TIMEOUT_MS,
      killSignal: 'SIGKILL',
      maxBuffer: Infinity,
    }),
  );
  const [figures = '', ...lines] = answer?.split('\n').slice(0, -1) ?? [];
  const [columns, rows, cursorRow] = figures.split(' ').map(Number);
  if (!columns || !rows || cursorRow === undefined) return undefined;
  const firstRow = rows - lines.length;
  return { columns, rows, cursorRow, lines: runsOf(lines).map((runs, index) => ({ row: firstRow + index, runs })) };
}

function runsOf(lines: string[]): Run[][] {
  // tmux tells only of changes, also from one line to the next.
  let color = '';
  return lines.map((line) => {
    const runs: Run[] = [];
    splitEscapes(
      line,
      (text) => runs.push({ text, color }),
      (sequence) => {
        const parameters = sgrParameters(sequence);
        if (parameters === undefined) return;
        readSgr(parameters, (attribute) => {
          if (attribute === 'reset') color = '';
        });
        if (/^5[89]\b/.test(parameters)) color = /^58\D+2\D+(.*)/.exec(parameters)?.[1]?.replaceAll(':', ';') ?? '';
      },
    );
    return runs;
  });
}
