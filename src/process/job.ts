// How this process stands towards the shell that started it.
import { attempt } from './attempt.ts';
import { fs } from './fs.ts';

/** Only Linux has it, and Deno would stop to ask for permission. Without it, every answer from there is no. */
const HAS_PROC = process.platform === 'linux' && !process.versions.deno;

/** Whether the program reads single keys, as a prompt does. Asking opens `process.stdin`, so ask only with reason. */
export function isInRawMode(): boolean {
  return process.getBuiltinModule('node:tty').isatty(0) && process.stdin.isRaw;
}

/** Whether a prompt library is waiting for keys: it listens for them beside readline, which may be open and idle. */
export function isAwaitingKeys(): boolean {
  const terminals = process.getActiveResourcesInfo().filter((name) => name === 'TTYWrap').length;
  const hasOpenedStdin = terminals > Number(process.stdout.isTTY === true) + Number(process.stderr.isTTY === true);
  return hasOpenedStdin && isInRawMode() && process.stdin.listenerCount('keypress') > 1;
}

/** Whether the shell has put this process in the background (`&` or `bg`). */
export function isInBackground(): boolean {
  const groups = groupsOf('self');
  return groups !== undefined && groups.foreground !== '-1' && groups.foreground !== groups.own;
}

/** Whether standard output is a pipe, as in `app | tee log`. */
export function stdoutIsPipe(): boolean {
  return HAS_PROC && (attempt(() => fs.fstatSync(1).isFIFO()) ?? false);
}

/** Whether another program of this pipeline has the terminal of `fd` for its standard output. */
export function pipelineEndsOn(fd: number): boolean {
  const linkOf = (pid: string, own: number): string | undefined =>
    attempt(() => fs.readlinkSync(`/proc/${pid}/fd/${own}`));
  const terminal = linkOf('self', fd);
  const group = groupsOf('self')?.own;
  const isReader = (pid: string): boolean =>
    /^\d+$/.test(pid) &&
    groupsOf(pid)?.own === group &&
    linkOf(pid, 1) === terminal &&
    Boolean(linkOf(pid, 0)?.startsWith('pipe:'));
  return terminal !== undefined && (attempt(() => fs.readdirSync('/proc')) ?? []).some(isReader);
}

/** The process group of a process, and the one that has its terminal. */
function groupsOf(pid: string): { own: string; foreground: string } | undefined {
  const stat = HAS_PROC ? attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8')) : undefined;
  const [, , own, , , foreground] = stat?.slice(stat.lastIndexOf(')') + 2).split(' ') ?? [];
  return own && foreground ? { own, foreground } : undefined;
}
