import { attempt } from '../process/attempt.ts';
import { childProcess, errnoOf, fs, zlib } from './builtins.ts';

/** The mark of a process whose start time cannot be found out. */
const UNKNOWN = 'unknown';
/** The mark of a process that has died, but that its parent has not yet waited for. */
const ZOMBIE = 'zombie';

/** A word that tells this process from a later one with the same pid: a digest of its start time. */
export function startMark(pid: number): string {
  if (process.platform === 'win32') return UNKNOWN;
  const [state, started] = attempt(() => (process.platform === 'linux' ? askProc(pid) : askPs(pid))) ?? [];
  if (started === undefined) return UNKNOWN;
  return state?.startsWith('Z') ? ZOMBIE : zlib.crc32(started).toString(16);
}

/** Whether the process that had this pid and mark still runs. In doubt, it does. */
export function isRunning(pid: number, mark: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errnoOf(error) !== 'EPERM') return false;
  }
  const now = startMark(pid);
  return now !== ZOMBIE && (now === mark || now === UNKNOWN || mark === UNKNOWN);
}

function askProc(pid: number): [state: string, started: string] {
  const stat = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
  // The command's name comes first, in parentheses, and may hold anything.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const ticksSinceBoot = fields[19];
  return [fields[0] as string, `${fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1')}${ticksSinceBoot}`];
}

function askPs(pid: number): [state: string, started: string] {
  const line = childProcess.execFileSync('/bin/ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], {
    encoding: 'latin1',
    env: { LC_ALL: 'C', TZ: 'UTC' },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [state = '', ...started] = line.trim().split(/\s+/);
  return [state, started.join(' ')];
}
