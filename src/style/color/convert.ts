// Conversions between the ways that CSS and X11 write colours.
import { describeValue, invalidOption } from '../../text/errors.ts';
import { notAColor, type Rgb, readHex, rgbOf } from './color.ts';
import { type Rgba, readCssColor, roundAlpha } from './css-color.ts';
import { blend } from './gradient.ts';
import { readX11Name } from './x11-colors.ts';

/** The 256 colours of a terminal as `rgb(…)`: the basic 16, the 6×6×6 cube and the grey ramp. */
export const stockColorPalette: readonly string[] = Object.freeze(
  Array.from({ length: 256 }, (_, index) => rgbText(rgbOf({ space: 'palette', index }))),
);

/** Splits `rgb(…)` or `rgba(…)` into four numbers. Anything else gives `null`. */
export function crackRGB(color: string): Rgba | null {
  return (/^\s*rgb/i.test(color) && readCssColor(color)) || null;
}

/** Turns `rgb(255, 128, 0)` into `rgb:ffff/8080/0000`. Anything but `rgb(…)` or `rgba(…)` gives `null`. */
export function rgbToX11(color: string): string | null {
  return hexOf(color)?.replace(/#(..)(..)(..)/, 'rgb:$1$1/$2$2/$3$3') ?? null;
}

/** Turns X11's `rgb:h/h/h`, with one to four digits a channel, into `rgba(…)`, and an X11 name into `rgb(…)`. */
export function x11ToCSS(color: string): string | null {
  const channels = /^\s*rgb:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})\s*$/i.exec(color)?.slice(1);
  if (!channels) return nameToRGB(color);
  return arrayToRGBA(channels.map((hex) => Math.round((Number.parseInt(hex, 16) / (16 ** hex.length - 1)) * 255)));
}

/** Turns an X11 colour name into `rgb(…)`, or `null`. Case and spaces do not count. */
export function nameToRGB(name: string): string | null {
  const rgb = readX11Name(describeValue(name));
  return rgb ? rgbText(rgb) : null;
}

/** Turns `#f80` or `#ff8800` into `rgb(…)`, and anything else into `null`. An array is converted in place. */
export function hexToRGB(color: string): string | null;
export function hexToRGB(colors: (string | null)[]): (string | null)[];
export function hexToRGB(colors: string | (string | null)[]): string | null | (string | null)[] {
  return convertEach(colors, (color) => {
    const rgb = readHex(color.trim());
    return rgb ? rgbText(rgb) : null;
  });
}

/** Turns `rgb(…)` or `rgba(…)` into `#rrggbb`, and anything else into `null`. An array is converted in place. */
export function rgbToHex(color: string): string | null;
export function rgbToHex(colors: (string | null)[]): (string | null)[];
export function rgbToHex(colors: string | (string | null)[]): string | null | (string | null)[] {
  return convertEach(colors, hexOf);
}

/** Turns a CSS colour into `rgb(…)` or `rgba(…)`, or `null`. A name is looked up in CSS first, then in X11. */
export function normalizeCSS(color: string): string | null {
  const rgba = readAnyColor(color);
  if (!rgba) return null;
  const text = rgba[3] === 1 && !/^\s*rgba/i.test(color) ? rgbText(channelsOf(rgba)) : arrayToRGBA(rgba);
  return text.replaceAll(' ', '') === color.replaceAll(' ', '') ? color : text;
}

/** Writes three or four numbers as `rgba(…)`. */
export function arrayToRGBA(channels: readonly (number | string)[]): string {
  const counted = Array.isArray(channels) && (channels.length === 3 || channels.length === 4);
  if (!counted || !channels.every((channel) => Number.isFinite(Number(channel)))) {
    throw invalidOption('channels', channels, 'three or four numbers');
  }
  return `rgba(${[...channels, 1].slice(0, 4).join(', ')})`;
}

/** Gives a colour another alpha, from 0 to 1. */
export function setAlpha(color: string, alpha: number): string {
  return arrayToRGBA([...channelsOf(requireColor(color)), checkFraction('alpha', alpha)]);
}

/** Mixes a fraction of the tint, from 0 to 1, into the base. Returns `rgba(…)`. */
export function mix(base: string, tint: string, fraction: number): string {
  const from = requireColor(base);
  const to = requireColor(tint);
  const rgb = blend(channelsOf(from), channelsOf(to), checkFraction('fraction', fraction));
  return arrayToRGBA([...rgb, roundAlpha(from[3] + (to[3] - from[3]) * fraction)]);
}

function readAnyColor(color: string): Rgba | undefined {
  if (typeof color !== 'string') return undefined;
  const rgba = readCssColor(color);
  const rgb = rgba ? undefined : readX11Name(color);
  return rgb ? [...rgb, 1] : rgba;
}

function requireColor(color: string): Rgba {
  const rgba = readAnyColor(color);
  if (!rgba) throw notAColor(describeValue(color));
  return rgba;
}

function checkFraction(name: string, value: number): number {
  if (value >= 0 && value <= 1) return value;
  throw invalidOption(name, value, 'from 0 to 1');
}

function convertEach(colors: string | (string | null)[], convert: (color: string) => string | null) {
  const convertOne = (color: string | null) => (typeof color === 'string' ? convert(color) : null);
  if (!Array.isArray(colors)) return convertOne(colors);
  for (const [index, color] of colors.entries()) colors[index] = convertOne(color);
  return colors;
}

function hexOf(color: string): string | null {
  const rgba = crackRGB(color);
  return rgba && channelsOf(rgba).reduce((hex, channel) => hex + channel.toString(16).padStart(2, '0'), '#');
}

function channelsOf([red, green, blue]: Rgba): Rgb {
  return [red, green, blue];
}

function rgbText(rgb: Rgb): string {
  return `rgb(${rgb.join(', ')})`;
}
