import { pieces } from '../../text/width.ts';
import { gradientPainters } from '../color/gradient.ts';
import type { ColorLevel, Painter } from '../paint.ts';

/** Mid-tones, which read on a light and on a dark background. */
export const RAINBOW: readonly string[] = ['#e53935', '#f57c00', '#d4b000', '#2eaa3c', '#00a5b8', '#3d5afe', '#b83dd6'];

/** Colours text grapheme by grapheme. The stops span the longest line, and every line starts at the first. */
export function paintGradient(text: string, stops: readonly string[], level: ColorLevel): string {
  const lines = text.split(/\r?\n/).map((line) => [...pieces(line)]);
  const lineBreaks = text.match(/\r?\n/g) ?? [];
  const steps = lines.reduce((most, line) => Math.max(most, line.filter((piece) => !piece.isEscape).length), 0);
  const painters = gradientPainters(stops, steps, level);
  let painted = '';
  for (const [index, line] of lines.entries()) {
    let step = 0;
    let current: Painter | undefined;
    for (const piece of line) {
      const next = piece.isEscape ? undefined : painters[step++];
      if (next !== current) painted += next?.open ?? current?.close;
      painted += piece.text;
      current = next;
    }
    painted += (current?.close ?? '') + (lineBreaks[index] ?? '');
  }
  return painted;
}
