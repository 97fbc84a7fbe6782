import { themes } from '../../themes/index.ts';
import { lookOf } from '../plumbing/look.ts';
import { appendRun, type CellColor, type Run } from './runs.ts';

/** Two colours side by side are more likely a bar and its track. */
const FEWEST_COLORS = 3;

let themeColors: Set<CellColor | undefined> | undefined;

/**
 * Gives the runs of each gradient the one colour `gradient`. Those of the built-in themes are known by their colours,
 * however short the bar is, and any other by its several exact colours in a row.
 */
export function joinGradients(runs: Run[]): Run[] {
  themeColors ??= new Set(colorsOfThemes());
  const isOfTheme = runs.map(({ foreground }) => themeColors?.has(foreground));
  // A digit for each run, so that a pattern can find the stretches.
  const exact = runs.map(({ foreground }, index) => Number(isExact(foreground) && !isOfTheme[index])).join('');
  const marked = exact.replace(new RegExp(`1{${FEWEST_COLORS},}`, 'g'), (stretch) => 'g'.repeat(stretch.length));
  const joined: Run[] = [];
  runs.forEach((run, index) => {
    appendRun(joined, isOfTheme[index] || marked[index] === 'g' ? { ...run, foreground: 'gradient' } : run);
  });
  return joined;
}

function isExact(color: CellColor | undefined): boolean {
  return typeof color === 'string' || (color ?? 0) >= 16;
}

function colorsOfThemes(): CellColor[] {
  const looks = Object.values(themes)
    .filter(({ bar }) => bar.gradient.length > 0)
    .flatMap((theme) => [lookOf({ theme, colorLevel: 2 }), lookOf({ theme, colorLevel: 3 })]);
  return looks.flatMap(({ bands }) => bands.map(({ open }) => colorOfCode(open)));
}

/** Reads `38;5;n` or `38;2;r;g;b`. */
function colorOfCode(sequence: string): CellColor {
  const numbers = (sequence.match(/\d+/g) ?? []).slice(2).map(Number);
  return numbers.length === 1 ? (numbers[0] as number) : `#${Buffer.from(numbers).toString('hex')}`;
}
