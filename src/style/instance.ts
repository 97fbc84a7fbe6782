import { describeValue } from '../text/errors.ts';
import { splitEscapes, stripEscapes, styleOrLink } from '../text/escapes.ts';
import { checkOptionNames } from '../text/option-names.ts';
import type { CssColorName, Hue } from './color/color.ts';
import type { ColorStream } from './detect.ts';
import { paintGradient, RAINBOW } from './effects/gradient-text.ts';
import { highlight as highlightAt } from './highlight.ts';
import type { HighlightProfile } from './highlight-profile.ts';
import { LevelSetting } from './level.ts';
import { ansiTags } from './notations/ansi-tags.ts';
import type { ChainName } from './notations/chain.ts';
import { markupTags } from './notations/markup.ts';
import { type OffSequences, withOffSequences } from './notations/off-sequences.ts';
import { paintTemplate } from './notations/template.ts';
import type { ColorLevel } from './paint.ts';
import { makeStyle, type Style } from './style.ts';
import { type HasTraits, type ModifierAlias, traitsOf } from './traits.ts';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type CubeStep = 0 | 1 | 2 | 3 | 4 | 5;
type NamedColor = `${Hue}-bright` | CssColorName | `gray${`0${Exclude<Digit, 0>}` | `1${Digit}` | 20 | 21 | 22}`;
type NumericColor = `#${string}` | `${number},${number},${number}` | `*${CubeStep},${CubeStep},${CubeStep}`;
type FunctionalColor = `rgb(${string})` | `ansi256(${number})`;

/** One argument of `dye()`. */
export type StyleToken =
  ChainName | ModifierAlias | `${'' | 'bg-'}${NamedColor | FunctionalColor}` | `${'' | 'bg'}${NumericColor}`;

/** Makes a style from tokens and other styles, in any order. `Args` are the arguments of its `format`. */
export interface Dye extends OffSequences {
  <Args extends unknown[] = unknown[]>(...tokens: (StyleToken | HasTraits)[]): Style<Args>;
  strip(text: string): string;
}

/** Reads tags in a string, or in the literal parts of a template. */
export type TagReader = (text: TemplateStringsArray | string, ...values: unknown[]) => string;

/** The start of a chain, and every other notation, at one colour level. */
export interface StyleInstance extends Style {
  /** Assign to it to change every style of this instance, also those made before. */
  level: ColorLevel;
  /** Whether the level is above 0. */
  enabled: boolean;
  /** Whether the stream shows colour, whatever the level is set to. */
  readonly supportsColor: boolean;
  readonly dye: Dye;
  readonly ansi: TagReader & { enabled: boolean };
  readonly markup: TagReader;
  readonly highlight: (value: unknown, profile?: HighlightProfile) => string;
  readonly gradient: (text: string, stops: readonly string[]) => string;
  readonly rainbow: (text: string) => string;
}

export interface StyleOptions {
  /** Left out, it is detected from `stream`. */
  level?: ColorLevel;
  /** `false` is level 0, and `true` is at least level 1. */
  enabled?: boolean;
  /** Where the text will go. The default is `process.stdout`. */
  stream?: ColorStream;
}

const SETTING = Symbol('setting');

// Shared by all instances: with accessors of its own, V8 would look up an instance's properties the slow way.
const LEVEL_ACCESSORS: PropertyDescriptorMap = {
  level: accessor('level'),
  enabled: accessor('enabled'),
  supportsColor: { get: accessor('supportsColor').get },
};

function accessor(
  name: 'level' | 'enabled' | 'supportsColor',
): PropertyDescriptor & ThisType<{ [SETTING]: LevelSetting }> {
  return {
    get() {
      return this[SETTING][name];
    },
    set(value: unknown) {
      Reflect.set(this[SETTING], name, value);
    },
  };
}

/** The text without its escape sequences: styles, links, cursor moves and all others. */
export function strip(text: string): string {
  return stripEscapes(describeValue(text));
}

/** Whether the text holds a colour, another style or a link. */
export function hasColor(text: string): boolean {
  return splitEscapes(describeValue(text), () => '', styleOrLink) !== '';
}

/** Makes an instance whose level is its own. */
export function createStyle(options: StyleOptions = {}): StyleInstance {
  checkOptionNames('createStyle', options, ['level', 'enabled', 'stream']);
  const { level, enabled, stream } = options;
  const setting = new LevelSetting(stream);
  if (level !== undefined) setting.level = level;
  if (enabled !== undefined) setting.enabled = enabled;
  const dye = (...tokens: (StyleToken | HasTraits)[]) => makeStyle(setting, tokens.flatMap(traitsOf));
  const ansi = Object.assign(
    (text: TemplateStringsArray | string, ...values: unknown[]) =>
      paintTemplate(ansiTags, text, values, ansi.enabled ? setting.level : 0),
    { enabled: true },
  ) as StyleInstance['ansi'];
  const notations = {
    dye: withOffSequences(Object.assign(dye, { strip }), setting) as Dye,
    ansi,
    markup: (text, ...values) => paintTemplate(markupTags(), text, values, setting.level),
    highlight: (value, profile) => highlightAt(value, profile, setting.level),
    gradient: (text, stops) => paintGradient(describeValue(text), stops, setting.level),
    rainbow: (text) => paintGradient(describeValue(text), RAINBOW, setting.level),
  } satisfies Partial<StyleInstance>;
  const instance = Object.assign(makeStyle(setting, []), notations, { [SETTING]: setting });
  return Object.defineProperties(instance, LEVEL_ACCESSORS) as Style as StyleInstance;
}

/** The chain for stdout: `style.red.bold('text')`. The functions beside it follow its level. */
export const style: StyleInstance = createStyle();

/** Makes a style from tokens: `dye('bold', 'bg-red', '#f00')`. */
export const dye: Dye = style.dye;

/** Reads `%{f.red;bold}` tags in a template. Interpolated values are never read as tags. */
export const ansi: StyleInstance['ansi'] = style.ansi;

/** Reads `[fg=red st=bold]…[/>]` tags in a string or a template. Interpolated values are never read as tags. */
export const markup: TagReader = style.markup;

/** Prints any value, styled by type as the profile says. */
export const highlight: StyleInstance['highlight'] = style.highlight;

/** Colours text from the first stop to the last, grapheme by grapheme. Stops are hex colours or CSS names. */
export const gradient: StyleInstance['gradient'] = style.gradient;

/** Colours text from red to violet, grapheme by grapheme. */
export const rainbow: StyleInstance['rainbow'] = style.rainbow;
