import { parseArgs } from 'node:util';
import type { ThemeName } from '../../themes/index.ts';
import { type CodedError, codedError, unknownName } from '../text/errors.ts';

export type Flags = Record<string, 'string' | 'boolean'>;

export interface Arguments {
  /** A flag that takes no value has `'true'`. A theme's name is checked where it is used. */
  flags: Record<string, string | undefined> & { theme?: ThemeName };
  operands: string[];
}

/** Errors with these codes are the user's slips, and get one line. */
export const USAGE_CODES: readonly string[] = ['ERR_USAGE', 'ERR_UNKNOWN_THEME'];

export function usageError(message: string): CodedError {
  return codedError('ERR_USAGE', message);
}

/** `--help` and `--version` are flags everywhere. With `endsAtOperand`, all from the first operand on is left as it is. */
export function parseArguments(args: string[], own: Flags, endsAtOperand = false): Arguments {
  const options: Record<string, { type: Flags[string]; short?: string }> = {
    ...Object.fromEntries(Object.entries(own).map(([name, type]) => [name, { type }])),
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'V' },
  };
  const given: Arguments = { flags: {}, operands: [] };
  // Its strict mode has messages of several lines, and cannot stop at an operand.
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option-terminator') continue;
    if (token.kind === 'positional') {
      if (endsAtOperand) return { ...given, operands: args.slice(token.index) };
      given.operands.push(token.value);
      continue;
    }
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) {
      const names = Object.keys(options).map((known) => `--${known}`);
      throw unknownName('ERR_USAGE', 'flag', rawName, names);
    }
    if (options[name]?.type === 'boolean') {
      if (value !== undefined) throw usageError(`${rawName} takes no value.`);
    } else if (value === undefined || (!inlineValue && value.startsWith('--'))) {
      throw usageError(`${rawName} needs a value.`);
    }
    given.flags[name] = value ?? 'true';
  }
  return given;
}

/** `30MB`, `1.5 GiB`, `10k` or `4096`. */
export function parseSize(flag: string, text: string): { size: number; isBinary: boolean } {
  const [, digits, prefix, binary] = /^\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgtp])(i)?)?b?\s*$/i.exec(text) ?? [];
  if (digits === undefined) {
    throw usageError(`${flag} must be a size such as 4096, 30MB or 1.5GiB, but it is ${JSON.stringify(text)}.`);
  }
  const power = prefix ? 1 + 'kmgtp'.indexOf(prefix.toLowerCase()) : 0;
  return { size: Math.round(Number(digits) * (binary ? 1024 : 1000) ** power), isBinary: binary !== undefined };
}
