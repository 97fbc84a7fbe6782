import { boundedCache } from '../../text/bounded-cache.ts';
import { fit, spaces } from '../../text/fit.ts';
import { graphemes, isNarrow, textWidth } from '../../text/width.ts';
import { toFinite } from '../../tracker/inputs.ts';
import type { BarTheme, ClassicStatus } from './types.ts';

/** The functions that draw the spinner and the bar. Every new theme starts from them. */
export type BaseTheme = {
  activityIndicator(values: ClassicStatus, steps: unknown, width?: number): string | undefined;
  progressbar(values: ClassicStatus, theme: BarTheme, width: number): string | undefined;
};

const stepsOf = boundedCache(16, (steps: string) => (isNarrow(steps) ? [...steps] : [...graphemes(steps)]));

export const baseTheme: BaseTheme = {
  activityIndicator({ spun }, theme) {
    const steps = typeof theme === 'string' ? stepsOf(theme) : theme;
    return spun != null && Array.isArray(steps) ? steps[spun % steps.length] : undefined;
  },

  progressbar({ completed }, theme, width) {
    if (completed == null) return undefined;
    const fraction = typeof completed === 'number' ? completed : (toFinite(completed) ?? Number.NaN);
    if (Number.isNaN(fraction)) return spaces(width);
    return barOf(theme, width, Math.round(width * Math.min(1, Math.max(0, fraction))));
  },
};

// A bar has few states and is drawn many times. Themes can be changed in place, so their fields are compared.
let last: BarTheme & { width: number; bars: string[] } = { width: -1, bars: [] };

function barOf(theme: BarTheme, width: number, done: number): string {
  const { preComplete, complete = '#', postComplete, preRemaining, remaining = '.', postRemaining } = theme;
  if (
    last.width !== width ||
    last.complete !== complete ||
    last.remaining !== remaining ||
    last.preComplete !== preComplete ||
    last.postComplete !== postComplete ||
    last.preRemaining !== preRemaining ||
    last.postRemaining !== postRemaining
  ) {
    last = { width, bars: [], preComplete, complete, postComplete, preRemaining, remaining, postRemaining };
  }
  last.bars[done] ??=
    stretch(preComplete, complete, postComplete, done) + stretch(preRemaining, remaining, postRemaining, width - done);
  return last.bars[done];
}

function stretch(pre: string | undefined, glyph: string, post: string | undefined, cells: number): string {
  if (cells <= 0) return '';
  const run = String(glyph).repeat(Math.ceil(cells / (textWidth(String(glyph)) || 1)));
  return fit((pre ?? '') + fit(run, cells) + (post ?? ''), cells);
}
