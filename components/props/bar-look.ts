import { type Look, lookOf } from '../../src/plumbing/look.ts';
import { boundedCache } from '../../src/text/bounded-cache.ts';
import { invalidOption } from '../../src/text/errors.ts';
import { sanitizeLabel } from '../../src/text/sanitize.ts';
import { textWidth } from '../../src/text/width.ts';
import { mergeTheme } from '../../themes/extend.ts';

interface BarChanges {
  color?: string;
  trackColor?: string;
  character?: string;
}

/** A look whose bar is changed. Bars with the same changes share one, and with it the rows that plumbing has cached. */
export function barLookOf(look: Look, changes: BarChanges): Look {
  const key = JSON.stringify(changes);
  return key === '{}' ? look : changedLooks(look)(key);
}

const changedLooks = boundedCache(8, (look: Look) => boundedCache(64, (key: string) => change(look, JSON.parse(key))));

function change(look: Look, { color, trackColor, character }: BarChanges): Look {
  if (character !== undefined && !isOneCell(character)) throw invalidOption('character', character, 'one cell wide');
  // The theme's partly filled cells would not match it.
  const glyphs = character === undefined ? undefined : { bar: { done: character, partial: [] } };
  const theme = mergeTheme(look.theme, {
    bar: { styles: { done: color, complete: color, remaining: trackColor } },
    glyphs,
    asciiGlyphs: /^[ -~]$/.test(character ?? '') ? glyphs : undefined,
  });
  return lookOf({ ...look, theme });
}

function isOneCell(text: unknown): boolean {
  return typeof text === 'string' && sanitizeLabel(text, false) === text && textWidth(text) === 1;
}
