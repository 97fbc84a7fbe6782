export type CodedError = Error & { code: string };

/** A programmer's mistake, with a `code` to match on. */
export function codedError(code: string, message: string, options?: ErrorOptions): CodedError {
  return Object.assign(new Error(message, options), { code });
}

/** Reports a name that is not one of `valid`. It suggests what was `meant`, or else one that is spelt much like it. */
export function unknownName(
  code: string,
  kind: string,
  given: unknown,
  valid: readonly string[],
  meant?: string,
): CodedError {
  const name = describeValue(given).slice(0, 80);
  const likely = meant ?? closeName(name, valid);
  const suggestion = likely === undefined ? '' : ` Did you mean "${likely}"?`;
  const choices = valid.length <= 12 ? ` Choose from: ${valid.join(', ')}.` : '';
  return codedError(code, `Unknown ${kind} ${JSON.stringify(name)}.${suggestion}${choices}`);
}

/** Reports an option whose value is not what `expected` describes. */
export function invalidOption(option: string, given: unknown, expected: string): CodedError {
  const shown = typeof given === 'string' ? JSON.stringify(given) : describeValue(given);
  return codedError('ERR_INVALID_OPTION', `The option "${option}" must be ${expected}, but it is ${shown}.`);
}

/** Any value as text, also one whose own conversion throws. */
export function describeValue(value: unknown): string {
  try {
    return String(value);
  } catch {
    return `[${typeof value}]`;
  }
}

/** What to tell a person about something that was thrown. */
export function reasonOf(thrown: unknown): string {
  const message = (thrown as Partial<Error> | null | undefined)?.message;
  return typeof message === 'string' && message !== '' ? message : describeValue(thrown);
}

/** The nearest with at most one slip in three letters, or else one that `name` shortens or gives an ending. */
function closeName(name: string, valid: readonly string[]): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/^-+/, '');
  const typed = bare(name);
  if (typed.length < 2) return undefined;
  const names = valid.map(bare);
  const slips = names.map((known) => slipsBetween(typed, known));
  const fewest = Math.min(...slips);
  if (fewest <= Math.max(1, typed.length / 3)) return valid[slips.indexOf(fewest)];
  const stem = typed.replace(/(ing|ed)$/, '');
  return valid[names.findIndex((known) => known.startsWith(typed) || known === stem)];
}

/** A slip is a letter that is added, missing, wrong, or swapped with the next. */
function slipsBetween(from: string, to: string): number {
  const table: number[][] = [];
  const at = (i: number, j: number): number => table[i]?.[j] ?? Infinity;
  for (let i = 0; i <= from.length; i++) {
    const row = [i];
    table.push(row);
    for (let j = 1; j <= to.length; j++) {
      const isSwap = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const replaced = at(i - 1, j - 1) + (from[i - 1] === to[j - 1] ? 0 : 1);
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, isSwap ? at(i - 2, j - 2) + 1 : Infinity));
    }
  }
  return at(from.length, to.length);
}
