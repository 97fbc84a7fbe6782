import { type Rgb, readCssName, readHex } from './color.ts';

export type Rgba = [red: number, green: number, blue: number, alpha: number];

const NUMBER = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:%|deg)?)`;
const GAP = String.raw`(?:\s*,\s*|\s+)`;
const FUNCTION = new RegExp(
  String.raw`^(rgb|hsl)a?\s*\(\s*${NUMBER}${GAP}${NUMBER}${GAP}${NUMBER}(?:\s*[,/]\s*${NUMBER})?\s*\)$`,
);

/** Reads a CSS colour: a name, hex, `rgb()` or `hsl()`, with or without alpha. Channels are clamped, as in CSS. */
export function readCssColor(text: string): Rgba | undefined {
  if (typeof text !== 'string') return undefined;
  const color = text.trim().toLowerCase();
  if (color === 'transparent') return [0, 0, 0, 0];
  const rgb = readHex(color) ?? readCssName(color);
  if (rgb) return [...rgb, hexAlpha(color)];
  const [, space, first = '', second = '', third = '', alpha = '1'] = FUNCTION.exec(color) ?? [];
  if (!space) return undefined;
  const [red, green, blue] =
    space === 'hsl'
      ? fromHsl(Number.parseFloat(first), amount(second, 100) / 100, amount(third, 100) / 100)
      : [amount(first, 255), amount(second, 255), amount(third, 255)];
  return [Math.round(red), Math.round(green), Math.round(blue), amount(alpha, 1)];
}

/** An alpha value without the noise of floating point. */
export function roundAlpha(alpha: number): number {
  return Math.round(alpha * 1000) / 1000;
}

function hexAlpha(color: string): number {
  const digits = /^#(?:.{3}(.)|.{6}(..))$/.exec(color);
  return digits ? roundAlpha(Number.parseInt(digits[2] ?? `${digits[1]}${digits[1]}`, 16) / 255) : 1;
}

function amount(text: string, full: number): number {
  const value = Number.parseFloat(text);
  return Math.max(0, Math.min(full, text.endsWith('%') ? (value * full) / 100 : value));
}

function fromHsl(hue: number, saturation: number, lightness: number): Rgb {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const channel = (peak: number) => {
    const degreesAway = Math.abs(((((hue - peak) % 360) + 540) % 360) - 180);
    return 255 * (lightness + reach * Math.max(-1, Math.min(1, (90 - degreesAway) / 30)));
  };
  return [channel(0), channel(120), channel(240)];
}
