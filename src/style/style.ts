import { format as formatLikeConsole } from 'node:util';
import { describeValue, invalidOption, unknownName } from '../text/errors.ts';
import { stripEscapes } from '../text/escapes.ts';
import { exactColor } from './color/color.ts';
import type { LevelSetting } from './level.ts';
import { type ChainName, type ColorMethods, defineChain } from './notations/chain.ts';
import { isTemplate, literalsOf } from './notations/template.ts';
import { type Painter, paintTraits } from './paint.ts';
import { type HasTraits, TRAITS, type Trait } from './traits.ts';

/** Text that goes before or after a style's own, or a function that makes it from the style's arguments. */
export type Affix<Args extends unknown[]> = string | ((...args: Args) => string);

export type ConsoleMethod = 'log' | 'info' | 'warn' | 'error' | 'debug';

/** A style that prints. */
export interface AttachedConsole<Args extends unknown[] = unknown[]> {
  (...args: Args): void;
  /** Prints again, or stops if given `false`. */
  enable(enabled?: boolean): void;
  /** Stops printing. */
  disable(): void;
  /** The style that this prints with. */
  asStylist(): Style<Args>;
}

type Chain<Args extends unknown[]> = { readonly [Name in ChainName]: Style<Args> };

/** Styles its arguments, joined by spaces. Each property and method gives a new style and leaves this one as it is. */
export interface Style<Args extends unknown[] = unknown[]> extends HasTraits, Chain<Args>, ColorMethods<Style<Args>> {
  (...args: Args): string;
  /** The sequences that start the style. */
  readonly open: string;
  /** The sequences that end it. */
  readonly close: string;
  /** Colours the text with a CSS name or any colour token. */
  color(color: string): Style<Args>;
  /** Colours the background with a CSS name or any colour token. */
  bgColor(color: string): Style<Args>;
  /** Makes the text a hyperlink. */
  link(url: string | URL): Style<Args>;
  /** Puts text before the arguments, inside the style and with no space. */
  prefix(prefix: Affix<Args>): Style<Args>;
  /** Puts text after the arguments, inside the style and with no space. */
  suffix(suffix: Affix<Args>): Style<Args>;
  /** Turns the arguments into text in a way of your own. */
  format<Next extends Args = Args>(format: (...args: Next) => string): Style<Next>;
  /** Gives a function that prints in this style, through a method of `console` or a function of yours. */
  attachConsole(target?: ConsoleMethod | ((text: string) => void)): AttachedConsole<Args>;
}

interface TextOptions {
  prefix?: Affix<unknown[]>;
  suffix?: Affix<unknown[]>;
  format?: (...args: unknown[]) => string;
}

interface Parts {
  setting: LevelSetting;
  traits: readonly Trait[];
  textOptions: TextOptions | undefined;
}

const PARTS = Symbol('parts');
type StyleWithParts = Style & { [PARTS]: Parts };

const CONSOLE_METHODS: readonly string[] = ['log', 'info', 'warn', 'error', 'debug'];

const prototype: object = Object.setPrototypeOf(
  {
    get [TRAITS]() {
      return this[PARTS].traits;
    },
    get open() {
      return paintTraits(this[TRAITS], this[PARTS].setting.level).open;
    },
    get close() {
      return paintTraits(this[TRAITS], this[PARTS].setting.level).close;
    },
    color(color: string) {
      return extend(this, { kind: 'foreground', color: exactColor(color) });
    },
    bgColor(color: string) {
      return extend(this, { kind: 'background', color: exactColor(color) });
    },
    link(url: string | URL) {
      if (typeof url !== 'string' && !(url instanceof URL)) throw invalidOption('url', url, 'a string or a URL');
      // Nothing in the target may end the sequence that carries it.
      return extend(this, { kind: 'link', url: `${url}`.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent) });
    },
    prefix(prefix: Affix<unknown[]>) {
      return withTextOptions(this, { prefix });
    },
    suffix(suffix: Affix<unknown[]>) {
      return withTextOptions(this, { suffix });
    },
    format(format: TextOptions['format']) {
      if (typeof format !== 'function') throw invalidOption('format', format, 'a function');
      return withTextOptions(this, { format });
    },
    attachConsole(target: ConsoleMethod | ((text: string) => void) = 'log') {
      return attach(this, target);
    },
  } satisfies ThisType<StyleWithParts> as object,
  Function.prototype,
);
defineChain(prototype, extend);

/** The one constructor behind the chain and `dye()`. The style follows later changes to the setting. */
export function makeStyle(setting: LevelSetting, traits: readonly Trait[], textOptions?: TextOptions): Style {
  let changesSeen = -1;
  let paint: Painter;
  const followLevel = (): void => {
    paint = paintTraits(traits, setting.level);
    changesSeen = setting.changes;
  };
  const style = (...args: unknown[]): string => {
    if (changesSeen !== setting.changes) followLevel();
    if (!textOptions && args.length === 1 && typeof args[0] === 'string') return paint(args[0]);
    // Spread, not passed: as long as `args` goes nowhere, V8 builds no array for the call above.
    return paint(textOptions ? compose(textOptions, joinArguments, ...args) : joinArguments(...args));
  };
  Object.setPrototypeOf(style, prototype);
  (style as StyleWithParts)[PARTS] = { setting, traits, textOptions };
  return style as StyleWithParts;
}

function extend(base: StyleWithParts, trait: Trait): Style {
  const { setting, traits, textOptions } = base[PARTS];
  return makeStyle(setting, [...traits, trait], textOptions);
}

function withTextOptions(base: StyleWithParts, change: TextOptions): Style {
  const { setting, traits, textOptions } = base[PARTS];
  return makeStyle(setting, traits, { ...textOptions, ...change });
}

function joinArguments(...args: unknown[]): string {
  if (isTemplate(args[0])) return String.raw({ raw: literalsOf(args[0]) }, ...args.slice(1).map(describeValue));
  let text = '';
  for (let index = 0; index < args.length; index++) text += (index > 0 ? ' ' : '') + describeValue(args[index]);
  return text;
}

function compose(
  { prefix = '', suffix = '', format }: TextOptions,
  join: typeof joinArguments,
  ...args: unknown[]
): string {
  const affix = (part: Affix<unknown[]>) => (typeof part === 'function' ? part(...args) : part);
  return `${affix(prefix)}${format ? format(...args) : join(...args)}${affix(suffix)}`;
}

function attach(style: StyleWithParts, target: ConsoleMethod | ((text: string) => void)): AttachedConsole {
  if (typeof target !== 'function' && !CONSOLE_METHODS.includes(target)) {
    throw unknownName('ERR_INVALID_OPTION', 'console method', target, CONSOLE_METHODS);
  }
  const { setting, traits, textOptions = {} } = style[PARTS];
  let enabled = true;
  const print = (...args: unknown[]): void => {
    if (!enabled) return;
    const level = target === 'warn' || target === 'error' ? setting.levelFor(process.stderr) : setting.level;
    const text = compose(textOptions, formatLikeConsole, ...args);
    // Parts of the text may have been styled for stdout, which says nothing about stderr.
    const line = level === 0 ? stripEscapes(text) : paintTraits(traits, level)(text);
    if (typeof target === 'function') target(line);
    else console[target](line);
  };
  const enable = (value = true): void => {
    enabled = value;
  };
  return Object.assign(print, { enable, disable: () => enable(false), asStylist: () => style });
}
