import type { PassThrough } from 'node:stream';
import { unknownName } from '../text/errors.ts';
import { realTimers, sleep } from './real-timers.ts';

const CURSOR_KEYS = { up: 'A', down: 'B', right: 'C', left: 'D', end: 'F', home: 'H' };
const EDITING_KEYS = { insert: 2, delete: 3, pageup: 5, pagedown: 6 };
const PLAIN_KEYS = { enter: '\r', return: '\r', escape: '\x1b', tab: '\t', space: ' ', backspace: '\x7f' };
const FUNCTION_KEYS = ['OP', 'OQ', 'OR', 'OS', '[15~', '[17~', '[18~', '[19~', '[20~', '[21~', '[23~', '[24~'];
const MODIFIERS = { 'shift+': ';2', 'meta+': ';3', 'alt+': ';3', 'ctrl+': ';5', 'ctrl+shift+': ';6' };

/** What xterm sends for each key. */
const KEYS = new Map(Object.entries({ ...PLAIN_KEYS, 'shift+tab': '\x1b[Z', 'ctrl+space': '\0' }));
for (const [index, code] of FUNCTION_KEYS.entries()) KEYS.set(`f${index + 1}`, `\x1b${code}`);
for (const [prefix, code] of Object.entries({ '': '', ...MODIFIERS })) {
  for (const [name, end] of Object.entries(CURSOR_KEYS)) KEYS.set(prefix + name, `\x1b[${code && 1}${code}${end}`);
  for (const [name, number] of Object.entries(EDITING_KEYS)) KEYS.set(prefix + name, `\x1b[${number}${code}~`);
}
for (const [index, letter] of [...'abcdefghijklmnopqrstuvwxyz'].entries()) {
  KEYS.set(`ctrl+${letter}`, String.fromCharCode(index + 1)).set(`shift+${letter}`, letter.toUpperCase());
}

/** The characters that a terminal sends for a key: a name, or one character, perhaps after `meta+`. */
export function sequenceOf(key: string): string {
  const find = (name: string) => KEYS.get(name.toLowerCase()) ?? (/^.$/su.test(name) ? name : undefined);
  const name = String(key);
  const withMeta = find(/^(?:meta|alt)\+(.+)/i.exec(name)?.[1] ?? '');
  const sequence = find(name) ?? (withMeta && `\x1b${withMeta}`);
  if (sequence) return sequence;
  const bare = name.toLowerCase().replace('arrow', '').replace('pg', 'page').replace(/dn$/, 'down');
  throw unknownName('ERR_UNKNOWN_KEY', 'key', key, [...KEYS.keys()], KEYS.has(bare) ? bare : undefined);
}

/** Splits off the end of the input that Ink holds back, in case the rest of a sequence follows. */
export const UNFINISHED_SEQUENCE: RegExp = /(\x1b+(?:\[[ -?]*|O)?)$/;
/** Longer than Ink holds it. Timers fire in the order that they are due, so the machine's speed plays no part. */
const HOLD_MS = 30;

/** Resolves once Ink has let go of `sequence`. It reads with the real timers in place, or fake ones would hold it for good. */
export async function sendUnfinished(stdin: PassThrough, sequence: string): Promise<void> {
  const timers = { setTimeout, setImmediate };
  stdin.write(sequence);
  Object.assign(globalThis, { setTimeout: realTimers.setTimeout, setImmediate: realTimers.setImmediate });
  try {
    stdin.emit('readable');
  } finally {
    Object.assign(globalThis, timers);
  }
  await sleep(HOLD_MS);
}
