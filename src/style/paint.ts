import { invalidOption } from '../text/errors.ts';
import { linkSequence } from '../text/pen.ts';
import { OFF_CODES } from '../text/sgr.ts';
import { type ColorLevel, colorCode } from './color/downsample.ts';
import { type Attribute, RESET_CLOSE, RESET_OPEN, type Reopener, reopener } from './nesting.ts';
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

const PLAIN: Painter = Object.assign((text: string) => text, { open: '', close: '' });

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
  for (const [attribute, sequence] of opens) {
    open += sequence;
    close = closingSequence(attribute) + close;
  }
  let reopen: Reopener | undefined;
  const paint = (text: string): string => {
    if (text === '') return '';
    const firstEsc = text.indexOf('\x1b');
    let painted: string;
    if (firstEsc === -1) painted = open + text;
    else {
      reopen ??= reopener(open, opens);
      painted = reopen(text, firstEsc);
    }
    // A background that is open at a line break floods the next row when the screen scrolls.
    if (text.includes('\n')) painted = painted.replace(/\r?\n/g, (lineBreak) => close + lineBreak + open);
    return painted + close;
  };
  return Object.assign(paint, { open, close });
}

function openingSequences(traits: readonly Trait[], level: ColorLevel): Map<Attribute, string> {
  const opens = new Map<Attribute, string>();
  for (const trait of traits) {
    if (trait.kind === 'reset') {
      opens.clear();
      opens.set('reset', RESET_OPEN);
    } else if (trait.kind === 'link') opens.set('link', linkSequence(trait.url));
    else if (trait.kind === 'modifier') {
      // Bold and dim are one attribute, and add up.
      const { attribute, code } = trait;
      const before = (attribute === 'intensity' && opens.get(attribute)) || '';
      if (!before.includes(`[${code}m`)) opens.set(attribute, `${before}\x1b[${code}m`);
    } else if (trait.kind !== 'css' && trait.color) {
      opens.set(trait.kind, `\x1b[${colorCode(trait.color, trait.kind === 'background', level)}m`);
    }
  }
  return opens;
}

function closingSequence(attribute: Attribute): string {
  if (attribute === 'reset') return RESET_CLOSE;
  return attribute === 'link' ? linkSequence('') : `\x1b[${OFF_CODES[attribute]}m`;
}
