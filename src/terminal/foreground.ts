import { fs } from './fs.ts';

/** Whether the shell has put this process in the background (`bg`). Only Linux tells; elsewhere it never has. */
export function isInBackground(): boolean {
  try {
    const stat = fs.readFileSync('/proc/self/stat', 'latin1');
    const [, , ownGroup, , , foregroundGroup] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return foregroundGroup !== '-1' && foregroundGroup !== ownGroup;
  } catch {
    return false;
  }
}
