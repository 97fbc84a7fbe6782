import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, inject } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { CLEAN_ENV, ROOT, runInPty } from '../../test/support/pty.ts';

export const tarballOf = (name: string) => join(inject('scratch'), `${name}-${manifest.version}.tgz`);

export type Project = Awaited<ReturnType<typeof createProject>>;

/** A user's project with the programs of scripts/packed, gaugeline and these packages. */
export async function createProject(packages: string[] = [], fields: object = {}) {
  const folder = mkdtempSync(join(inject('scratch'), 'project-'));
  const dependencies = { gaugeline: `file:${tarballOf('gaugeline')}` };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies, ...fields }));
  cpSync(join(ROOT, 'scripts/packed'), folder, { recursive: true });

  const execute = (command: string, args: string[], env: NodeJS.ProcessEnv) =>
    promisify(execFile)(command, args, { cwd: folder, env, timeout: 240_000 }).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
  const flags = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=warn'];
  const installed = await execute('npm', ['install', ...flags, ...packages], process.env);

  return {
    folder,
    installWarnings: installed.stderr,
    bin: (name: string) => join(folder, 'node_modules/.bin', name),
    /** Rejects, with all that was printed, unless the command succeeds. */
    run: (command: string, ...args: string[]) => execute(command, args, CLEAN_ENV),
    runInPty(command: string, args: string[], env: Record<string, string> = {}) {
      const run = runInPty('env', ['-C', folder, command, ...args], { env });
      const shows = (text: RegExp) => expect.poll(() => run.terminal.text(), { timeout: 30_000 }).toMatch(text);
      return { ...run, shows };
    },
  };
}

/** The path of another release of Node. */
export async function installNode(version: string) {
  return (await createProject([`node@${version}`], { dependencies: {} })).bin('node');
}

export function checkTypes(project: Project, ...args: string[]) {
  const flags = '--noEmit --strict --target es2023 --types node --jsx react-jsx'.split(' ');
  return project.run(process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...args);
}
