import { boundedCache } from './bounded-cache.ts';
import { nextEscape, wholeEscapeEnd } from './escapes.ts';
import { stringWidth } from './libraries/load.cjs';

// Characters that are one cell and one grapheme next to one another: Latin, Greek, Cyrillic, and what themes draw
// with. A test holds each of them against string-width, which measures everything else.
const NARROW = String.raw` -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u21ff\u2500-\u25fc\u2713-\u2718\u2800-\u28ff\u26a0\u2298\ufdd0-\ufdef`;
const NOT_NARROW = new RegExp(`[^${NARROW}]`);
const STYLES = /\x1b\[[\d;]*m/g;
// Scripts whose clusters hold several spacing characters (those of India and South-East Asia), and emoji sequences.
const MAY_BE_DISPUTED = /[\u200d\u0900-\u1cff\ua800-\uabff\ud804-\ud807\ud83c]/;
const TAKES_NO_CELL = /[\p{Mn}\p{Me}\p{Cf}]/u;

// Node 20 segments in quadratic time, so long text is taken a window at a time.
const SEGMENT_WINDOW = 256;
const LONGEST_CACHED_TEXT = 256;

let segmenter: Intl.Segmenter | undefined;

const graphemeWidth = boundedCache(4096, (grapheme: string) => stringWidth()(grapheme));
const cachedWidth = boundedCache(1024, measure);

/** Whether every UTF-16 unit of the text is exactly one cell, so that `length` and `slice` are enough. */
export function isNarrow(text: string): boolean {
  return !NOT_NARROW.test(text);
}

/** How many cells the text takes on one row. Escape sequences take none. */
export function textWidth(text: string): number {
  if (isNarrow(text)) return text.length;
  // Most styled rows are narrow text and colours.
  const bare = text.replace(STYLES, '');
  if (isNarrow(bare)) return bare.length;
  return text.length <= LONGEST_CACHED_TEXT ? cachedWidth(text) : measure(text);
}

/** How many cells more the text takes in a terminal that measures each code point alone, as xterm.js and tmux do. */
export function disputedWidth(text: string): number {
  if (!MAY_BE_DISPUTED.test(text)) return 0;
  let more = 0;
  for (const piece of pieces(text)) {
    if (piece.isEscape || piece.text.length === 1) continue;
    let apart = 0;
    for (const point of piece.text) if (!TAKES_NO_CELL.test(point)) apart += graphemeWidth(point) || 1;
    more += Math.max(0, apart - piece.width);
  }
  return more;
}

/** One grapheme with its width, or one escape sequence. */
export interface Piece {
  text: string;
  width: number;
  isEscape: boolean;
}

/** The graphemes and escape sequences of a text, in order and on demand. */
export function* pieces(text: string): Generator<Piece> {
  for (let index = 0; index < text.length; ) {
    const start = nextEscape(text, index);
    const run = text.slice(index, start === -1 ? undefined : start);
    if (isNarrow(run)) for (const character of run) yield { text: character, width: 1, isEscape: false };
    else
      for (const grapheme of graphemes(run)) yield { text: grapheme, width: graphemeWidth(grapheme), isEscape: false };
    if (start === -1) return;
    index = wholeEscapeEnd(text, start);
    yield { text: text.slice(start, index), width: 0, isEscape: true };
  }
}

/** What a reader takes for the characters of a text without escape sequences. */
export function* graphemes(text: string): Generator<string> {
  segmenter ??= new Intl.Segmenter();
  for (let index = 0; index < text.length; ) {
    let end = index + SEGMENT_WINDOW;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    const found = Array.from(segmenter.segment(text.slice(index, end)), ({ segment }) => segment);
    // The last one may go on in the next window.
    if (end < text.length && found.length > 1) found.pop();
    for (const grapheme of found) {
      index += grapheme.length;
      yield grapheme;
    }
  }
}

function measure(text: string): number {
  let width = 0;
  for (const piece of pieces(text)) width += piece.width;
  return width;
}
