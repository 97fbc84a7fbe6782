import { boundedCache } from '../text/bounded-cache.ts';
import { invalidOption } from '../text/errors.ts';
import { linkTarget, nextEscape, sgrParameters, wholeEscapeEnd } from '../text/escapes.ts';
import { linkSequence } from '../text/pen.ts';
import { OFF_CODES, readSgr, type SgrAttribute } from '../text/sgr.ts';
import { type ColorLevel, colorCode } from './color/downsample.ts';
import { type StyleSpec, type Trait, traitsOf } from './traits.ts';

export type { ColorLevel, StyleSpec };

/** Wraps text in one style. Styles inside the text stay, and this one comes back where they end. */
export interface Painter {
  (text: string): string;
  /** The sequences that start the style. */
  readonly open: string;
  /** The sequences that end it, and nothing else. */
  readonly close: string;
}

type Slot = SgrAttribute | 'link' | 'reset';

// `reset` opens with a spelling of its own, so that a style around it can tell its start from its end.
const RESET_OPEN = '\x1b[0;0m';
const RESET_CLOSE = '\x1b[0m';
const LONGEST_CACHED_SEQUENCE = 64;

const PLAIN: Painter = Object.assign((text: string) => text, { open: '', close: '' });
const cachedSlotsEnded = boundedCache(512, slotsEnded);

/** Renders a style at a level, whatever level the style was made at. Throws for an unknown token, at level 0 too. */
export function painter(spec: StyleSpec, level: ColorLevel): Painter {
  return paintTraits(traitsOf(spec), level);
}

/** Returns the level, or throws if it is none. */
export function checkLevel(level: ColorLevel): ColorLevel {
  if (level === 0 || level === 1 || level === 2 || level === 3) return level;
  throw invalidOption('level', level, '0, 1, 2 or 3');
}

/** As `painter`, for a style that is already read. */
export function paintTraits(traits: readonly Trait[], level: ColorLevel): Painter {
  if (checkLevel(level) === 0 || traits.length === 0) return PLAIN;
  const opens = openingSequences(traits, level);
  let open = '';
  let close = '';
  for (const [slot, sequence] of opens) {
    open += sequence;
    close = closingSequence(slot) + close;
  }
  const paint = (text: string): string => {
    if (text === '') return '';
    let body = text.includes('\x1b') ? reopenAfterCloses(text, opens) : text;
    // A background that is open at a line break floods the next row when the screen scrolls.
    if (body.includes('\n')) body = body.replace(/\r?\n/g, (lineBreak) => close + lineBreak + open);
    return open + body + close;
  };
  return Object.assign(paint, { open, close });
}

function openingSequences(traits: readonly Trait[], level: ColorLevel): Map<Slot, string> {
  const opens = new Map<Slot, string>();
  for (const trait of traits) {
    if (trait.kind === 'reset') {
      opens.clear();
      opens.set('reset', RESET_OPEN);
    } else if (trait.kind === 'link') opens.set('link', linkSequence(trait.url));
    else if (trait.kind === 'modifier') {
      // Bold and dim share a slot, and add up.
      const { attribute, code } = trait;
      const before = (attribute === 'intensity' && opens.get(attribute)) || '';
      if (!before.includes(`[${code}m`)) opens.set(attribute, `${before}\x1b[${code}m`);
    } else if (trait.kind !== 'css' && trait.color) {
      opens.set(trait.kind, `\x1b[${colorCode(trait.color, trait.kind === 'background', level)}m`);
    }
  }
  return opens;
}

function closingSequence(slot: Slot): string {
  if (slot === 'reset') return RESET_CLOSE;
  return slot === 'link' ? linkSequence('') : `\x1b[${OFF_CODES[slot]}m`;
}

function reopenAfterCloses(text: string, opens: ReadonlyMap<Slot, string>): string {
  let result = '';
  let copied = 0;
  let insideReset = false;
  for (let start = nextEscape(text, 0), end = 0; start !== -1; start = nextEscape(text, end)) {
    end = wholeEscapeEnd(text, start);
    const sequence = text.slice(start, end);
    if (sequence === RESET_OPEN) insideReset = true;
    else if (sequence === RESET_CLOSE) insideReset = false;
    if (insideReset) continue;
    let reopen = '';
    const ended = sequence.length > LONGEST_CACHED_SEQUENCE ? slotsEnded(sequence) : cachedSlotsEnded(sequence);
    for (const slot of ended) reopen += opens.get(slot) ?? '';
    if (reopen === '') continue;
    result += text.slice(copied, end) + reopen;
    copied = end;
  }
  return result + text.slice(copied);
}

function slotsEnded(sequence: string): Slot[] {
  const parameters = sgrParameters(sequence);
  if (parameters === undefined) return linkTarget(sequence) === '' ? ['link'] : [];
  const ended = new Set<Slot>();
  readSgr(parameters, (attribute, code) => {
    if (attribute === 'reset') for (const slot of ['reset', ...Object.keys(OFF_CODES)]) ended.add(slot as Slot);
    else if (code === OFF_CODES[attribute]) ended.add(attribute);
    else if (attribute !== 'intensity') ended.delete(attribute);
  });
  // Reopening a reset would undo what this very sequence sets.
  if (sequence !== RESET_CLOSE) ended.delete('reset');
  return [...ended];
}
