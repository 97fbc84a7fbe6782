import type { StyleSpec } from '../src/style/paint.ts';
import { unknownName } from '../src/text/errors.ts';
import { isRecord } from '../src/text/kinds.ts';
import type { SpinnerSpec, Theme } from './theme.ts';

type Overrides<Part> = unknown extends Part
  ? Part
  : [Part] extends [SpinnerSpec | StyleSpec | number | boolean]
    ? Part
    : { [Key in keyof Part]?: Overrides<Part[Key]> };

/** Any parts of a theme. Lists and spinners are replaced whole. */
export type ThemeOverrides = Overrides<Theme>;

/** The parts whose keys are the user's to choose. */
const OPEN_PARTS = ['log.levels', 'gauge.values'];

/** A copy of `base` with `overrides` laid over it. */
export function mergeTheme(base: Theme, overrides: ThemeOverrides): Theme {
  const theme = merge(base, overrides, '') as Theme;
  // The inherited gradient would hide the colour that was asked for.
  if (overrides.bar?.styles?.done !== undefined && !overrides.bar.gradient) theme.bar.gradient = [];
  return theme;
}

function merge(base: unknown, override: unknown, path: string): unknown {
  if (override === undefined) return base;
  if (!isRecord(base) || !isRecord(override) || path.endsWith('.spinner')) return override;
  const merged = { ...base };
  for (const [key, value] of Object.entries(override)) {
    if (!Object.hasOwn(base, key) && !OPEN_PARTS.includes(path)) {
      throw unknownName('ERR_UNKNOWN_THEME_PART', `part of ${path || 'a theme'}`, key, Object.keys(base));
    }
    merged[key] = merge(base[key], value, path ? `${path}.${key}` : key);
  }
  return merged;
}
