import { codedError, describeValue, unknownName } from '../../text/errors.ts';
import { notAColor, readColor } from '../color/color.ts';
import { modifierNames, readModifier, type Trait } from '../traits.ts';
import { type Notation, withTrait } from './template.ts';

const KEYS = ['fg', 'bg', 'st'];

/** Makes text stand for itself inside markup. */
export function escapeMarkup(text: unknown): string {
  return describeValue(text).replace(/[\\[\]]/g, '\\$&');
}

/** `[fg=red st=bold]…[/>]`, for one text: it remembers which tags are open. */
export function markupTags(): Notation {
  const enclosing: (readonly Trait[])[] = [];
  let lastUnknownKey: string | undefined;
  return {
    tags: /(\\[\\[\]]|\[\/>\]|\[\w+=[^[\]\\\n]*\])/,
    isTag: (tag) => tag.startsWith('[') && pairsOf(tag).some(isStylePair),
    read(tag, before) {
      if (tag.startsWith('\\')) return tag.slice(1);
      if (tag === '[/>]') {
        const outer = enclosing.pop();
        if (outer) return outer;
        if (lastUnknownKey) throw unknownKey(lastUnknownKey);
        throw codedError(
          'ERR_INVALID_MARKUP',
          'This [/>] closes no tag, and a value cannot be part of one. To show it, pass it through escapeMarkup().',
        );
      }
      const pairs = pairsOf(tag);
      // [id=5] is ordinary text, unless a [/>] shows that it was meant as a tag.
      if (!pairs.some(isStylePair)) {
        lastUnknownKey = pairs[0]?.[0];
        return tag;
      }
      enclosing.push(before);
      return pairs.flatMap(([key, value]) => readPair(key, value)).reduce(withTrait, before);
    },
  };
}

type Pair = [key: string, value: string];

function pairsOf(tag: string): Pair[] {
  return tag
    .slice(1, -1)
    .split(/\s(?=\w+=)/)
    .map((pair) => /^(\w+)=(.*)$/s.exec(pair.trim())?.slice(1) as Pair);
}

function isStylePair([key]: Pair): boolean {
  return KEYS.includes(key);
}

function readPair(key: string, value: string): Trait[] {
  if (key === 'st') return value.split(/[\s,]+/).map(modifier);
  if (key !== 'fg' && key !== 'bg') throw unknownKey(key);
  const color = readColor(/^[\da-f]{6}$/i.test(value) ? `#${value}` : value);
  if (!color) throw notAColor(value);
  return [{ kind: key === 'fg' ? 'foreground' : 'background', color }];
}

function modifier(name: string): Trait {
  const trait = readModifier(name);
  if (!trait) throw unknownName('ERR_UNKNOWN_STYLE', 'style', name, modifierNames());
  return trait;
}

function unknownKey(key: string): Error {
  return unknownName('ERR_UNKNOWN_TAG', 'tag', key, KEYS);
}
