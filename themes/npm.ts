import { defaultTheme } from './default.ts';
import { mergeTheme } from './extend.ts';
import type { Theme } from './theme.ts';

const bar = { done: '#', partial: [], failed: 'x', skipped: '=', cancelled: '-' };

/** The classic gauge and log lines of npm. */
export const npmTheme: Theme = mergeTheme(defaultTheme, {
  name: 'npm',
  glyphs: { bar: { ...bar, left: '(', right: ')', remaining: '⠂' }, separator: '>' },
  asciiGlyphs: { bar: { ...bar, left: '[', right: ']', remaining: '.' } },
  styles: { title: '', detail: '' },
  stateStyles: { running: '' },
  bar: {
    width: 20,
    // npm filled the bar with white, which vanishes on a light background.
    styles: { done: 'inverse', complete: 'inverse', remaining: 'dim', failed: 'red inverse', skipped: 'inverse' },
  },
  gauge: { order: 'bar-first' },
  log: {
    levels: {
      silly: { text: 'sill', style: 'inverse' },
      verbose: { text: 'verb', style: 'cyan bg-black' },
      info: { text: 'info', style: 'green' },
      timing: { text: 'timing', style: 'green bg-black' },
      http: { text: 'http', style: 'green bg-black' },
      notice: { text: 'notice', style: 'cyan bg-black' },
      warn: { text: 'WARN', style: 'black bg-yellow' },
      error: { text: 'ERR!', style: 'red bg-black' },
    },
    heading: 'white bg-black',
    prefixWidth: 0,
    repeatLeadIn: true,
  },
});
