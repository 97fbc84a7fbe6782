import { defaultTheme } from './default.ts';
import { mergeTheme } from './extend.ts';
import type { Theme } from './theme.ts';

/** A Braille bar that fills dot by dot. */
export const dotsTheme: Theme = mergeTheme(defaultTheme, {
  name: 'dots',
  glyphs: {
    spinner: 'dots2',
    bar: { done: '⣿', partial: [...'⣄⣆⣇⣧⣷'], remaining: '⣀', failed: '⢕', skipped: '⣶', cancelled: '⠶' },
    tree: { last: '╰ ' },
  },
  asciiGlyphs: { bar: { done: ':', partial: [], remaining: '.' } },
  stateStyles: { running: 'green' },
  bar: { styles: { done: 'green', skipped: 'green' }, gradient: ['#129c8b', '#5aa61c'] },
  log: { prefix: 'green' },
});
