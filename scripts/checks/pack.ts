import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    /** The folder with the tarballs, in which the checks make their projects. */
    scratch: string;
  }
}

export default function pack({ provide }: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'gaugeline-package-')));
  execFileSync('npm', ['pack', '--loglevel=error', '--pack-destination', scratch]);
  execFileSync(process.execPath, ['scripts/pack-aliases.js', scratch]);
  provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true });
}
