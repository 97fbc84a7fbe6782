import { OFF_CODES } from '../../text/sgr.ts';
import { terminalColorNames } from '../color/color.ts';
import { painter } from '../paint.ts';

export interface ConstantOptions {
  /** Makes every constant the empty string. */
  strip?: boolean;
}

const MODIFIER_TOKENS = ['bold', 'dim', 'italic', 'underscore', 'inverse', 'hidden', 'crossed'];

/** Every `__DYE_*__` constant with its escape sequence. All else about them is made from this one table. */
export function createDyeRawValues({ strip = false }: ConstantOptions = {}): Record<string, string> {
  const values: Record<string, string> = {};
  const add = (token: string, sequence: string) => {
    values[`__DYE_${token.toUpperCase().replaceAll('-', '_')}__`] = strip ? '' : sequence;
  };
  add('reset', painter('reset', 2).close);
  add('color-off', `\x1b[${OFF_CODES.foreground}m`);
  add('bg-off', `\x1b[${OFF_CODES.background}m`);
  for (const token of MODIFIER_TOKENS) {
    add(token, painter(token, 2).open);
    add(`${token}-off`, painter(token, 2).close);
  }
  for (const name of terminalColorNames()) {
    for (const token of [name, `bg-${name}`]) add(token, painter(token, 2).open);
  }
  return values;
}

/** The constants as a bundler's `define` option takes them. */
export function createDyeReplacements(options?: ConstantOptions): Record<string, string> {
  return mapValues(createDyeRawValues(options), (sequence) => JSON.stringify(sequence));
}

/** The constants as a linter's `globals` option takes them. */
export const dyeGlobals: Readonly<Record<string, 'readonly'>> = mapValues(createDyeRawValues(), () => 'readonly');

/** Defines the constants at run time. Unless stripping, one that already holds text is left alone. */
export function installConstants(options: ConstantOptions): void {
  const globals = globalThis as Record<string, unknown>;
  for (const [name, sequence] of Object.entries(createDyeRawValues(options))) {
    if (options.strip || typeof globals[name] !== 'string' || globals[name] === '') globals[name] = sequence;
  }
}

function mapValues<Value extends string>(table: Record<string, string>, map: (sequence: string) => Value) {
  return Object.fromEntries(Object.entries(table).map(([name, sequence]) => [name, map(sequence)]));
}
