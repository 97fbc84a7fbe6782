// Containers are walked here because util.inspect tells nobody where its keys, brackets and punctuation are.
// Everything else is left to it, so values read as they do in console.log.
import { inspect, types } from 'node:util';
import { describeValue, reasonOf } from '../text/errors.ts';
import { splitEscapes, stripEscapes } from '../text/escapes.ts';
import { Pen } from '../text/pen.ts';
import { sanitizeText } from '../text/sanitize.ts';
import {
  type Container,
  defaultProfile,
  type HighlightProfile,
  type Part,
  type ResolvedProfile,
  readProfile,
  type ValueType,
} from './highlight-profile.ts';
import type { ColorLevel, Painter } from './paint.ts';

export type { HighlightProfile };

const LINE_LENGTH = 72;
const MAX_ITEMS = 100;
// Past this the call stack is at risk, whatever the profile asks for.
const MAX_DEPTH = 200;

/** Prints any value, styled by type. A string on its own is shown without quotes and keeps the styles it has. */
export function highlight(value: unknown, profile: HighlightProfile | undefined, level: ColorLevel): string {
  const printer = new Printer(readProfile(profile ?? defaultProfile, level));
  return typeof value === 'string' ? printer.message(value, level > 0) : printer.value(value, undefined);
}

class Printer {
  readonly #profile: ResolvedProfile;
  readonly #ancestors: object[] = [];

  constructor(profile: ResolvedProfile) {
    this.#profile = profile;
  }

  message(text: string, keepStyles: boolean): string {
    const pen = new Pen();
    const override = (run: string): string => (pen.open ? run : this.#override(run));
    const shown = splitEscapes(sanitizeText(text, keepStyles), override, (sequence) => pen.apply(sequence));
    return this.#profile.painterFor('string', undefined)(shown);
  }

  value(value: unknown, within: Container | undefined): string {
    try {
      if (typeof value === 'string') return this.#quoted(value, 'string', within);
      if (isWalked(value)) return this.#container(value, within);
      return this.#text(inspect(value), typeOf(value), within);
    } catch (thrown) {
      return this.#text(`[Unprintable: ${reasonOf(thrown)}]`, 'special', within);
    }
  }

  #container(value: object, within: Container | undefined): string {
    if (this.#ancestors.includes(value)) return this.#text('[Circular]', 'special', within);
    const name = className(value);
    if (this.#ancestors.length > Math.min(this.#profile.depth, MAX_DEPTH)) {
      return this.#text(`[${isError(value) ? describeValue(value) : name}]`, 'special', within);
    }
    const kind = Array.isArray(value) || types.isSet(value) ? 'array' : 'object';
    let entries: string[];
    this.#ancestors.push(value);
    try {
      entries = [...this.#items(value, kind), ...this.#properties(value, kind)];
    } finally {
      this.#ancestors.pop();
    }
    if (isError(value)) {
      const heading = this.#text(errorHeading(value), 'error', within);
      return entries.length === 0 ? heading : `${heading} ${this.#enclose('{}', entries, kind)}`;
    }
    const body = this.#enclose(Array.isArray(value) ? '[]' : '{}', entries, kind);
    if (name === 'Object' || name === 'Array') return body;
    const size = types.isMap(value) || types.isSet(value) ? `(${value.size})` : '';
    return `${this.#text(name + size, 'default', kind)} ${body}`;
  }

  #items(value: object, kind: Container): string[] {
    const items: string[] = [];
    if (!Array.isArray(value) && !types.isSet(value) && !types.isMap(value)) return items;
    for (const [key, item] of value.entries()) {
      if (items.length === MAX_ITEMS) {
        const rest = (Array.isArray(value) ? value.length : value.size) - MAX_ITEMS;
        return [...items, this.#text(`... ${rest} more item${rest === 1 ? '' : 's'}`, 'special', kind)];
      }
      if (Array.isArray(value) && !((key as number) in value)) items.push(this.#text('<empty>', 'special', kind));
      else if (!types.isMap(value)) items.push(this.value(item, kind));
      else items.push(`${this.value(key, kind)} ${this.#mark('=>', 'punctuation', kind)} ${this.value(item, kind)}`);
    }
    return items;
  }

  #properties(value: object, kind: Container): string[] {
    return shownKeys(value).map((key) => {
      const property = Object.getOwnPropertyDescriptor(value, key) ?? {};
      // A getter is somebody's code: printing must not run it.
      const accessor = [property.get && 'Getter', property.set && 'Setter'].filter(Boolean).join('/');
      const shown = accessor ? this.#text(`[${accessor}]`, 'special', kind) : this.value(property.value, kind);
      return `${this.#key(key, kind)}${this.#mark(':', 'punctuation', kind)} ${shown}`;
    });
  }

  #key(key: string | symbol, kind: Container): string {
    if (typeof key === 'symbol') return this.#text(`[${inspect(key)}]`, 'key', kind);
    return /^[a-z_$][\w$]*$/i.test(key) ? this.#text(key, 'key', kind) : this.#quoted(key, 'key', kind);
  }

  #enclose(brackets: string, entries: string[], kind: Container): string {
    if (entries.length === 0) return this.#mark(brackets, 'brackets', kind);
    const [open, close] = [...brackets].map((bracket) => this.#mark(bracket, 'brackets', kind));
    const comma = this.#mark(',', 'punctuation', kind);
    const room = LINE_LENGTH - 2 * this.#ancestors.length;
    const lengths = entries.map((entry) => (entry.includes('\n') ? Infinity : stripEscapes(entry).length + 2));
    if (lengths.reduce((sum, length) => sum + length) <= room) return `${open} ${entries.join(`${comma} `)} ${close}`;
    // Short items of a list share rows.
    const packed = kind === 'array' && lengths.every((length) => length <= room / 3);
    let used = Infinity;
    const rows = entries.map((entry, index) => {
      const fits = packed && used + (lengths[index] as number) <= room;
      used = (fits ? used : 0) + (lengths[index] as number);
      return fits ? ` ${entry}` : `\n  ${entry.replaceAll('\n', '\n  ')}`;
    });
    return `${open}${rows.join(comma)}\n${close}`;
  }

  #quoted(text: string, role: 'string' | 'key', within: Container | undefined): string {
    const shown = inspect(text, { breakLength: Infinity });
    const quote = shown.charAt(0);
    const end = shown.lastIndexOf(quote);
    return this.#mark(
      quote + this.#override(sanitizeText(shown.slice(1, end), false)) + shown.slice(end),
      role,
      within,
    );
  }

  #text(text: string, role: ValueType | Part, within: Container | undefined): string {
    return this.#mark(this.#override(sanitizeText(text, false)), role, within);
  }

  #mark(text: string, role: ValueType | Part, within: Container | undefined): string {
    return this.#profile.painterFor(role, within)(text);
  }

  #override(text: string): string {
    if (this.#profile.overrides.length === 0) return text;
    const painters = new Array<Painter | undefined>(text.length);
    for (const { patterns, paint } of this.#profile.overrides.toReversed()) {
      for (const pattern of patterns) {
        for (const match of text.matchAll(pattern)) painters.fill(paint, match.index, match.index + match[0].length);
      }
    }
    let shown = '';
    for (let start = 0, end = 1; start < text.length; end++) {
      // A pattern may stop in the middle of a surrogate pair; a style may not.
      if (end < text.length && (painters[end] === painters[start] || (text.codePointAt(end - 1) ?? 0) > 0xffff))
        continue;
      shown += painters[start]?.(text.slice(start, end)) ?? text.slice(start, end);
      start = end;
    }
    return shown;
  }
}

