import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../support/folder.ts';
import { CLEAN_ENV, ROOT } from '../support/pty.ts';

export const CLI = join(ROOT, 'dist/cli.js');

interface Setting {
  input?: string | Buffer;
  cwd?: string;
  env?: Record<string, string>;
}

export async function execute(command: string, args: string[], { input = '', cwd, env }: Setting = {}) {
  const child = spawn(command, args, { cwd, env: { ...CLEAN_ENV, ...env } });
  const closed = new Promise<number | null>((resolve) => child.on('close', resolve));
  child.stdin.on('error', () => {}).end(input);
  const [bytes, errors] = await Promise.all([child.stdout.toArray(), child.stderr.toArray()]);
  const output = Buffer.concat(bytes);
  return { status: await closed, bytes: output, stdout: output.toString(), stderr: Buffer.concat(errors).toString() };
}

export const gaugeline = (args: string[], setting?: Setting) => execute(process.execPath, [CLI, ...args], setting);

/** Runs a script in which `gaugeline` is the command. */
export function shell(script: string, setting?: Setting) {
  const preamble = 'node=$0 cli=$1; gaugeline() { "$node" "$cli" "$@"; };';
  return execute('sh', ['-c', `${preamble} ${script}`, process.execPath, CLI], setting);
}

/** A folder with these files, for the length of the test. */
export function folderWith(files: Record<string, string | Buffer>): string {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
