import { OFF_CODES } from '../../text/sgr.ts';
import type { LevelSetting } from '../level.ts';

type Ended = 'color' | 'bg' | 'bold' | 'dim' | 'italic' | 'underscore' | 'inverse' | 'hidden' | 'crossed';

/** The sequences that end a style. At level 0 they are empty. */
export type OffSequences = Readonly<Record<'reset' | 'reveal' | `${Ended}_off`, string>>;

const CODES: OffSequences = {
  reset: '0',
  color_off: OFF_CODES.foreground,
  bg_off: OFF_CODES.background,
  bold_off: OFF_CODES.intensity,
  dim_off: OFF_CODES.intensity,
  italic_off: OFF_CODES.italic,
  underscore_off: OFF_CODES.underline,
  inverse_off: OFF_CODES.polarity,
  hidden_off: OFF_CODES.conceal,
  reveal: OFF_CODES.conceal,
  crossed_off: OFF_CODES.strikethrough,
};

/** Gives `target` those sequences, as properties that follow the level. */
export function withOffSequences<Target extends object>(target: Target, setting: LevelSetting): Target & OffSequences {
  for (const [name, code] of Object.entries(CODES)) {
    Object.defineProperty(target, name, { get: () => (setting.level > 0 ? `\x1b[${code}m` : '') });
  }
  return target as Target & OffSequences;
}
