import { environmentOf } from '../terminal/capabilities.ts';
import { breakCommands } from '../text/ci-commands.ts';

/** Makes lines safe to write to `stream` where a CI runner reads commands from it. Elsewhere they pass unchanged. */
export function ciGuardOf(stream: object): (lines: string) => string {
  const env = environmentOf(stream);
  return env.GITHUB_ACTIONS || env.TF_BUILD ? breakCommands : (lines) => lines;
}
