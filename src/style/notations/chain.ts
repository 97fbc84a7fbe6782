import { type Color, HUES, type Hue, notAColor, paletteColor, readHex, rgbColor } from '../color/color.ts';
import { type Layer, MODIFIERS, type Modifier, type Trait, tokenTrait } from '../traits.ts';

type BasicName = Hue | `${Hue}Bright` | 'gray' | 'grey';

/** The properties of a chain, such as `bold`, `red` and `bgRedBright`. */
export type ChainName = Modifier | 'reset' | BasicName | `bg${Capitalize<BasicName>}`;

/** The methods of a chain that take a colour as numbers. */
export interface ColorMethods<Next> {
  /** Colours the text with `#f80` or `#ff8800`. The `#` may be left out. */
  hex(color: string): Next;
  /** Colours the text with channels from 0 to 255. */
  rgb(red: number, green: number, blue: number): Next;
  /** Colours the text with an entry of the 256-colour palette. */
  ansi256(index: number): Next;
  /** As `hex`, for the background. */
  bgHex(color: string): Next;
  /** As `rgb`, for the background. */
  bgRgb(red: number, green: number, blue: number): Next;
  /** As `ansi256`, for the background. */
  bgAnsi256(index: number): Next;
}

const COLOR_READERS = { hex: hexColor, rgb: rgbColor, ansi256: paletteColor };

/** Gives a prototype what the terminal's chain and the browser's have in common. */
export function defineChain<Base>(prototype: object, extend: (base: Base, trait: Trait) => unknown): void {
  const colors = [...HUES, ...HUES.map((hue) => `${hue}Bright`), 'gray', 'grey'];
  for (const name of [...Object.keys(MODIFIERS), 'reset', ...colors, ...colors.map(backgroundName)]) {
    Object.defineProperty(prototype, name, {
      get(this: Base) {
        // Kept on the style it was read from, so that a chain is built once.
        const value = extend(this, tokenTrait(name));
        Object.defineProperty(this, name, { value });
        return value;
      },
    });
  }
  for (const [name, read] of Object.entries<(...args: never[]) => Color>(COLOR_READERS)) {
    const method = (kind: Layer) =>
      function (this: Base, ...args: never[]) {
        return extend(this, { kind, color: read(...args) });
      };
    Object.assign(prototype, { [name]: method('foreground'), [backgroundName(name)]: method('background') });
  }
}

function backgroundName(name: string): string {
  return `bg${name.charAt(0).toUpperCase()}${name.slice(1)}`;
}

function hexColor(text: string): Color {
  const hex = String(text).replace(/^#?/, '#');
  const rgb = readHex(hex);
  if (!rgb) throw notAColor(hex);
  return { space: 'rgb', rgb };
}
