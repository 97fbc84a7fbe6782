// Where a terminal needs other bytes than the rest.
import { environmentOf, type OutputStream } from './capabilities.ts';

/** The `TERM_PROGRAM` of those that are built on xterm.js. The forks of VS Code keep its name. */
const XTERM_JS = /^(vscode|hyper|tabby|waveterm)$/i;

/** Only xterm.js needs the rows joined to the cursor's line. Others, such as zellij, then glue and lose printed lines. */
export function needsLinkedRows(stream: OutputStream): boolean {
  const env = environmentOf(stream);
  // These inherit the outer terminal's variables.
  if (env.TMUX || env.STY || env.ZELLIJ || /^(tmux|screen)/.test(env.TERM ?? '')) return false;
  const isTestTerminal = env !== process.env;
  return isTestTerminal || XTERM_JS.test(env.TERM_PROGRAM ?? '');
}

/** ConEmu takes "autowrap on" for "wrap at column 80". */
export function canSwitchAutowrap(stream: OutputStream): boolean {
  const { ConEmuANSI, ConEmuPID, TERM_PROGRAM } = environmentOf(stream);
  return Boolean(TERM_PROGRAM) || !(ConEmuANSI || ConEmuPID);
}

/** The width, if it can be relied on. In Windows Terminal, Node hears of a resize only while it reads raw input. */
export function certainColumnsOf(stream: OutputStream): number | undefined {
  return process.platform === 'win32' && environmentOf(stream) === process.env ? undefined : stream.columns;
}
