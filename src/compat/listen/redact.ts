// @npmcli/redact hides every UUID too, and does not see a secret that has a colour change inside it.
import { sanitizeText } from '../../text/sanitize.ts';

export type Redactor = (text: string) => string;

export const HIDDEN = '***';

/** A setting or header whose value is a credential, whatever that looks like. */
export const SECRET_KEY: RegExp = /(?:^|:)(?:_auth|_authToken|_?password|authorization)$/i;

type Rule = readonly [pattern: RegExp, replacement: string];

const NPM_KEY = String.raw`\b_(?:auth|authToken|password)`;
const KEY = String.raw`(?:${NPM_KEY}|\bpassword)`;
const TOKEN = String.raw`[\w+/=.~-]+`;
/** What follows an opening quote, up to the closing one. */
const inside = (quote: string): string => String.raw`(?!${quote})(?=.)[^${quote}\\\n]*(?:\\.[^${quote}\\\n]*)*`;
const rule = (lead: string, secret: string, shown = HIDDEN): Rule => [
  new RegExp(`(${lead})${secret}`, 'gi'),
  `$1${shown}`,
];

// Time is linear: each pattern starts with fixed text, and either cannot run past the next such start or always matches.
/** These leave JSON valid. */
const FIELD_RULES: readonly Rule[] = [
  rule(String.raw`${KEY}"\s*:\s*"`, inside('"')),
  rule(String.raw`${KEY}"\s*:\s*`, String.raw`-?\d[\d.e+-]*`, `"${HIDDEN}"`),
  rule(String.raw`\bauthorization['"]? ?(?::|=>?)\s*(?:\[\s*)?['"]?(?:Bearer|Basic) `, TOKEN),
];
const TEXT_RULES: readonly Rule[] = [
  rule(String.raw`://[^\s/:"]*:`, String.raw`[^\s/"]+@`, `${HIDDEN}@`),
  rule('npms?_', String.raw`[a-z\d]{36}[a-z\d]*`),
  // As Node prints objects, URLs and Maps. A double quote that punctuation follows closes a string of JSON.
  ...["'", '`', '"'].map((quote) =>
    rule(`${KEY}['"]? ?(?::|=>?) ?${quote}${quote === '"' ? String.raw`(?![,:}\]])` : ''}`, inside(quote)),
  ),
  rule(`${NPM_KEY}['"]? ?= ?`, TOKEN),
  // After a colon, a keyword is no secret, and nor is a word that begins a sentence.
  rule(
    `${NPM_KEY}['"]? ?(?::|=>) ?`,
    String.raw`(?!(?:null|undefined|true|false)\b(?![+/=~-])|[a-z]{1,12} [a-z])${TOKEN}`,
  ),
  ...FIELD_RULES,
];

const JSON_STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** Hides URL passwords and npm's tokens. */
export function redact(text: string): string {
  const hidden = hideSecrets(text);
  const visible = sanitizeText(hidden, false);
  if (visible === hidden) return hidden;
  // A style or control character may stand inside a secret and not show. Such a text loses its styles.
  const plain = hideSecrets(sanitizeText(text, false));
  return plain === visible ? hidden : plain;
}

function hideSecrets(text: string): string {
  // Each string of a JSON document is taken by itself, so that no match can reach over its end.
  return isJson(text)
    ? applyRules(FIELD_RULES, text.replace(JSON_STRING, redactJsonString))
    : applyRules(TEXT_RULES, text);
}

function applyRules(rules: readonly Rule[], text: string): string {
  return rules.reduce((rest, [pattern, replacement]) => rest.replace(pattern, replacement), text);
}

function redactJsonString(json: string): string {
  const text: string = JSON.parse(json);
  const hidden = redact(text);
  return hidden === text ? json : JSON.stringify(hidden);
}

function isJson(text: string): boolean {
  if (!/^\s*(?:\{\s*"|\[\s*["{[])/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
