import { codedError, unknownName } from '../../text/errors.ts';
import { OFF_CODES, readSgr, type SgrAttribute } from '../../text/sgr.ts';
import { type Color, HUES, paletteColor, readColor, rgbColor } from '../color/color.ts';
import { modifierNames, readModifier, type Trait } from '../traits.ts';
import { type Notation, withTrait } from './template.ts';

/** `%{f.red;bold}`: each tag adds to those before it, until `%{normal}`. */
export const ansiTags: Notation = {
  tags: /%\{([^\s{}]+)\}/,
  isTag: () => true,
  read(tag, before) {
    // Neighbouring numbers are read together, because 38;5;208 is one colour.
    const items = tag.match(/\d+(?:;\d+)*(?=;|$)|[^;]+/g) ?? [];
    return items.reduce((traits, item) => (/^[\d;]+$/.test(item) ? withCodes : withName)(traits, item), before);
  },
};

function withName(traits: readonly Trait[], name: string): readonly Trait[] {
  if (name === 'normal' || name === 'reset') return [];
  const trait = readModifier(name) ?? colorTrait(name);
  if (trait) return withTrait(traits, trait);
  const colors = ['f', 'F', 'b', 'B'].flatMap((mode) => [...HUES, 'violet', 'purple'].map((hue) => `${mode}.${hue}`));
  throw unknownName('ERR_UNKNOWN_TAG', 'tag', name, ['normal', ...modifierNames(), ...colors]);
}

function colorTrait(tag: string): Trait | undefined {
  const [, mode, name] = /^([fFbB])\.(.+)$/.exec(tag) ?? [];
  if (!mode || !name) return undefined;
  const hue = name === 'violet' || name === 'purple' ? 'magenta' : name;
  const color = readColor(mode === 'F' || mode === 'B' ? `${hue}-bright` : hue);
  return color && { kind: mode.toLowerCase() === 'f' ? 'foreground' : 'background', color };
}

function withCodes(before: readonly Trait[], parameters: string): readonly Trait[] {
  let traits = before;
  let unread = parameters.split(';').length;
  readSgr(parameters, (attribute, code) => {
    unread -= code.split(';').length;
    if (attribute === 'reset') traits = [];
    else if (code === OFF_CODES[attribute]) traits = traits.filter((trait) => attributeOf(trait) !== attribute);
    else traits = withTrait(traits, codeTrait(attribute, code));
  });
  if (unread > 0) throw codedError('ERR_UNKNOWN_TAG', `The tag %{${parameters}} holds a number that is no style code.`);
  return traits;
}

function attributeOf(trait: Trait): string {
  return trait.kind === 'modifier' ? trait.attribute : trait.kind;
}

function codeTrait(attribute: SgrAttribute, code: string): Trait {
  if (attribute !== 'foreground' && attribute !== 'background') return { kind: 'modifier', attribute, code };
  const [lead = 0, space, first = 0, green = 0, blue = 0] = code.split(';').map(Number);
  let color: Color = { space: 'basic', index: (lead % 10) + (lead >= 90 ? 8 : 0) };
  if (space) color = space === 5 ? paletteColor(first) : rgbColor(first, green, blue);
  return { kind: attribute, color };
}
