import { parseArgs } from 'node:util';
import type { ThemeName } from '../../themes/index.ts';
import { type CodedError, codedError, unknownName } from '../text/errors.ts';

type Flags = Record<string, 'string' | 'boolean'>;

export interface Syntax {
  flags: Flags;
  /** Other names of flags. One of a single letter takes a single dash. */
  aliases?: Record<string, string>;
  /** Switches with which other programs ask for what this one always does. */
  ignored?: string[];
  /** Whether the first operand ends the flags, because what follows belongs to another program. */
  endsAtOperand?: boolean;
}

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

/** What other programs call our flags. */
const MEANINGS: Record<string, RegExp> = {
  name: /^--(desc|description|label|message|text|title)$/,
  total: /^--(length|max|size)$/,
  'rate-limit': /^--(bwlimit|limit|limit-rate|speed|throttle)$/,
  quiet: /^--silent$/,
  'show-output': /^--(output|passthrough|show-stdout|stdout)$/,
  theme: /^--spinner$/,
  redis: /^--(connection|db|host|password|port|uri|url)$/,
  follow: /^(-f|--watch)$/,
};

/** `--help` and `--version` are flags everywhere. */
export function parseArguments(args: string[], syntax: Syntax): Arguments {
  const flags: Flags = { ...syntax.flags, help: 'boolean', version: 'boolean' };
  const aliases: Record<string, string> = { ...syntax.aliases, h: 'help', V: 'version' };
  const options = Object.fromEntries(
    [...Object.keys(flags), ...Object.keys(aliases)].map((name) => [
      name,
      { type: flags[aliases[name] ?? name] as Flags[string] },
    ]),
  );
  const given: Arguments = { flags: {}, operands: [] };
  // Its strict mode has messages of several lines, and cannot stop at an operand.
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option-terminator') continue;
    if (token.kind === 'positional') {
      if (syntax.endsAtOperand) return { ...given, operands: args.slice(token.index) };
      given.operands.push(token.value);
      continue;
    }
    const { name, rawName, value, inlineValue } = token;
    if (syntax.ignored?.includes(name)) continue;
    if (!Object.hasOwn(options, name)) throw unknownFlag(rawName, Object.keys(options));
    if (options[name]?.type === 'boolean') {
      if (value !== undefined) throw usageError(`${rawName} takes no value.`);
    } else if (value === undefined || (!inlineValue && value.startsWith('--'))) {
      throw usageError(`${rawName} needs a value.`);
    }
    given.flags[aliases[name] ?? name] = value ?? 'true';
  }
  return given;
}

function unknownFlag(given: string, names: string[]): CodedError {
  const meant = names.find((name) => MEANINGS[name]?.test(given));
  const longFlags = names.filter((name) => name.length > 1).map((name) => `--${name}`);
  return unknownName('ERR_USAGE', 'flag', given, longFlags, meant && `--${meant}`);
}

/** `30MB`, `1.5 GiB`, `10k` or `4096`. */
export function parseSize(flag: string, text: string): { size: number; isBinary: boolean } {
  const [, digits, prefix, binary] = /^\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgtp])(i)?)?b?\s*$/i.exec(text) ?? [];
  if (digits === undefined) {
    throw usageError(`${flag} must be a size such as 4096, 30MB or 1.5GiB, but it is ${JSON.stringify(text)}.`);
  }
  const power = prefix ? 1 + 'kmgtp'.indexOf(prefix.toLowerCase()) : 0;
  return { size: Number(digits) * (binary ? 1024 : 1000) ** power, isBinary: binary !== undefined };
}
