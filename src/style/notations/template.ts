import { codedError, describeValue, invalidOption } from '../../text/errors.ts';
import { sanitizeText } from '../../text/sanitize.ts';
import { type ColorLevel, paintTraits } from '../paint.ts';
import type { Trait } from '../traits.ts';

/** Whether a function was called as the tag of a template. */
export function isTemplate(first: unknown): first is TemplateStringsArray {
  return Array.isArray(first) && 'raw' in first;
}

/** The parts of a template that its author wrote. One with an invalid escape, such as `C:\users`, stays as typed. */
export function literalsOf(template: TemplateStringsArray | string): string[] {
  if (typeof template === 'string') return [template];
  if (!isTemplate(template)) throw invalidOption('text', template, 'a string or a template');
  return template.raw.map((raw, index) => template[index] ?? raw);
}

/** A language of tags inside text. */
export interface Notation {
  /** Finds the tags. It has exactly one group, which is what `read` gets. */
  readonly tags: RegExp;
  /** Whether a match that has a value in it was meant as a tag. */
  isTag(tag: string): boolean;
  /** The traits in force after a tag, or the text that the match stands for if it is no tag. */
  read(tag: string, before: readonly Trait[]): readonly Trait[] | string;
}

/** Adds a trait and drops the one it replaces, which keeps the list short in a text with many tags. */
export function withTrait(traits: readonly Trait[], trait: Trait): readonly Trait[] {
  const key = (each: Trait) => (each.kind === 'modifier' ? each.code : each.kind);
  return [...traits.filter((each) => key(each) !== key(trait)), trait];
}

/** Paints a template. Only its literal parts are searched for tags; values keep their styles and can do no more. */
export function paintTemplate(
  notation: Notation,
  template: TemplateStringsArray | string,
  values: readonly unknown[],
  level: ColorLevel,
): string {
  const literals = literalsOf(template);
  if (literals.length > 1) refuseValuesInTags(notation, literals);
  let painted = '';
  let run = '';
  let traits: readonly Trait[] = [];
  for (const [index, literal] of literals.entries()) {
    if (index > 0) run += sanitizeText(describeValue(values[index - 1]), level > 0);
    for (const [place, part] of literal.split(notation.tags).entries()) {
      const meaning = place % 2 === 0 ? part : notation.read(part, traits);
      if (typeof meaning === 'string') run += meaning;
      else {
        painted += paintTraits(traits, level)(run);
        run = '';
        traits = meaning;
      }
    }
  }
  return painted + paintTraits(traits, level)(run);
}

/** Stands for a value. It is made of word characters, so that it fits anywhere in a tag. */
const VALUE = '__value__';

function refuseValuesInTags(notation: Notation, literals: readonly string[]): void {
  const matches = [...literals.join(VALUE).matchAll(new RegExp(notation.tags, 'g'))];
  const [whole] = matches.find(([, tag = '']) => tag.includes(VALUE) && notation.isTag(tag)) ?? [];
  if (whole === undefined) return;
  const shown = JSON.stringify(whole.replaceAll(VALUE, '…'));
  throw codedError(
    'ERR_VALUE_IN_TAG',
    `A value cannot be part of a tag, as in ${shown}. For a style chosen at run time, use dye(name)(text).`,
  );
}
