import { invalidOption } from '../../text/errors.ts';
import { pieces } from '../../text/width.ts';

// Unicode's combining diacritical marks, sorted by where they sit.
const MARK = /[\u0300-\u036f\u0489]/g;
const ABOVE = /[\u0300-\u0314\u031a\u033d-\u0344\u0346\u034a-\u034c\u0350-\u0352\u0357\u035b\u0363-\u036f]/;
const THROUGH = /[\u0315\u031b\u0321-\u0322\u0327-\u0328\u0334-\u0338\u034f\u0358\u035c-\u0362\u0489]/;

/** The marks that `zalgo` puts above, through and below the text. */
export function souls(): [above: string[], through: string[], below: string[]] {
  const marks = [...Array.from({ length: 0x70 }, (_, offset) => String.fromCharCode(0x300 + offset)), '\u0489'];
  return [
    marks.filter((mark) => ABOVE.test(mark)),
    marks.filter((mark) => THROUGH.test(mark)),
    marks.filter((mark) => !ABOVE.test(mark) && !THROUGH.test(mark)),
  ];
}

/**
 * Heaps combining marks on text. For each grapheme and each of the three places (above, through, below), it adds up to
 * that place's `maxPicks` marks with the given probability, and otherwise none.
 */
export function zalgo(
  text: string,
  probability = 0.2,
  maxPicks: readonly [above: number, through: number, below: number] = [5, 3, 5],
  random: () => number = Math.random,
): string {
  if (!(probability >= 0 && probability <= 1)) throw invalidOption('probability', probability, 'from 0 to 1');
  if (!Array.isArray(maxPicks) || maxPicks.length !== 3 || !maxPicks.every((n) => Number.isInteger(n) && n >= 0)) {
    throw invalidOption('maxPicks', maxPicks, 'three whole numbers, none below 0');
  }
  const below = (limit: number) => Math.min(limit - 1, Math.floor(random() * limit));
  const places = souls();
  let result = '';
  for (const piece of pieces(String(text))) {
    // An accent that is part of its letter survives `unzalgo`.
    result += piece.isEscape || piece.text.search(MARK) === -1 ? piece.text : piece.text.normalize('NFC');
    if (piece.width === 0) continue;
    for (const [place, marks] of places.entries()) {
      if (random() >= probability) continue;
      for (let picks = below((maxPicks[place] as number) + 1); picks > 0; picks--) result += marks[below(marks.length)];
    }
  }
  return result;
}

/** Removes every mark that `zalgo` can add. */
export function unzalgo(text: string): string {
  return String(text).replace(MARK, '');
}
