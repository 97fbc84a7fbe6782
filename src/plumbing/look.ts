import { mergeTheme, type ThemeOverrides } from '../../themes/extend.ts';
import { resolveTheme, type ThemeSpec } from '../../themes/index.ts';
import type { BarStyles, Glyphs, RowStyles, Theme } from '../../themes/theme.ts';
import { gradientPainters } from '../style/color/gradient.ts';
import { type ColorLevel, type Painter, painter, type StyleSpec } from '../style/paint.ts';
import { boundedCache } from '../text/bounded-cache.ts';
import { invalidOption } from '../text/errors.ts';
import { pad } from '../text/fit.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import { textWidth } from '../text/width.ts';
import type { TrackerState } from '../tracker/snapshot.ts';
import { frameAt, resolveSpinner, type Spinner } from './spinner.ts';

export interface LookOptions {
  theme?: ThemeSpec;
  /** 0 is no colour (the default), 1 is 16 colours, 2 is 256, 3 is true colour. */
  colorLevel?: ColorLevel;
  /** Default `true`. Without it, the theme's ASCII glyphs are used. */
  unicode?: boolean;
}

export interface RenderOptions extends LookOptions {
  /** In cells. Default 80. */
  width?: number;
}

/** A theme made ready for one kind of terminal. */
export interface Look {
  theme: Theme;
  colorLevel: ColorLevel;
  unicode: boolean;
  glyphs: Glyphs;
  spinner: Spinner;
  paint: Record<keyof RowStyles, Painter>;
  paintState: Record<TrackerState, Painter>;
  paintBar: Record<keyof BarStyles, Painter>;
  /** The colours of a bar from left to right; one colour without a gradient. */
  bands: Painter[];
  painterOf(style: StyleSpec): Painter;
  /** Makes a user's text safe for one row. */
  label(text: string): string;
}

// Enough to look smooth. A colour for each cell would triple the bytes of a frame.
const GRADIENT_BANDS = 8;
const WIDEST = 10_000;

const looks = new WeakMap<Theme, Look[]>();

export function lookOf({ theme: spec, colorLevel = 0, unicode = true }: LookOptions): Look {
  const theme = resolveTheme(spec);
  if (![0, 1, 2, 3].includes(colorLevel)) throw invalidOption('colorLevel', colorLevel, '0, 1, 2 or 3');
  if (!looks.has(theme)) looks.set(theme, []);
  const variants = looks.get(theme) as Look[];
  const variant = colorLevel * 2 + (unicode ? 1 : 0);
  variants[variant] ??= prepare(theme, colorLevel, Boolean(unicode));
  return variants[variant];
}

/** A width as a whole number of cells. Widths come from terminals, so an odd one means the default. */
export function widthOf({ width }: RenderOptions): number {
  return typeof width === 'number' && width >= 0 ? Math.min(Math.floor(width), WIDEST) : 80;
}

/** The mark of a state, at least as wide as the spinner so that names line up. */
export function stateGlyph(state: TrackerState, { spinner, glyphs }: Look, elapsedMs = 0): string {
  return state === 'running' ? frameAt(spinner, elapsedMs) : pad(glyphs.states[state], spinner.width);
}

/** A copy of a theme with any of its parts replaced. Throws for an unknown part, style or spinner. */
export function extendTheme(base: ThemeSpec, overrides: ThemeOverrides): Theme {
  const theme = mergeTheme(resolveTheme(base), overrides);
  for (const unicode of [true, false]) lookOf({ theme, unicode });
  return theme;
}

function prepare(theme: Theme, colorLevel: ColorLevel, unicode: boolean): Look {
  const glyphs = unicode ? theme.glyphs : theme.asciiGlyphs;
  const { done, partial, remaining, failed, skipped, cancelled = skipped } = glyphs.bar;
  for (const glyph of [done, ...partial, remaining, failed, skipped, cancelled]) {
    if (textWidth(glyph) !== 1) throw invalidOption('glyphs.bar', glyph, 'made of glyphs that are one cell wide');
  }

  const painterOf = boundedCache(256, (style: StyleSpec) => painter(style, colorLevel));
  const painters = <Key extends string>(styles: Record<Key, StyleSpec>): Record<Key, Painter> => {
    const entries = Object.entries<StyleSpec>(styles).map(([key, style]) => [key, painterOf(style)]);
    return Object.fromEntries(entries);
  };
  // Tried now, so that a wrong style throws where the theme is chosen and not at some later log line.
  const { levels, heading, prefix, label, aside } = theme.log;
  painters({ heading, prefix, label, aside });
  for (const badge of Object.values(levels)) painterOf(badge.style ?? '');

  const { gradient } = theme.bar;
  const bands = gradient.length > 0 ? gradientPainters(gradient, GRADIENT_BANDS, colorLevel) : [];
  return {
    theme,
    colorLevel,
    unicode,
    glyphs,
    spinner: resolveSpinner(glyphs.spinner, colorLevel > 0),
    paint: painters(theme.styles),
    paintState: painters(theme.stateStyles),
    paintBar: painters(theme.bar.styles),
    bands: colorLevel >= 2 && bands.length > 0 ? bands : [painterOf(theme.bar.styles.done)],
    painterOf,
    label: (text) => sanitizeLabel(text, colorLevel > 0),
  };
}
