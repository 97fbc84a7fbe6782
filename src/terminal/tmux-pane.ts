// Asks tmux what a pane holds. Nothing that a program can write to a terminal reaches its history.

import { attempt } from '../process/attempt.ts';
import { sgrParameters, splitEscapes } from '../text/escapes.ts';
import { Pen } from '../text/pen.ts';
import { readSgr } from '../text/sgr.ts';
import type { Environment } from './capabilities.ts';

const TIMEOUT_MS = 500;

export interface PaneLine {
  /** With its styles, but for underline colours. */
  text: string;
  /** The underline colour of each run of text: `r;g;b`, or empty. */
  colors: string[];
}

export interface PaneView {
  columns: number;
  rows: number;
  cursorRow: number;
  historyRows: number;
  /** Whether clearing the screen moves it into the history, and the history can be pulled back. */
  canPull: boolean;
  /** From the row that was asked for to the bottom of the screen. */
  lines: PaneLine[];
}

export interface PaneQuery {
  /** 0 is the top of the screen, and history is negative. */
  fromRow: number;
  /** Gives a wrapped line as one. */
  joinsLines?: boolean;
  /** First fills the screen from the history. This is the view, down to its cursor, that has just been cleared. */
  pullsAfterClearing?: PaneView | undefined;
}

const STATE = '#{pane_width} #{pane_height} #{cursor_y} #{history_size}';
const OBSTACLES = '#{pane_in_mode} #{alternate_on} #{==:#{scroll-on-clear},0}';

/** Whether a terminal with this environment is a pane of tmux 3.2 or later, the first to name itself. */
export function isTmuxPane(env: Environment): boolean {
  return env.TERM_PROGRAM === 'tmux' && Boolean(env.TMUX) && /^%\d+$/.test(env.TMUX_PANE ?? '') && !env.STY;
}

/** Our pane at one instant, or nothing if tmux does not answer. */
export function viewPane(env: Environment, query: PaneQuery): PaneView | undefined {
  const { fromRow, joinsLines, pullsAfterClearing } = query;
  const pane = env.TMUX_PANE ?? '';
  const args = [
    ...(pullsAfterClearing ? pullCommand(pane, pullsAfterClearing) : []),
    ...['display-message', '-p', '-t', pane, `${STATE} ${OBSTACLES}`, ';'],
    ...['capture-pane', '-p', '-t', pane, '-e', joinsLines ? '-J' : '-N', '-S', String(fromRow)],
  ];
  const { execFileSync } = process.getBuiltinModule('node:child_process');
  const answer = attempt(() =>
    execFileSync('tmux', args, {
      // Out of reach of Ctrl+C and Ctrl+Z. Node's types lack the option.
      ...{ detached: true },
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: TIMEOUT_MS,
      killSignal: 'SIGKILL',
      maxBuffer: Infinity,
    }),
  );
  const [figures = '', ...lines] = answer?.split('\n').slice(0, -1) ?? [];
  const [columns, rows, cursorRow = 0, historyRows = 0, ...obstacles] = figures.split(' ').map(Number);
  if (!columns || !rows) return undefined;
  const canPull = obstacles.every((obstacle) => obstacle === 0);
  return { columns, rows, cursorRow, historyRows, canPull, lines: readLines(lines) };
}

/**
 * `resize-pane -T` must never run unguarded. It shortens the history but not tmux's count of scrolled lines, and the
 * server can then crash when the pane grows taller (3.3a, 3.5a). Clearing the screen zeroes that count, so tmux itself
 * checks that exactly the cleared lines have reached the history and nothing else has changed.
 */
function pullCommand(pane: string, { columns, rows, cursorRow, historyRows }: PaneView): string[] {
  const isJustCleared = `#{==:${STATE},${columns} ${rows} 0 ${historyRows + cursorRow + 1}}`;
  return ['if-shell', '-F', '-t', pane, isJustCleared, `resize-pane -T -t ${pane}`, ';'];
}

function readLines(lines: string[]): PaneLine[] {
  // tmux tells only of changes, also from one line to the next.
  const pen = new Pen();
  let color = '';
  const onEscape = (sequence: string): void => {
    pen.apply(sequence);
    const parameters = sgrParameters(sequence);
    if (parameters === undefined) return;
    readSgr(parameters, (attribute) => {
      if (attribute === 'reset') color = '';
    });
    if (/^5[89]\b/.test(parameters)) color = /^58\D+2\D+(.*)/.exec(parameters)?.[1]?.replaceAll(':', ';') ?? '';
  };
  return lines.map((captured) => {
    const line: PaneLine = { text: '', colors: [] };
    const onText = (run: string): void => {
      line.text += pen.open + run + pen.close;
      line.colors.push(color);
    };
    splitEscapes(captured, onText, onEscape);
    return line;
  });
}
