import { color } from '../console-control-strings/index.ts';
import { ThemeSet } from './theme-set.ts';

/** gauge's four themes. */
export const themes: ThemeSet = new ThemeSet();

// The glyphs take the colour of their background, so that the bar is two solid blocks.
const BLOCKS = {
  preComplete: color('bgBrightWhite', 'brightWhite'),
  postComplete: color('reset'),
  preRemaining: color('bgBrightBlack', 'brightBlack'),
  postRemaining: color('reset'),
};

for (const { name, colored, ends, remaining, spinner, hasUnicode, platforms } of [
  {
    name: 'ASCII',
    colored: 'colorASCII',
    ends: '[]',
    remaining: '.',
    spinner: '-\\|/',
    hasUnicode: false,
    platforms: ['fallback'],
  },
  {
    name: 'brailleSpinner',
    colored: 'colorBrailleSpinner',
    ends: '()',
    remaining: '⠂',
    spinner: '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏',
    hasUnicode: true,
    platforms: ['darwin', 'linux'],
  },
]) {
  const bar = { complete: '#', remaining };
  themes.addTheme(name, {
    preProgressbar: ends[0],
    postProgressbar: ends[1],
    progressbarTheme: bar,
    activityIndicatorTheme: spinner,
    preSubsection: '>',
  });
  themes.addTheme(colored, themes.getTheme(name), { progressbarTheme: { ...bar, ...BLOCKS } });
  for (const platform of platforms) {
    themes.setDefault({ platform, hasUnicode }, name);
    themes.setDefault({ platform, hasUnicode, hasColor: true }, colored);
  }
}
