import { defaultTheme } from './default.ts';
import { mergeTheme } from './extend.ts';
import type { Theme } from './theme.ts';

// Nothing is in the palette's blue, which many terminals draw too dark to read on black.
/** A solid bar that moves an eighth of a cell at a time, and log levels as badges. */
export const blocksTheme: Theme = mergeTheme(defaultTheme, {
  name: 'blocks',
  glyphs: {
    spinner: { frames: ['▖', '▘', '▝', '▗'], interval: 160 },
    bar: {
      left: '▕',
      right: '▏',
      done: '█',
      partial: [...'▏▎▍▌▋▊▉'],
      remaining: ' ',
      failed: '▒',
      skipped: '▓',
      cancelled: '░',
    },
  },
  asciiGlyphs: { bar: { left: '|', right: '|', done: '#', partial: ['.', ':'] } },
  styles: { percent: 'bold' },
  bar: { width: 24, gradient: ['#4f7df3', '#9163e8'] },
  log: {
    levels: {
      silly: { text: ' SILL ', style: 'dim' },
      verbose: { text: ' VERB ', style: 'dim' },
      info: { text: ' INFO ', style: 'inverse cyan' },
      timing: { text: ' TIME ', style: 'inverse magenta' },
      http: { text: ' HTTP ', style: 'inverse green' },
      notice: { text: ' NOTE ', style: 'bold inverse cyan' },
      warn: { text: ' WARN ', style: 'inverse yellow' },
      error: { text: ' ERR! ', style: 'inverse red' },
    },
    prefix: 'bold',
  },
});
