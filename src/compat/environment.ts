import { detectColorLevel } from '../style/detect.ts';
import { environmentOf } from '../terminal/capabilities.ts';

/** Whether to colour what goes to this stream, by the stream and the end user's wishes. */
export function showsColor(stream: { isTTY?: boolean }): boolean {
  return colorLevelFor(stream, stream) > 0;
}

/** Whether the end user wants no colour at all, not even that which a message or theme brings along. */
export function refusesColor(stream: object): boolean {
  return colorLevelFor({ isTTY: true, getColorDepth: () => 4 }, stream) === 0;
}

function colorLevelFor(judged: Parameters<typeof detectColorLevel>[0], stream: object): number {
  const env = environmentOf(stream);
  return detectColorLevel(judged, env, env === process.env ? process.argv : []);
}
