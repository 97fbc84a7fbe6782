import { invalidOption, unknownName } from '../text/errors.ts';
import type { SgrAttribute } from '../text/sgr.ts';
import { type Color, colorsToSuggest, notAColor, readColor } from './color/color.ts';

/**
 * One thing that a style asks for. Every notation is read into a list of these; later ones win.
 * `css` is for a browser console. A terminal passes it over, and with it a colour that only a browser can read.
 */
export type Trait =
  | { readonly kind: 'modifier'; readonly attribute: SgrAttribute; readonly code: string }
  | { readonly kind: Layer; readonly color: Color | undefined; readonly css?: string }
  | { readonly kind: 'css'; readonly css: string }
  | { readonly kind: 'link'; readonly url: string }
  | { readonly kind: 'reset' };

export type Layer = 'foreground' | 'background';

export type Modifier = keyof typeof MODIFIERS;

export const MODIFIERS = {
  bold: ['intensity', '1'],
  dim: ['intensity', '2'],
  italic: ['italic', '3'],
  underline: ['underline', '4'],
  blink: ['blink', '5'],
  inverse: ['polarity', '7'],
  hidden: ['conceal', '8'],
  strikethrough: ['strikethrough', '9'],
  overline: ['overlined', '53'],
} as const;

export type ModifierAlias = keyof typeof ALIASES;

const ALIASES = {
  underscore: 'underline',
  under: 'underline',
  flash: 'blink',
  invert: 'inverse',
  reverse: 'inverse',
  crossed: 'strikethrough',
  strike: 'strikethrough',
} as const;

/** Where a style keeps its traits. Registered, so that a style from another copy of the package is understood. */
export const TRAITS: unique symbol = Symbol.for('gaugeline.traits');

/** What the chain and `dye()` make. */
export interface HasTraits {
  readonly [TRAITS]: readonly Trait[];
}

/** Tokens with spaces between them, such as `'bold cyan'` or `'black bg#ff8800'`, or a style from `style` or `dye()`. */
export type StyleSpec = string | HasTraits;

/** Reads a style in either form. Throws for an unknown token. */
export function traitsOf(spec: StyleSpec): readonly Trait[] {
  // A space inside brackets, as in rgb(1, 2, 3), does not end a token.
  if (typeof spec === 'string') return (spec.match(/(?:\([^()]*\)|\S)+/g) ?? []).map(tokenTrait);
  const traits = spec?.[TRAITS];
  if (!traits) throw invalidOption('style', spec, 'a string of tokens such as "bold cyan", or a style');
  return traits;
}

/** Reads one token, or throws and names the nearest valid one. */
export function tokenTrait(token: string): Trait {
  const trait = readToken(token);
  if (trait) return trait;
  if (/^(bg-?)?[#*\d-]+[\d,]|#|\(/.test(token)) throw notAColor(token.replace(/^bg-?/, ''));
  const colors = colorsToSuggest(token);
  const valid = [...modifierNames(), ...colors, ...colors.map((name) => `bg-${name}`)];
  throw unknownName('ERR_UNKNOWN_STYLE', 'style', token, valid);
}

/** Reads one token, if it is one. */
export function readToken(token: string): Trait | undefined {
  return readModifier(token) ?? readColorToken(token);
}

/** A modifier under any of its names, or `reset`. */
export function readModifier(token: string): Trait | undefined {
  const word = token.toLowerCase();
  if (word === 'reset') return { kind: 'reset' };
  const name = Object.hasOwn(ALIASES, word) ? ALIASES[word as ModifierAlias] : word;
  if (!Object.hasOwn(MODIFIERS, name)) return undefined;
  const [attribute, code] = MODIFIERS[name as Modifier];
  return { kind: 'modifier', attribute, code };
}

/** Every name that `readModifier` knows. */
export function modifierNames(): string[] {
  return [...Object.keys(MODIFIERS), ...Object.keys(ALIASES), 'reset'];
}

function readColorToken(token: string): Trait | undefined {
  const name = token.replace(/^bg-?/i, '');
  const color = readColor(name);
  return color && { kind: name === token ? 'foreground' : 'background', color };
}
