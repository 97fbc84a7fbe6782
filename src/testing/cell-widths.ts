import type { IUnicodeVersionProvider } from '@xterm/headless';
import { graphemes, isNarrow, textWidth } from '../text/width.ts';

/**
 * Tells the emulator how wide characters are; its own table is Unicode 6, where emoji take one cell.
 * Without `joinsEmoji` it measures each code point alone, as many real terminals do.
 */
export function cellWidths(joinsEmoji: boolean): IUnicodeVersionProvider {
  let cluster = '';
  const cellsOf = (text: string): 0 | 1 | 2 => Math.min(2, textWidth(text)) as 0 | 1 | 2;
  return {
    version: 'gaugeline',
    wcwidth: (codePoint) => cellsOf(String.fromCodePoint(codePoint)),
    // The emulator's format: a mark that something precedes, then two bits of width, then whether to join it.
    charProperties(codePoint, preceding) {
      const character = String.fromCodePoint(codePoint);
      const joined = cluster + character;
      const continues = joinsEmoji && !isNarrow(joined) && [...graphemes(joined)].length === 1;
      const joins = preceding !== 0 && (continues || cellsOf(character) === 0);
      const widthBefore = (preceding >> 1) & 3;
      const width = joins ? Math.max(widthBefore, continues ? cellsOf(joined) : 0) : cellsOf(character);
      cluster = joins ? joined : character;
      return 8 | (width << 1) | Number(joins);
    },
  };
}
