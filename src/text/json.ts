import { HASH_COMMAND } from './ci-commands.ts';

// What a terminal would act on, though JSON allows it raw; and U+FFFD, so that a raw one means a wrong encoding.
const ESCAPED = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffd]/g;

/** JSON that is safe to print on a terminal or in a CI log, with a newline at its end. */
export function printableJson(value: unknown, indent?: number): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${(JSON.stringify(value, null, indent) ?? 'null').replace(ESCAPED, escaped).replace(HASH_COMMAND, escaped)}\n`;
}
