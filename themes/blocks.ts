import { defaultTheme } from './default.ts';
import { mergeTheme } from './extend.ts';
import type { Theme } from './theme.ts';

/** A solid bar that moves an eighth of a cell at a time, and log levels as badges. */
export const blocksTheme: Theme = mergeTheme(defaultTheme, {
  name: 'blocks',
  glyphs: {
    spinner: { frames: ['▖', '▘', '▝', '▗'], interval: 160 },
    bar: { left: '▕', right: '▏', done: '█', partial: [...'▏▎▍▌▋▊▉'], remaining: ' ', failed: '▒', skipped: '░' },
  },
  asciiGlyphs: { bar: { left: '|', right: '|', done: '#', partial: ['.', ':'] } },
  styles: { percent: 'bold' },
  stateStyles: { running: 'blue' },
  bar: { width: 24, styles: { done: 'blue' }, gradient: ['#4f7df3', '#9163e8'] },
  log: {
    levels: {
      silly: { text: ' SILL ', style: 'dim' },
      verbose: { text: ' VERB ', style: 'dim' },
      info: { text: ' INFO ', style: 'inverse blue' },
      timing: { text: ' TIME ', style: 'inverse magenta' },
      http: { text: ' HTTP ', style: 'inverse green' },
      notice: { text: ' NOTE ', style: 'inverse cyan' },
      warn: { text: ' WARN ', style: 'inverse yellow' },
      error: { text: ' ERR! ', style: 'inverse red' },
    },
    prefix: 'bold',
  },
});
