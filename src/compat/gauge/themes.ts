import { color } from '../console-control-strings/index.ts';
import { ThemeSet } from './theme-set.ts';
import type { ClassicTheme } from './types.ts';

/** gauge's four themes. */
export const themes: ThemeSet = new ThemeSet();

// The glyphs take the colour of their background, so that the bar is two solid blocks.
const BLOCKS = {
  preComplete: color('bgBrightWhite', 'brightWhite'),
  postComplete: color('reset'),
  preRemaining: color('bgBrightBlack', 'brightBlack'),
  postRemaining: color('reset'),
};

const ASCII: ClassicTheme = {
  preProgressbar: '[',
  postProgressbar: ']',
  progressbarTheme: { complete: '#', remaining: '.' },
  activityIndicatorTheme: '-\\|/',
  preSubsection: '>',
};

const BRAILLE: ClassicTheme = {
  ...ASCII,
  preProgressbar: '(',
  postProgressbar: ')',
  progressbarTheme: { complete: '#', remaining: '⠂' },
  activityIndicatorTheme: '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏',
};

addPair('ASCII', 'colorASCII', ASCII, false, ['fallback']);
addPair('brailleSpinner', 'colorBrailleSpinner', BRAILLE, true, ['darwin', 'linux']);

function addPair(name: string, colored: string, theme: ClassicTheme, hasUnicode: boolean, platforms: string[]): void {
  themes.addTheme(name, theme);
  themes.addTheme(colored, { ...theme, progressbarTheme: { ...theme.progressbarTheme, ...BLOCKS } });
  for (const platform of platforms) {
    themes.setDefault({ platform, hasUnicode }, name);
    themes.setDefault({ platform, hasUnicode, hasColor: true }, colored);
  }
}
