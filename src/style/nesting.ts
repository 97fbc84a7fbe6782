// A style inside a text ends with codes that also end the style around it. This puts the outer one back.
import { boundedCache } from '../text/bounded-cache.ts';
import { linkTarget, nextEscape, sgrParameters, wholeEscapeEnd } from '../text/escapes.ts';
import { OFF_CODES, readSgr, type SgrAttribute } from '../text/sgr.ts';

/** What a style can open, and a sequence can end. */
export type Attribute = SgrAttribute | 'link' | 'reset';

/** Gives a style's opening sequences and the text, with each attribute opened again wherever the text ends it. */
export type Reopener = (text: string, firstEsc: number) => string;

// `reset` opens with a spelling of its own, so that a style around it can tell its start from its end.
export const RESET_OPEN = '\x1b[0;0m';
export const RESET_CLOSE = '\x1b[0m';

const LONGEST_CACHED_SEQUENCE = 64;
const SHORTEST_CLOSE = '\x1b[m'.length;
const EIGHT_BIT_CSI = '\x9b';
const ESC = 0x1b;
const ZERO = 0x30;
const BRACKET = 0x5b;
const LETTER_M = 0x6d;
const EXTENDED_COLOR = /\x1b\[[34]8;(?:5|2;\d+;\d+);\d+m/y;

const cachedAttributesEnded = boundedCache(512, attributesEnded);

/**
 * Makes the reopener of a style. Most texts hold only short codes and colours, which it reads in place: cutting each
 * sequence out and looking it up takes three times as long. Any other sequence leaves the rest to `reopenAfterAny`.
 */
export function reopener(open: string, opens: ReadonlyMap<Attribute, string>): Reopener {
  if (opens.has('link')) return (text) => open + reopenAfterAny(text, 0, opens);
  const opensByOffCode = new Array<string | undefined>(100);
  for (const [attribute, sequence] of opens) {
    if (attribute !== 'link' && attribute !== 'reset') opensByOffCode[Number(OFF_CODES[attribute])] = sequence;
  }
  return (text, firstEsc) => {
    if (text.includes(EIGHT_BIT_CSI)) return open + reopenAfterAny(text, 0, opens);
    let result = open;
    let copied = 0;
    for (let start = firstEsc, end = 0; start !== -1; start = nextEsc(text, end)) {
      const code = shortCode(text, start);
      end = code > 0 ? start + (code < 10 ? 4 : 5) : extendedColorEnd(text, start);
      if (end === -1) return result + text.substring(copied, start) + reopenAfterAny(text, start, opens);
      const reopen = opensByOffCode[code];
      if (reopen === undefined || text.charCodeAt(start + 1) !== BRACKET) continue;
      result = result + text.substring(copied, end) + reopen;
      copied = end;
    }
    return result + text.substring(copied);
  };
}

function nextEsc(text: string, from: number): number {
  if (text.length - from < SHORTEST_CLOSE) return -1;
  return text.charCodeAt(from) === ESC ? from : text.indexOf('\x1b', from);
}

/** The number in `ESC[1m` to `ESC[99m`, or else 0. The bracket is left to the caller, as it seldom matters. */
function shortCode(text: string, start: number): number {
  const first = text.charCodeAt(start + 2) - ZERO;
  if (!(first >= 1 && first <= 9)) return 0;
  const next = text.charCodeAt(start + 3);
  if (next === LETTER_M) return first;
  const second = next - ZERO;
  return second >= 0 && second <= 9 && text.charCodeAt(start + 4) === LETTER_M ? first * 10 + second : 0;
}

function extendedColorEnd(text: string, start: number): number {
  EXTENDED_COLOR.lastIndex = start;
  return EXTENDED_COLOR.test(text) ? EXTENDED_COLOR.lastIndex : -1;
}

/** The text from an index on, with its attributes reopened. */
function reopenAfterAny(text: string, from: number, opens: ReadonlyMap<Attribute, string>): string {
  let result = '';
  let copied = from;
  let insideReset = false;
  for (let start = nextEscape(text, from), end = 0; start !== -1; start = nextEscape(text, end)) {
    end = wholeEscapeEnd(text, start);
    const sequence = text.slice(start, end);
    if (sequence === RESET_OPEN) insideReset = true;
    else if (sequence === RESET_CLOSE) insideReset = false;
    if (insideReset) continue;
    let reopen = '';
    const read = sequence.length > LONGEST_CACHED_SEQUENCE ? attributesEnded : cachedAttributesEnded;
    for (const attribute of read(sequence)) reopen += opens.get(attribute) ?? '';
    if (reopen === '') continue;
    result += text.slice(copied, end) + reopen;
    copied = end;
  }
  return result + text.slice(copied);
}

function attributesEnded(sequence: string): Attribute[] {
  const parameters = sgrParameters(sequence);
  if (parameters === undefined) return linkTarget(sequence) === '' ? ['link'] : [];
  const ended = new Set<Attribute>();
  readSgr(parameters, (attribute, code) => {
    if (attribute === 'reset') for (const each of ['reset', ...Object.keys(OFF_CODES)]) ended.add(each as Attribute);
    else if (code === OFF_CODES[attribute]) ended.add(attribute);
    else if (attribute !== 'intensity') ended.delete(attribute);
  });
  // Reopening a reset would undo what this very sequence sets.
  if (sequence !== RESET_CLOSE) ended.delete('reset');
  return [...ended];
}
