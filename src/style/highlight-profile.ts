import { boundedCache } from '../text/bounded-cache.ts';
import { invalidOption, unknownName } from '../text/errors.ts';
import { type ColorLevel, checkLevel, type Painter, painter, type StyleSpec } from './paint.ts';

/** The types of value that have a style of their own. `special` is what the printer adds, such as `[Circular]`. */
export type ValueType = (typeof VALUE_TYPES)[number];

const VALUE_TYPES = [
  'string',
  'number',
  'bigint',
  'boolean',
  'null',
  'undefined',
  'symbol',
  'function',
  'date',
  'regexp',
  'error',
  'special',
] as const;

const PARTS = ['default', 'key', 'value', 'brackets', 'punctuation'] as const;
export type Part = (typeof PARTS)[number];
export type Container = 'object' | 'array';

/** Styles for the parts of a container. `value` is for types without a style, and `default` for all that is left. */
type PartStyles = { readonly [Name in Part]?: StyleSpec };

/** A style for text that matches, on top of the style of its type. */
interface HighlightOverride {
  readonly match: string | RegExp | readonly (string | RegExp)[];
  readonly style: StyleSpec;
}

/** How `highlight` styles a value. */
export interface HighlightProfile extends PartStyles, Readonly<Partial<Record<ValueType, StyleSpec>>> {
  /** The profile that fills in what this one leaves out. */
  readonly extends?: HighlightProfile;
  /** For objects, maps and errors only. */
  readonly object?: PartStyles;
  /** For arrays and sets only. */
  readonly array?: PartStyles;
  /** Where two match the same text the first wins, and these come before inherited ones. */
  readonly overrides?: readonly HighlightOverride[];
  /** How many levels below the value are opened. The default is 4. */
  readonly depth?: number;
}

/** The terminal's own colours, which read on a light and on a dark background. */
export const defaultProfile: HighlightProfile = Object.freeze({
  string: 'green',
  number: 'yellow',
  bigint: 'yellow',
  boolean: 'yellow',
  null: 'bold',
  undefined: 'gray',
  symbol: 'green',
  function: 'cyan',
  date: 'magenta',
  regexp: 'red',
  error: 'red',
  special: 'gray',
  key: 'cyan',
  brackets: 'gray',
  punctuation: 'gray',
});

/** A profile with its ancestors folded in, at one level. */
export interface ResolvedProfile {
  painterFor(role: ValueType | Part, container: Container | undefined): Painter;
  overrides: { patterns: RegExp[]; paint: Painter }[];
  depth: number;
}

const STYLE_KEYS: readonly string[] = [...VALUE_TYPES, ...PARTS];
const PROFILE_KEYS = [...STYLE_KEYS, 'extends', 'object', 'array', 'overrides', 'depth'];

const cachedPainter = boundedCache(256, (key: string) => painter(key.slice(1), Number(key[0]) as ColorLevel));

/** Reads a profile. A mistake in it throws here, whether or not the value needs that style. */
export function readProfile(profile: HighlightProfile, level: ColorLevel): ResolvedProfile {
  checkLevel(level);
  const paint = (spec: StyleSpec) => (typeof spec === 'string' ? cachedPainter(level + spec) : painter(spec, level));
  const painters = new Map<string, Painter>();
  const overrides: ResolvedProfile['overrides'] = [];
  let depth = 4;
  for (const each of withAncestors(profile).reverse()) {
    for (const [key, spec] of entriesOf(each, PROFILE_KEYS)) {
      if (!STYLE_KEYS.includes(key)) continue;
      const scoped = [key, `object.${key}`, `array.${key}`];
      // A general style also replaces the particular ones that it inherits.
      for (const name of scoped) painters.delete(name);
      painters.set(key, paint(spec));
    }
    for (const container of ['object', 'array'] as const) {
      for (const [key, spec] of entriesOf(each[container] ?? {}, PARTS))
        painters.set(`${container}.${key}`, paint(spec));
    }
    if (!Array.isArray(each.overrides ?? [])) throw invalidOption('overrides', each.overrides, 'an array');
    const own = (each.overrides ?? []).map(({ match, style }) => ({
      patterns: [match].flat().map(globalPattern),
      paint: paint(style),
    }));
    overrides.unshift(...own);
    depth = each.depth ?? depth;
  }
  if (!(depth >= 0)) throw invalidOption('depth', depth, 'a number from 0 up');
  const find = (role: string, container?: Container) => painters.get(`${container}.${role}`) ?? painters.get(role);
  const painterFor: ResolvedProfile['painterFor'] = (role, container) => {
    const asValue = container && !PARTS.includes(role as Part) ? find('value', container) : undefined;
    return find(role, container) ?? asValue ?? find('default', container) ?? paint('');
  };
  return { painterFor, overrides, depth };
}

function withAncestors(profile: HighlightProfile): HighlightProfile[] {
  const found: HighlightProfile[] = [];
  for (let each: HighlightProfile | undefined = profile; each !== undefined; each = each?.extends) {
    if (found.includes(each)) throw invalidOption('extends', each, 'a profile that does not lead back to itself');
    found.push(each);
  }
  return found;
}

function entriesOf(styles: object, valid: readonly string[]): [string, StyleSpec][] {
  if (typeof styles !== 'object' || styles === null) throw invalidOption('profile', styles, 'an object of styles');
  const entries = Object.entries(styles);
  for (const [key] of entries) {
    if (!valid.includes(key)) throw unknownName('ERR_INVALID_OPTION', 'profile key', key, valid);
  }
  return entries.filter(([, spec]) => spec !== undefined);
}

function globalPattern(match: string | RegExp): RegExp {
  if (typeof match === 'string') return new RegExp(match.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'g');
  if (match instanceof RegExp) return new RegExp(match, `${match.flags.replace(/[gy]/g, '')}g`);
  throw invalidOption('match', match, 'a string, a regular expression or a list of them');
}
