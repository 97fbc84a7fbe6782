// Progress in the terminal's tab or the taskbar (OSC 9;4).

import { stepsDone } from '../text/format.ts';
import type { Branch } from '../tracker/branch.ts';
import type { Environment } from './capabilities.ts';

export const CLEAR_TASKBAR = '\x1b]9;4;0\x07';

/** What the taskbar shows of some work. */
export interface TaskbarProgress {
  fraction: number | undefined;
  state: 'running' | 'paused' | 'failed';
}

export function taskbarProgressOf(branch: Branch): TaskbarProgress {
  const hasFailure = branch.firstChildren(1, 'failed').length > 0;
  const state = hasFailure ? 'failed' : branch.state === 'paused' ? 'paused' : 'running';
  return { fraction: branch.view().fraction, state };
}

export function taskbarSequence({ fraction, state }: TaskbarProgress): string {
  if (fraction === undefined) return '\x1b]9;4;3\x07';
  return `\x1b]9;4;${{ running: 1, failed: 2, paused: 4 }[state]};${stepsDone(fraction, 100)}\x07`;
}

/** Only terminals that are known to support it: others show the sequence as a notification. */
export function hasTaskbar(env: Environment): boolean {
  // These inherit the outer terminal's variables, but do not pass the sequence on.
  if (env.TMUX || env.STY || env.ZELLIJ) return false;
  const isAtLeast = (major: number, minor: number, patch = 0): boolean => {
    const [own = 0, ownMinor = 0, ownPatch = 0] = (env.TERM_PROGRAM_VERSION?.match(/\d+/g) ?? []).map(Number);
    return (own - major || ownMinor - minor || ownPatch - patch) >= 0;
  };
  if (env.TERM_PROGRAM === 'ghostty') return isAtLeast(1, 2);
  if (env.TERM_PROGRAM === 'iTerm.app') return isAtLeast(3, 6, 6);
  // Any other terminal that names itself has only inherited the variables below.
  if (env.TERM_PROGRAM || env.KITTY_WINDOW_ID || env.ALACRITTY_WINDOW_ID) return false;
  return Boolean(env.WT_SESSION) || env.ConEmuANSI === 'ON';
}
