// GitHub's and Azure's runners read commands from a job's output. GitHub's takes `::name::` after any white space at
// the start of a line, and `##[name]` anywhere in it. Azure's takes `##vso[name]` anywhere.
import { sanitizeLabel } from './sanitize.ts';

// The runners compare text by culture, which passes over invisible characters; and Ink drops styles that do nothing.
const UNSEEN = String.raw`(?:\p{Default_Ignorable_Code_Point}|\x1b\[[\d;]*m)*`;

/** The first character of `##[` or `##vso[`. */
export const HASH_COMMAND: RegExp = new RegExp(`#(?=${UNSEEN}#${UNSEEN}(?:v${UNSEEN}s${UNSEEN}o${UNSEEN})?\\[)`, 'gu');
const COLON_COMMAND = new RegExp(String.raw`^${UNSEEN}(?:[\t\p{Zs}]${UNSEEN})*:(?=${UNSEEN}:.*:)`, 'gmu');

/** Puts a space into each marker that a runner would obey, so that the lines stay text. */
export function breakCommands(lines: string): string {
  return lines.replace(HASH_COMMAND, '# ').replace(COLON_COMMAND, '$& ');
}

/** Wraps whole lines, which must be sanitised, in a fold. `nowMs` is the time since 1970. */
type CiBlock = (title: string, lines: string, isOpen: boolean, nowMs: number) => string;

// Buildkite's headings, which it also reads through colours.
const HEADING = new RegExp(String.raw`^(?=${UNSEEN}(?:[-+~^]${UNSEEN}){3}\s)`, 'gmu');
let sectionCount = 0;

/** How this CI folds a block of its log. GitHub and Azure have no open fold, so there an open block is only its lines. */
export function ciBlockOf(env: Readonly<Record<string, string | undefined>>): CiBlock | undefined {
  const fold = foldOf(env);
  if (!fold) return undefined;
  return (title, lines, isOpen, nowMs) =>
    fold(breakCommands(sanitizeLabel(title, false)), breakCommands(lines.replace(/(?<=[^\n])$/, '\n')), isOpen, nowMs);
}

function foldOf(env: Readonly<Record<string, string | undefined>>): CiBlock | undefined {
  if (env.GITHUB_ACTIONS) {
    // The runner decodes %0A in a command's value.
    return (title, lines, isOpen) =>
      isOpen ? lines : `::group::${title.replaceAll('%', '%25')}\n${lines}::endgroup::\n`;
  }
  if (env.TF_BUILD) return (title, lines, isOpen) => (isOpen ? lines : `##[group]${title}\n${lines}##[endgroup]\n`);
  if (env.BUILDKITE) {
    // A group lasts until the next heading, so an open one without a name follows a folded one.
    return (title, lines, isOpen) =>
      `${isOpen ? '+++' : '---'} ${title}\n${lines.replace(HEADING, ' ')}${isOpen ? '' : '+++ \xa0\n'}`;
  }
  if (!env.GITLAB_CI) return undefined;
  // A marker ends in a carriage return, which sanitised text never has.
  return (title, lines, isOpen, nowMs) => {
    const section = `${Math.floor(nowMs / 1000)}:output_${++sectionCount}`;
    const start = `\x1b[0Ksection_start:${section}${isOpen ? '' : '[collapsed=true]'}\r\x1b[0K`;
    return `${start}${title}\n${lines}\x1b[0Ksection_end:${section}\r\x1b[0K\n`;
  };
}
