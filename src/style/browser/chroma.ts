// Nothing here, or in what it imports, may import a module of Node.
import { invalidOption, unknownName } from '../../text/errors.ts';
import { type CssColorName, colorNames, notAColor, readColor, readCssName, rgbColor } from '../color/color.ts';
import { readCssColor } from '../color/css-color.ts';
import { detectColorLevel } from '../detect.ts';
import { type ChainName, type ColorMethods, defineChain } from '../notations/chain.ts';
import { type HasTraits, type Layer, modifierNames, readToken, TRAITS, type Trait } from '../traits.ts';
import { consoleArguments, type Segment, segment } from './console-arguments.ts';

type Chain = { readonly [Name in ChainName | CssColorName | 'strike' | 'clear' | 'none']: Chroma };

/** A style for a browser console. Pass it to a log call, and it holds for the values after it. */
export interface Chroma extends HasTraits, Chain, ColorMethods<Chroma> {
  /** Joins this style and some values into one argument for a log call. */
  (...values: unknown[]): Segment;
  /** Colours the text with any CSS colour. */
  color(color: string): Chroma;
  /** Sets any CSS background. */
  bg(background: string): Chroma;
  /** Sets `font-family`. */
  font(family: string): Chroma;
  /** Sets `font-size`. */
  size(size: string): Chroma;
  /** Sets `border-radius`. */
  radius(radius: string): Chroma;
  /** Sets `border`. */
  border(border: string): Chroma;
  /** Sets `padding`. */
  padding(padding: string): Chroma;
  /** Adds CSS declarations of your own. */
  style(css: string): Chroma;
  /** `console.log`, starting in this style. It can be kept and called on its own. */
  readonly log: (...values: unknown[]) => void;
  /** As `log`, for `console.warn`. */
  readonly warn: (...values: unknown[]) => void;
  /** As `log`, for `console.error`. */
  readonly error: (...values: unknown[]) => void;
  /** What `log` would hand to a browser's console: a `%c` format and its arguments. */
  args(...values: unknown[]): unknown[];
}

const PROPERTIES = {
  font: 'font-family',
  size: 'font-size',
  radius: 'border-radius',
  border: 'border',
  padding: 'padding',
};
const KEYWORDS = /^(?:transparent|currentcolor|inherit|initial|unset|revert|none|canvas|canvastext)$/i;
// What promises, JSON, debuggers and test runners look for on any value.
const PROBES = /^(?:then|to[A-Z]\w*|asymmetricMatch|nodeType|tagName|inspect|prototype|splice|.*[^a-zA-Z\d].*)$/;

// Reached only by a name that no prototype has: a CSS colour in any case, or a mistake.
const anyOtherName = new Proxy(Function.prototype, {
  get(functions, name, receiver: Chroma) {
    if (typeof name === 'symbol' || name in functions || PROBES.test(name))
      return Reflect.get(functions, name, receiver);
    if (name === 'clear' || name === 'none') return makeChroma([]);
    const trait = readCssName(name) ? colorTrait('foreground', name.toLowerCase()) : readToken(name);
    if (trait) return extend(receiver, trait);
    const names = [...Object.getOwnPropertyNames(prototype), ...modifierNames(), 'clear', 'none', ...colorNames()];
    throw unknownName('ERR_UNKNOWN_STYLE', 'style', name, names);
  },
});

const prototype: object = {
  color(color: string) {
    return extend(this, colorTrait('foreground', color));
  },
  bg(background: string) {
    return extend(this, colorTrait('background', background));
  },
  style(css: string) {
    return extend(this, { kind: 'css', css: `${css}`.trim().replace(/;?$/, ';') });
  },
  args(...values: unknown[]) {
    return consoleArguments([this, ...values], 'css');
  },
} satisfies ThisType<Chroma> as object;

defineChain(prototype, extend);
for (const [name, property] of Object.entries(PROPERTIES)) {
  Object.defineProperty(prototype, name, {
    value(this: Chroma, value: string) {
      return this.style(`${property}:${value}`);
    },
  });
}
for (const method of ['log', 'warn', 'error'] as const) {
  Object.defineProperty(prototype, method, {
    get(this: Chroma) {
      return (...values: unknown[]) => {
        const stream = globalThis.process?.[method === 'log' ? 'stdout' : 'stderr'];
        // A page with Node in it, as in Electron, still logs to a browser's console.
        const target = stream && !('document' in globalThis) ? detectColorLevel(stream) : 'css';
        console[method](...consoleArguments([this, ...values], target));
      };
    },
  });
}
Object.setPrototypeOf(prototype, anyOtherName);

/** Styles for a browser console: `chroma.red.bold.log('text')`. In a terminal, what only CSS can do falls away. */
export const chroma: Chroma = makeChroma([]);

function makeChroma(traits: readonly Trait[]): Chroma {
  const style = Object.assign((...values: unknown[]) => segment(traits, values), { [TRAITS]: traits });
  return Object.setPrototypeOf(style, prototype);
}

function extend(base: Chroma, trait: Trait): Chroma {
  return makeChroma([...base[TRAITS], trait]);
}

function colorTrait(kind: Layer, css: string): Trait {
  if (typeof css !== 'string') throw invalidOption('color', css, 'a CSS colour');
  const [red = 0, green = 0, blue = 0, alpha = 0] = readCssColor(css) ?? [];
  if (alpha > 0) return { kind, css, color: rgbColor(red, green, blue) };
  // Only a browser can judge a function such as var() or linear-gradient(), but a word or a hex colour can be checked.
  if (/^#?[\w-]*$/.test(css) && !KEYWORDS.test(css) && !readCssColor(css)) {
    const color = readColor(css);
    if (!color) throw notAColor(css);
    return { kind, color };
  }
  return { kind, css, color: undefined };
}
