import { invalidOption } from '../../text/errors.ts';
import { type ColorLevel, checkLevel, type Painter, paintTraits } from '../paint.ts';
import { exactColor, type Rgb, rgbColor, rgbOf } from './color.ts';

/**
 * One painter for each of `steps` colours, spread evenly from the first stop to the last. Stops are hex colours or CSS
 * names. Neighbours that look the same at this level are the same painter, so that runs can be joined.
 */
export function gradientPainters(stops: readonly string[], steps: number, level: ColorLevel): Painter[] {
  if (!Array.isArray(stops) || stops.length === 0) throw invalidOption('stops', stops, 'a list of one or more colours');
  checkLevel(level);
  const colors = stops.map((stop) => rgbOf(exactColor(stop)));
  const painters: Painter[] = [];
  const count = Number.isFinite(steps) ? Math.floor(steps) : 0;
  for (let step = 0; step < count; step++) {
    const place = (step / Math.max(1, count - 1)) * (colors.length - 1);
    const rgb = blend(colors[Math.floor(place)] as Rgb, colors[Math.ceil(place)] as Rgb, place % 1);
    const next = paintTraits([{ kind: 'foreground', color: rgbColor(...rgb) }], level);
    const previous = painters.at(-1);
    painters.push(previous?.open === next.open ? previous : next);
  }
  return painters;
}

/** The colour that lies `fraction` of the way from one to the other. */
export function blend(from: Rgb, to: Rgb, fraction: number): Rgb {
  const channel = (index: 0 | 1 | 2) => Math.round(from[index] + (to[index] - from[index]) * fraction);
  return [channel(0), channel(1), channel(2)];
}
