import { invalidOption, unknownName } from '../src/text/errors.ts';
import { asciiTheme } from './ascii.ts';
import { blocksTheme } from './blocks.ts';
import { defaultTheme } from './default.ts';
import { dotsTheme } from './dots.ts';
import { npmTheme } from './npm.ts';
import { sunsetTheme } from './sunset.ts';
import type { Theme } from './theme.ts';

export type ThemeName = 'default' | 'npm' | 'ascii' | 'blocks' | 'dots' | 'sunset';

/** A theme, or the name of a built-in one. */
export type ThemeSpec = ThemeName | Theme;

export const themes: Readonly<Record<ThemeName, Theme>> = {
  default: defaultTheme,
  npm: npmTheme,
  ascii: asciiTheme,
  blocks: blocksTheme,
  dots: dotsTheme,
  sunset: sunsetTheme,
};

export function resolveTheme(spec: ThemeSpec = defaultTheme): Theme {
  if (typeof spec === 'string') {
    if (Object.hasOwn(themes, spec)) return themes[spec];
    throw unknownName('ERR_UNKNOWN_THEME', 'theme', spec, Object.keys(themes));
  }
  if (spec?.glyphs && spec.log) return spec;
  throw invalidOption('theme', spec, 'the name of a theme or a whole theme, such as extendTheme() makes');
}
