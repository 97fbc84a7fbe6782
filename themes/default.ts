import type { Theme } from './theme.ts';

// Text takes the terminal's own palette, and the gradient keeps to middle tones: both read on light and on dark.
export const defaultTheme: Theme = {
  name: 'default',
  glyphs: {
    spinner: 'dots',
    states: { pending: '○', paused: '‖', succeeded: '✔', warned: '▲', failed: '✖', skipped: '↷', cancelled: '⊘' },
    bar: { left: '', right: '', done: '━', partial: ['╸'], remaining: '─', failed: '×', skipped: '╌' },
    tree: { branch: '├ ', last: '└ ', through: '│ ', output: '┆ ' },
    ellipsis: '…',
    separator: '›',
  },
  asciiGlyphs: {
    spinner: 'line',
    states: { pending: 'o', paused: '=', succeeded: '+', warned: '!', failed: 'x', skipped: '>', cancelled: '~' },
    bar: { left: '[', right: ']', done: '=', partial: ['-'], remaining: ' ', failed: 'x', skipped: '~' },
    tree: { branch: '|- ', last: '`- ', through: '|  ', output: ': ' },
    ellipsis: '...',
    separator: '>',
  },
  styles: { name: '', title: 'bold', percent: '', figures: 'dim', detail: 'dim', guide: 'dim', output: 'dim' },
  stateStyles: {
    pending: 'dim',
    running: 'cyan',
    paused: 'yellow',
    succeeded: 'green',
    warned: 'yellow',
    failed: 'red',
    skipped: 'dim',
    cancelled: 'dim',
  },
  bar: {
    width: 22,
    styles: { done: 'cyan', complete: 'green', paused: 'yellow', remaining: 'dim', failed: 'red', skipped: 'dim' },
    gradient: ['#4f7df3', '#12a5c9', '#19b37b'],
  },
  gauge: { order: 'spinner-first', values: {} },
  log: {
    levels: {
      silly: { text: 'sill', style: 'dim' },
      verbose: { text: 'verb', style: 'dim' },
      info: { text: 'info', style: 'cyan' },
      timing: { text: 'time', style: 'magenta' },
      http: { text: 'http', style: 'green' },
      notice: { text: 'note', style: 'bold cyan' },
      warn: { text: 'WARN', style: 'bold yellow' },
      error: { text: 'ERR!', style: 'bold red' },
    },
    heading: 'bold',
    prefix: 'magenta',
    label: 'inverse',
    aside: 'dim',
    prefixWidth: 7,
    repeatLeadIn: false,
  },
};
