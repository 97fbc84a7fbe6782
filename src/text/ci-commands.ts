// GitHub's and Azure's runners read commands from a job's output. GitHub's takes `::name::` after any white space at
// the start of a line, and `##[name]` anywhere in it. Azure's takes `##vso[name]` anywhere.

// The runners compare text by culture, which passes over invisible characters; and Ink drops styles that do nothing.
const UNSEEN = String.raw`(?:\p{Default_Ignorable_Code_Point}|\x1b\[[\d;]*m)*`;

/** The first character of `##[` or `##vso[`. */
export const HASH_COMMAND: RegExp = new RegExp(`#(?=${UNSEEN}#${UNSEEN}(?:v${UNSEEN}s${UNSEEN}o${UNSEEN})?\\[)`, 'gu');
const COLON_COMMAND = new RegExp(String.raw`^${UNSEEN}(?:[\t\p{Zs}]${UNSEEN})*:(?=${UNSEEN}:.*:)`, 'gmu');

/** Puts a space into each marker that a runner would obey, so that the lines stay text. */
export function breakCommands(lines: string): string {
  return lines.replace(HASH_COMMAND, '# ').replace(COLON_COMMAND, '$& ');
}
