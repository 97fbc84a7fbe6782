// @npmcli/redact hides every UUID too, and does not see a secret that has a colour change inside it.
import { sanitizeLines } from '../../text/sanitize.ts';

export type Redactor = (text: string) => string;

export const HIDDEN = '***';

/** A setting or header whose value is a credential, whatever that looks like. */
export const SECRET_KEY: RegExp = /(?:^|:)(?:_auth|_authToken|_?password|authorization)$/i;

// Time is linear: each pattern starts with fixed text, and either cannot run past the next such start or always matches.
const SECRETS: readonly (readonly [RegExp, string])[] = [
  [/(:\/\/[^\s/:"]*:)[^\s/"]+@/g, `$1${HIDDEN}@`],
  [/(npms?_)[a-z\d]{36}[a-z\d]*/gi, `$1${HIDDEN}`],
  [/(\b_(?:auth|authToken|password)['"]? ?[=:] ?['"]?)[\w+/=.~-]+/gi, `$1${HIDDEN}`],
  [/(\bauthorization['"]? ?(?::|=>?) ?(?:\[ ?)?['"]?(?:Bearer|Basic) )[\w+/=.~-]+/gi, `$1${HIDDEN}`],
  // Node prints a URL object with its password in a field of its own.
  [/(\bpassword: ')[^'\n]+/g, `$1${HIDDEN}`],
  [/(\bpassword: ")[^"\n]+/g, `$1${HIDDEN}`],
];

/** Hides URL passwords and npm's tokens. */
export function redact(text: string): string {
  const hidden = hideSecrets(text);
  const visible = visibleOf(hidden);
  if (visible === hidden) return hidden;
  // A style or control character may stand inside a secret and not show. Such a text loses its styles.
  const plain = hideSecrets(visibleOf(text));
  return plain === visible ? hidden : plain;
}

function hideSecrets(text: string): string {
  return SECRETS.reduce((rest, [pattern, replacement]) => rest.replace(pattern, replacement), text);
}

function visibleOf(text: string): string {
  return sanitizeLines(text, false).join('\n');
}
