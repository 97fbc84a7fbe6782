import { environmentOf } from '../terminal/capabilities.ts';
import { breakCommands } from '../text/ci-commands.ts';
import { truncate } from '../text/fit.ts';

/** Makes lines safe to write to `stream` where a CI runner reads commands from it. Elsewhere they pass unchanged. */
export function ciGuardOf(stream: object): (lines: string) => string {
  const env = environmentOf(stream);
  return env.GITHUB_ACTIONS || env.TF_BUILD ? breakCommands : (lines) => lines;
}

/** The same for rows, which must still fit their width. */
export function guardRows(rows: string[], width: number, guard: (lines: string) => string): string[] {
  return rows.map((row) => {
    const safe = guard(row);
    return safe === row ? row : truncate(safe, width);
  });
}