export function isError(value: unknown): value is Error {
  return typeof value === 'object' && (value instanceof Error || types.isNativeError(value));
}

function isWalked(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || types.isProxy(value) || inspect.custom in value) return false;
  if (Array.isArray(value) || types.isMap(value) || types.isSet(value) || isError(value)) return true;
  return Object.prototype.toString.call(value) === '[object Object]';
}

function typeOf(value: unknown): ValueType | 'value' {
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value as ValueType;
  return types.isDate(value) ? 'date' : types.isRegExp(value) ? 'regexp' : 'value';
}

function className(value: object): string {
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === 'string' && name !== '' ? name : 'Object';
}

function errorHeading(error: Error): string {
  const stack = typeof error.stack === 'string' ? error.stack : '';
  if (stack !== '' && stack.includes(error.message)) return stack;
  // The message was changed after the stack was taken, or there is no stack.
  return Error.prototype.toString.call(error) + (/\n\s+at .*/s.exec(stack)?.[0] ?? '');
}

function shownKeys(value: object): (string | symbol)[] {
  // Listing the keys of a long array would cost more than printing it.
  if (Array.isArray(value) && value.length > MAX_ITEMS) return [];
  return Reflect.ownKeys(value).filter((key) => {
    if (Array.isArray(value) && /^\d+$/.test(String(key))) return false;
    if (isError(value) && (key === 'cause' || key === 'errors')) return true;
    if (isError(value) && (key === 'stack' || key === 'message')) return false;
    return Object.prototype.propertyIsEnumerable.call(value, key);
  });
}
