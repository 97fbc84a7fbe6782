import cssColors from 'color-name';
import { codedError, describeValue, unknownName } from '../../text/errors.ts';

export type CssColorName = keyof typeof cssColors;

export type Rgb = readonly [red: number, green: number, blue: number];

/** One of the terminal's own 16 colours, an entry of its 256-colour palette, or an exact colour. */
export type Color = { readonly space: 'basic' | 'palette'; readonly index: number } | ExactColor;
type ExactColor = { readonly space: 'rgb'; readonly rgb: Rgb };

/** The terminal's first eight colours, in the order of their codes. */
export const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const;
export type Hue = (typeof HUES)[number];

/** `gray01` to `gray22` are the palette's grey ramp without its two ends. */
const GRAY_STEPS = 22;
export const FIRST_GRAY = 232;
export const CUBE_LEVELS: readonly number[] = [0, 95, 135, 175, 215, 255];

// Each terminal chooses its own first 16. These are used where a number is needed.
const BASIC_RGB = [
  0x000000, 0xcc0000, 0x4e9a06, 0xc4a000, 0x3465a4, 0x75507b, 0x06989a, 0xd3d7cf, 0x555753, 0xef2929, 0x00ba13,
  0xfce94f, 0x729fcf, 0xf200cb, 0x00b5bd, 0xeeeeec,
];

/** The channels of any colour. */
export function rgbOf(color: Color): Rgb {
  if (color.space === 'rgb') return color.rgb;
  const { index } = color;
  if (index < 16) return unpack(BASIC_RGB[index] as number);
  if (index >= FIRST_GRAY) {
    const gray = 8 + (index - FIRST_GRAY) * 10;
    return [gray, gray, gray];
  }
  const channel = (place: number) => CUBE_LEVELS[Math.floor((index - 16) / place) % 6] as number;
  return [channel(36), channel(6), channel(1)];
}

/** The palette entry at a place of the 6×6×6 cube. */
export function cubeIndex([red, green, blue]: Rgb): number {
  return 16 + 36 * red + 6 * green + blue;
}

/** An exact colour. Fractions are rounded; a channel outside 0 to 255 throws. */
export function rgbColor(red: number, green: number, blue: number): Color {
  return { space: 'rgb', rgb: [inRange(red, 255), inRange(green, 255), inRange(blue, 255)] };
}

/** An entry of the 256-colour palette. */
export function paletteColor(index: number): Color {
  return { space: 'palette', index: inRange(index, 255) };
}

/** The channels of `#rgb` or `#rrggbb`. An alpha part is passed over. */
export function readHex(text: string): Rgb | undefined {
  const digits = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.exec(text)?.[1];
  if (digits === undefined) return undefined;
  return unpack(Number.parseInt((digits.length < 6 ? digits.replace(/./g, '$&$&') : digits).slice(0, 6), 16));
}

/** The channels of a CSS colour name, in any case. */
export function readCssName(name: string): Rgb | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(cssColors, key) ? cssColors[key as CssColorName] : undefined;
}

/** A colour as tokens spell it. A name that both the terminal and CSS have, such as `red`, is the terminal's. */
export function readColor(text: string): Color | undefined {
  const name = text.toLowerCase();
  const rgb = readHex(name);
  if (rgb) return { space: 'rgb', rgb };
  return readTerminalName(name) ?? readNumbers(name) ?? exactColorNamed(name);
}

/** As `readColor`, but a name that CSS has means what it does in CSS. Throws for anything that is no colour. */
export function exactColor(text: string): Color {
  const color = typeof text === 'string' ? (exactColorNamed(text) ?? readColor(text)) : undefined;
  if (color) return color;
  throw notAColor(describeValue(text));
}

/** Every name that `readColor` knows. */
export function colorNames(): string[] {
  return [...terminalColorNames(), ...Object.keys(cssColors)];
}

/** The names to suggest for an unknown one. Of the greys, the nearest is that by number, not by spelling. */
export function colorsToSuggest(unknown: string): string[] {
  const step = /gr[ae]y-?(\d+)$/i.exec(unknown)?.[1];
  if (!step) return colorNames();
  return [
    grayName(Math.min(Math.max(1, Number(step)), GRAY_STEPS)),
    ...colorNames().filter((name) => !/^gr[ae]y/.test(name)),
  ];
}

function grayName(step: number): string {
  return `gray${String(step).padStart(2, '0')}`;
}

/** The names of the terminal's 16 colours and of its grey ramp. */
export function terminalColorNames(): string[] {
  const grays = Array.from({ length: GRAY_STEPS }, (_, index) => grayName(index + 1));
  return [...HUES, ...HUES.map((hue) => `${hue}-bright`), ...grays];
}

/** The error for a text that was meant to be a colour. */
export function notAColor(text: string): Error {
  if (!/^[#*\d-]|\(/.test(text)) return unknownName('ERR_UNKNOWN_COLOR', 'colour', text, colorsToSuggest(text));
  const forms = '#f80, #ff8800, 255,136,0, rgb(255,136,0), *5,2,0 or ansi256(208)';
  return codedError('ERR_INVALID_COLOR', `${JSON.stringify(text.slice(0, 80))} is not a colour. Write ${forms}.`);
}

function exactColorNamed(name: string): Color | undefined {
  const rgb = readCssName(name);
  return rgb && { space: 'rgb', rgb };
}

function readTerminalName(name: string): Color | undefined {
  const [, hue, bright] = /^([a-z]+?)(-?bright)?$/.exec(name) ?? [];
  const index = HUES.indexOf(hue as Hue);
  if (index !== -1) return { space: 'basic', index: bright ? index + 8 : index };
  if (name === 'gray' || name === 'grey') return { space: 'basic', index: 8 };
  const step = Number(/^gr[ae]y(\d\d)$/.exec(name)?.[1]);
  return step >= 1 && step <= GRAY_STEPS ? { space: 'palette', index: FIRST_GRAY + step } : undefined;
}

function readNumbers(name: string): Color | undefined {
  const entry = /^ansi256\( *(\d+) *\)$/.exec(name)?.[1];
  if (entry) return paletteColor(Number(entry));
  const triple = /^(\*?)(\d+) *, *(\d+) *, *(\d+)$/.exec(
    name.replace(/^rgb\((.*)\)$|^rgba\((.*),[ \d.]+\)$/, '$1$2').trim(),
  );
  if (!triple) return undefined;
  const [red, green, blue] = triple.slice(2).map(Number) as [number, number, number];
  if (!triple[1]) return rgbColor(red, green, blue);
  return paletteColor(cubeIndex([inRange(red, 5), inRange(green, 5), inRange(blue, 5)]));
}

function inRange(value: number, highest: number): number {
  if (typeof value === 'number' && value >= 0 && value <= highest) return Math.round(value);
  throw codedError('ERR_INVALID_COLOR', `This colour takes numbers from 0 to ${highest}, not ${describeValue(value)}.`);
}

function unpack(packed: number): Rgb {
  return [packed >> 16, (packed >> 8) & 0xff, packed & 0xff];
}
