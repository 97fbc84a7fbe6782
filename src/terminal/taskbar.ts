// Progress in the terminal's tab or the taskbar (OSC 9;4).

import { stepsDone } from '../text/format.ts';
import type { Branch } from '../tracker/branch.ts';
import { type Clock, systemClock } from '../tracker/clock.ts';
import { fractionToShow } from '../tracker/shown-figures.ts';
import type { Environment } from './capabilities.ts';

const CLEAR_TASKBAR = '\x1b]9;4;0\x07';

/** Ghostty drops the progress after about 15 seconds without a word. */
const REPEAT_MS = 5000;

/** What the taskbar shows of some work. */
export interface TaskbarProgress {
  fraction: number | undefined;
  state: 'running' | 'paused' | 'failed';
}

export function taskbarProgressOf(branch: Branch): TaskbarProgress {
  const hasFailure = branch.firstChildren(1, 'failed').length > 0;
  const state = hasFailure ? 'failed' : branch.state === 'paused' ? 'paused' : 'running';
  return { fraction: fractionToShow(branch.view()), state };
}

/** What one terminal has been told. */
export class Taskbar {
  #sequence = '';
  #sentAt = 0;

  /** The sequence that shows `progress`, or clears it; nothing if the terminal knows already. */
  update(progress: TaskbarProgress | undefined, clock: Clock = systemClock): string {
    const sequence = progress ? taskbarSequence(progress) : '';
    if (sequence === this.#sequence && (sequence === '' || clock.now() - this.#sentAt < REPEAT_MS)) return '';
    this.#sequence = sequence;
    this.#sentAt = clock.now();
    return sequence || CLEAR_TASKBAR;
  }
}

function taskbarSequence({ fraction, state }: TaskbarProgress): string {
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
