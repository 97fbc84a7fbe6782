// What the shell has done with this process. Only Linux tells; elsewhere every answer is no.
import { attempt } from './attempt.ts';
import { fs } from './fs.ts';

/** Whether the shell has put this process in the background (`bg`). */
export function isInBackground(): boolean {
  const groups = groupsOf('self');
  return groups !== undefined && groups.foreground !== '-1' && groups.foreground !== groups.own;
}

/** Whether the parent is part of this job, as npm is, so that the shell waits for it and not for us. */
export function stopsWithParent(): boolean {
  const own = groupsOf('self')?.own;
  return own !== undefined && own === groupsOf(String(process.ppid))?.own;
}

/** Whether standard output is a pipe, as in `app | tee log`. */
export function stdoutIsPipe(): boolean {
  return attempt(() => fs.fstatSync(1).isFIFO()) ?? false;
}

/** Whether another program of this pipeline has the terminal of `fd` for its standard output. */
export function pipelineEndsOn(fd: number): boolean {
  const terminal = attempt(() => fs.readlinkSync(`/proc/self/fd/${fd}`));
  const group = groupsOf('self')?.own;
  const linkOf = (pid: string, own: number): string | undefined =>
    attempt(() => fs.readlinkSync(`/proc/${pid}/fd/${own}`));
  const isReader = (pid: string): boolean =>
    /^\d+$/.test(pid) &&
    groupsOf(pid)?.own === group &&
    linkOf(pid, 1) === terminal &&
    Boolean(linkOf(pid, 0)?.startsWith('pipe:'));
  return terminal !== undefined && (attempt(() => fs.readdirSync('/proc')) ?? []).some(isReader);
}

/** The process group of a process, and the one that has its terminal. */
function groupsOf(pid: string): { own: string; foreground: string } | undefined {
  const stat = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const [, , own, , , foreground] = stat?.slice(stat.lastIndexOf(')') + 2).split(' ') ?? [];
  return own && foreground ? { own, foreground } : undefined;
}
