import { defaultTheme } from './default.ts';
import { mergeTheme } from './extend.ts';
import type { Theme } from './theme.ts';

/** Nothing but ASCII, on any terminal. */
export const asciiTheme: Theme = mergeTheme(defaultTheme, {
  name: 'ascii',
  glyphs: defaultTheme.asciiGlyphs,
  bar: { gradient: [] },
});
