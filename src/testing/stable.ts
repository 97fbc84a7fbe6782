// Masks what depends on real time. It works on cells, so that it serves for the output of another process too.
import { themes } from '../../themes/index.ts';
import type { Theme } from '../../themes/theme.ts';
import { appendRun, type Run, textOf, trimRuns } from './runs.ts';

type Mask = [RegExp, (found: string, ...groups: string[]) => string];

// A mask keeps the length of the text, so that each character keeps its style. No cell can hold these two.
const [GONE, BLANK] = ['\0', '\x01'];
const gone = (text: string): string => GONE.repeat(text.length);
const blank = (text: string): string => BLANK.repeat(text.length);

const PLAIN: Run = { cells: [], attributes: [], foreground: undefined, background: undefined };

const DURATION = /(?:\d+[mhd] ?\d\d[smh]|\d{1,3}(?:\.\d+)?m?s)(?![\w-]|\.\w)/.source;
const RATE = /\d[\d.,]*(?:[kMGTPE]| [kKMGTPE]?i?B)?\/(?:s|min|h)\b/.source;
const PACE = `${RATE}|(?:${DURATION}|\\d+[mhd]) (?:left|so far)\\b`;

/** A bar of unknown length is a quarter full, and has no percentage after it. */
function sweepMask({ left, remaining, done, right }: Theme['glyphs']['bar']): Mask {
  const [open, track, band, close] = [left, remaining, done, right].map((glyph) => glyph.replace(/[[\]().*|]/, '\\$&'));
  const pattern = new RegExp(`(?<!\\S)${open}(${track}*(${band}+)${track}*)${close}(?!\\S| +\\d+%)`, 'g');
  return [pattern, (bar, cells = '', full = '') => (full.length === Math.round(cells.length / 4) ? blank(bar) : bar)];
}

const MASKS: Mask[] = [
  [/(?<![⠀-⣿])[⠀-⣿▖▘▝▗◐◓◑◒](?!\S)/g, () => '⠋'],
  [/(?<=^(?:[|`]- |[| ] {2})*|^\[[^\]]+\] )[\\|/](?= \S|$)(?!.* \|$)/g, () => '-'],
  ...Object.values(themes).flatMap(({ glyphs, asciiGlyphs }) => [sweepMask(glyphs.bar), sweepMask(asciiGlyphs.bar)]),
  [/\b(?:\d{4}-\d\d-\d\dT)?\d\d:\d\d:\d\d(?:\.\d{3})?/g, (time) => time.replace(/\d/g, '#')],
  // Our own figures leave no placeholder, because quick work does not have them at all.
  [new RegExp(`(?<=[✔+] .* {2})done(?: in ${DURATION})?(?: {2}(?=[^ │┃║])|(?= *$| *[│┃║]| {3}))`, 'g'), gone],
  [new RegExp(`(?<= {2}|^ ?)(?:${PACE}|(?:in )?${DURATION}(?= {2}| ?$))`, 'g'), blank],
  [new RegExp(`,? (?:${PACE})| in (?:${DURATION}|[\\d.]*m?…)`, 'g'), gone],
  [new RegExp(`(?<![\\w./-])(?:${RATE}|${DURATION})`, 'g'), (figure) => `#${gone(figure.slice(1))}`],
  // Padding after a figure would tell how wide it was.
  [/(?<=\0\S* {2}) +(?![ │┃║])/g, gone],
];

/** The runs of one line, masked. */
export function stableRuns(runs: Run[]): Run[] {
  const owners = runs.flatMap((run) => Array<Run>(textOf(run).length).fill(run));
  const line = trimRuns(runs).map(textOf).join('');
  const masked = MASKS.reduce((text, [pattern, mask]) => text.replace(pattern, mask), line);
  const result: Run[] = [];
  const add = (text: string, run = PLAIN): void => appendRun(result, { ...run, cells: [{ text, width: 1 }] });
  let lost = 0;
  for (const [index, character] of masked.split('').entries()) {
    // A border stays in its column.
    if ('│┃║'.includes(character)) for (; lost > 0; lost--) add(' ');
    if (character === GONE) lost++;
    else if (character === BLANK) add(' ');
    else add(character, owners[index]);
  }
  return trimRuns(result);
}
