import { ERASE_TO_LINE_END, HIDE_CURSOR, SHOW_CURSOR } from '../../style/control.ts';
import { describeValue } from '../../text/errors.ts';
import { drawTemplate } from './draw-template.ts';
import type { ClassicStatus, ClassicTemplate, ClassicTheme } from './types.ts';

const END_OF_FRAME = `\x1b[0m${ERASE_TO_LINE_END}\r`;

/** Turns a status into the string that draws it. It writes nothing. */
export class Plumbing {
  theme: ClassicTheme;
  template: ClassicTemplate;
  width: number;

  /** `width` is 80 unless given. */
  constructor(theme: ClassicTheme, template: ClassicTemplate, width?: number) {
    this.theme = checked('theme', theme, 'object');
    this.template = checked('template', template, 'array');
    this.width = checked('width', width || 80, 'number');
  }

  setTheme(theme: ClassicTheme): void {
    this.theme = checked('theme', theme, 'object');
  }

  setTemplate(template: ClassicTemplate): void {
    this.template = checked('template', template, 'array');
  }

  setWidth(width: number): void {
    this.width = checked('width', width, 'number');
  }

  /** The string that erases the gauge. */
  hide(): string {
    return `\r${ERASE_TO_LINE_END}`;
  }

  hideCursor(): string {
    return HIDE_CURSOR;
  }

  showCursor(): string {
    return SHOW_CURSOR;
  }

  /** The line, followed by what erases the rest of the row and returns to its start. */
  show(status?: ClassicStatus): string {
    const width = Number.isFinite(this.width) ? Math.max(0, Math.floor(this.width)) : 80;
    return drawTemplate(this.template, status ?? {}, this.theme, width) + END_OF_FRAME;
  }
}

function checked<Value>(name: string, value: Value, kind: 'object' | 'array' | 'number'): Value {
  if (value !== null && (Array.isArray(value) ? 'array' : typeof value) === kind) return value;
  const message = `A gauge's ${name} must be ${kind === 'number' ? 'a' : 'an'} ${kind}, but it is ${describeValue(value)}.`;
  throw Object.assign(new TypeError(message), { code: 'EINVALIDTYPE' });
}
