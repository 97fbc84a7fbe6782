// Makes the pictures in docs/, the same on every run: npm run pictures
import { writeFileSync } from 'node:fs';
import { spawn } from '@lydell/node-pty';
import { createTerminal } from 'gaugeline/testing';
import { demoPicture } from './pictures/demo.ts';

/** The screen that an example leaves in a pseudo-terminal. */
async function pictureOf(example: string, columns: number, rows: number): Promise<string> {
  const terminal = createTerminal({ columns, rows });
  const env = { PATH: process.env.PATH ?? '', TERM: 'xterm-256color', COLORTERM: 'truecolor', LANG: 'C.UTF-8' };
  const program = spawn(process.execPath, ['--import', 'tsx', `examples/${example}`], { cols: columns, rows, env });
  program.onData((data) => terminal.stream.write(data));
  const { exitCode } = await new Promise<{ exitCode: number }>((resolve) => program.onExit(resolve));
  if (exitCode !== 0) throw new Error(`${example} failed:\n${terminal.text()}`);
  return terminal.toSvg();
}

writeFileSync('docs/demo.svg', await demoPicture());
writeFileSync('docs/themes.svg', await pictureOf('theme-gallery.ts', 108, 70));
