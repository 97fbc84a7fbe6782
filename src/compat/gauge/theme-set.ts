import { codedError, unknownName } from '../../text/errors.ts';
import { baseTheme } from './base-theme.ts';
import type { ClassicSelector, ClassicTheme } from './types.ts';

/** Theme names by `hasUnicode`, then by `hasColor`. */
type Defaults = Record<`${boolean}`, Partial<Record<`${boolean}`, string>>>;

/** Named themes, and which of them suits which terminal. Calling it is `getDefault`. */
export interface ThemeSet {
  (selector?: ClassicSelector): ClassicTheme;
  themes: Record<string, ClassicTheme>;
  /** By platform, or `fallback`. */
  defaults: Record<string, Defaults>;
  /** The parent of a theme that names none. */
  baseTheme: ClassicTheme;
  /** The theme for a terminal, or else the nearest plainer one. Throws `EMISSINGTHEME` if there is none. */
  getDefault(selector?: ClassicSelector): ClassicTheme;
  setDefault(name: string): void;
  setDefault(selector: ClassicSelector, name: string): void;
  /** Throws `EMISSINGTHEME` for an unknown name. */
  getTheme(name: string): ClassicTheme;
  getThemeNames(): string[];
  newTheme(theme: ClassicTheme): ClassicTheme;
  newTheme(parent: ClassicTheme, theme: ClassicTheme): ClassicTheme;
  addTheme(name: string, theme: ClassicTheme): void;
  addTheme(name: string, parent: ClassicTheme, theme: ClassicTheme): void;
  /** Mixes values into every theme of this set, also those that are added later. */
  addToAllThemes(theme: ClassicTheme): void;
  /** A copy, which can be changed without changing this set. */
  newThemeSet(): ThemeSet;
}

export interface ThemeSetConstructor {
  new (): ThemeSet;
  (): ThemeSet;
}

// A set is a function, and gauge makes one with or without `new`; a class could do neither.
export const ThemeSet = function ThemeSet(): ThemeSet {
  const set: ThemeSet = Object.assign((selector?: ClassicSelector) => set.getDefault(selector), {
    themes: {},
    defaults: {},
    baseTheme: { ...baseTheme },

    getDefault(selector?: ClassicSelector): ClassicTheme {
      const platform = selector?.platform || process.platform;
      const hasUnicode = Boolean(selector?.hasUnicode);
      const hasColor = Boolean(selector?.hasColor);
      for (const names of [set.defaults[platform], set.defaults.fallback]) {
        const name =
          names?.[`${hasUnicode}`][`${hasColor}`] ??
          names?.false[`${hasColor}`] ??
          names?.[`${hasUnicode}`].false ??
          names?.false.false;
        if (name !== undefined) return set.getTheme(name);
      }
      const wanted = { platform, hasUnicode, hasColor };
      const message = `No gauge theme is the default for ${JSON.stringify(wanted)}. Name one with setDefault().`;
      throw Object.assign(codedError('EMISSINGTHEME', message), wanted);
    },

    setDefault(first: ClassicSelector | string, second?: string): void {
      const selector = typeof first === 'string' ? {} : first;
      const platform = selector?.platform ?? 'fallback';
      set.defaults[platform] ??= { true: {}, false: {} };
      set.defaults[platform][`${Boolean(selector?.hasUnicode)}`][`${Boolean(selector?.hasColor)}`] =
        typeof first === 'string' ? first : second;
    },

    getTheme(name: string): ClassicTheme {
      if (Object.hasOwn(set.themes, name)) return set.themes[name] as ClassicTheme;
      const names = set.getThemeNames();
      const error = names.length
        ? unknownName('EMISSINGTHEME', 'gauge theme', name, names)
        : codedError('EMISSINGTHEME', `Unknown gauge theme "${name}": the set is empty. Add one with addTheme().`);
      throw Object.assign(error, { theme: name });
    },

    getThemeNames: (): string[] => Object.keys(set.themes),

    newTheme: (first: ClassicTheme, second?: ClassicTheme): ClassicTheme =>
      second ? mixIn(mixIn({}, first), second) : mixIn({ ...set.baseTheme }, first),

    addTheme(name: string, first: ClassicTheme, second?: ClassicTheme): void {
      set.themes[name] = set.newTheme(first, second as ClassicTheme);
    },

    addToAllThemes(theme: ClassicTheme): void {
      for (const target of [set.baseTheme, ...Object.values(set.themes)]) mixIn(target, theme);
    },

    newThemeSet(): ThemeSet {
      const copy = ThemeSet();
      copy.baseTheme = { ...set.baseTheme };
      copy.defaults = structuredClone(set.defaults);
      for (const [name, theme] of Object.entries(set.themes)) copy.themes[name] = { ...theme };
      return copy;
    },
  });
  return Object.setPrototypeOf(set, ThemeSet.prototype);
} as ThemeSetConstructor;

Object.setPrototypeOf(ThemeSet.prototype, Function.prototype);

/** Keeps one spelling of the bar's key, so that the later layer wins whichever it uses. */
function mixIn(target: ClassicTheme, { progressBarTheme, ...rest }: ClassicTheme = {}): ClassicTheme {
  return Object.assign(target, rest, progressBarTheme && { progressbarTheme: progressBarTheme });
}
