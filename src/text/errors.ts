export type CodedError = Error & { code: string };

/** A programmer's mistake, with a `code` to match on. */
export function codedError(code: string, message: string, options?: ErrorOptions): CodedError {
  return Object.assign(new Error(message, options), { code });
}

/** Reports a name that is not one of `valid`, and suggests the nearest that is. */
export function unknownName(code: string, kind: string, given: unknown, valid: readonly string[]): CodedError {
  const name = String(given).slice(0, 80);
  const choices = valid.length <= 12 ? ` Choose from: ${valid.join(', ')}.` : '';
  return codedError(code, `Unknown ${kind} ${JSON.stringify(name)}. Did you mean "${nearest(name, valid)}"?${choices}`);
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

function nearest(name: string, valid: readonly string[]): string | undefined {
  const distances = valid.map((candidate) => editDistance(name.toLowerCase(), candidate.toLowerCase()));
  return valid[distances.indexOf(Math.min(...distances))];
}

function editDistance(from: string, to: string): number {
  const row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    let diagonal = i;
    row[0] = i + 1;
    for (let j = 0; j < to.length; j++) {
      const above = row[j + 1] as number;
      row[j + 1] = Math.min(above + 1, (row[j] as number) + 1, diagonal + (from[i] === to[j] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[to.length] as number;
}
