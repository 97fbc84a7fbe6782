import { type Color, HUES, rgbOf } from '../color/color.ts';
import type { Layer, Trait } from '../traits.ts';

const DECLARATIONS: Readonly<Record<string, string>> = {
  1: 'font-weight:bold;',
  3: 'font-style:italic;',
};

const LINES: Readonly<Record<string, string>> = { 4: 'underline', 9: 'line-through', 53: 'overline' };

/** Renders a style for the `%c` of a browser console, which allows neither `opacity` nor `visibility`. */
export function cssOf(allTraits: readonly Trait[]): string {
  const traits = allTraits.slice(allTraits.findLastIndex((trait) => trait.kind === 'reset') + 1);
  const codes = new Set(traits.map((trait) => (trait.kind === 'modifier' ? trait.code : '')));
  const colors: Partial<Record<Layer, string>> = {};
  let custom = '';
  for (const trait of traits) {
    if (trait.kind === 'css') custom += trait.css;
    else if (trait.kind === 'foreground' || trait.kind === 'background') {
      colors[trait.kind] = trait.css ?? (trait.color && colorText(trait.color));
    }
  }
  let { foreground, background } = colors;
  if (codes.has('7')) [foreground, background] = [background ?? 'Canvas', foreground ?? 'CanvasText'];
  if (codes.has('2')) foreground = `color-mix(in srgb, ${foreground ?? 'currentcolor'} 60%, transparent)`;
  if (codes.has('8')) foreground = 'transparent';
  const lines = [...codes].flatMap((code) => LINES[code] ?? []).join(' ');
  return [
    foreground && `color:${foreground};`,
    background && `background:${background};`,
    ...[...codes].map((code) => DECLARATIONS[code]),
    lines && `text-decoration:${lines};`,
    custom,
  ].join('');
}

function colorText(color: Color): string {
  if (color.space === 'basic' && color.index <= 8) return HUES[color.index] ?? 'gray';
  return `rgb(${rgbOf(color).join(', ')})`;
}
