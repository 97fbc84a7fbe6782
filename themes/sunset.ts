import { defaultTheme } from './default.ts';
import { mergeTheme } from './extend.ts';
import type { Theme } from './theme.ts';

/** Squares that run from violet to orange. */
export const sunsetTheme: Theme = mergeTheme(defaultTheme, {
  name: 'sunset',
  glyphs: {
    spinner: { frames: ['◐', '◓', '◑', '◒'], interval: 160 },
    bar: { done: '■', partial: ['▪'], remaining: '·', skipped: '▣', cancelled: '□' },
    tree: { last: '╰ ' },
  },
  asciiGlyphs: { bar: { done: '*', partial: ['+'], remaining: '.' } },
  stateStyles: { running: 'magenta' },
  bar: { styles: { done: 'magenta', skipped: 'magenta' }, gradient: ['#9163e8', '#e0489a', '#e87b1e'] },
  log: { levels: { info: { style: 'magenta' } }, prefix: 'bold' },
});
