import { type Color, CUBE_LEVELS, cubeIndex, FIRST_GRAY, type Rgb, rgbOf } from './color.ts';

/** How many colours a terminal shows: none, 16, 256 or 16 million. */
export type ColorLevel = 0 | 1 | 2 | 3;

// Red, yellow, green, cyan, blue and magenta, as they lie round the colour wheel.
const WHEEL = [1, 3, 2, 6, 4, 5];

/** The SGR code that comes closest to a colour at a level above 0. */
export function colorCode(color: Color, background: boolean, level: ColorLevel): string {
  if (color.space === 'basic' || level === 1) {
    const index = color.space !== 'rgb' && color.index < 16 ? color.index : basicByHue(rgbOf(color));
    return String((index < 8 ? 30 : 82) + index + (background ? 10 : 0));
  }
  const lead = background ? 48 : 38;
  if (color.space !== 'rgb') return `${lead};5;${color.index}`;
  return level === 2 ? `${lead};5;${nearestInPalette(color.rgb)}` : `${lead};2;${color.rgb.join(';')}`;
}

function nearestInPalette(rgb: Rgb): number {
  const [red, green, blue] = rgb;
  const cube = cubeIndex([cubeStep(red), cubeStep(green), cubeStep(blue)]);
  const gray = FIRST_GRAY + Math.max(0, Math.min(23, Math.round(((red + green + blue) / 3 - 8) / 10)));
  const distance = (index: number) =>
    Math.hypot(...rgbOf({ space: 'palette', index }).map((value, channel) => value - (rgb[channel] as number)));
  return distance(gray) < distance(cube) ? gray : cube;
}

function cubeStep(value: number): number {
  return CUBE_LEVELS.findIndex((level, step) => value <= (level + (CUBE_LEVELS[step + 1] ?? 255)) / 2);
}

// By distance, most mid-tones are nearest to grey or black, and lose what they were chosen for.
function basicByHue([red, green, blue]: Rgb): number {
  const high = Math.max(red, green, blue);
  const chroma = high - Math.min(red, green, blue);
  if (chroma < Math.max(32, high * 0.18)) return high < 48 ? 0 : high < 160 ? 8 : high < 232 ? 7 : 15;
  let sixths = 4 + (red - green) / chroma;
  if (high === red) sixths = 6 + (green - blue) / chroma;
  else if (high === green) sixths = 2 + (blue - red) / chroma;
  return (WHEEL[Math.round(sixths) % 6] as number) + (high >= 232 ? 8 : 0);
}
