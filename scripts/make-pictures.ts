// Makes the pictures in docs/, the same on every run: npm run pictures

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createTerminal } from 'gaugeline/testing';
import { demoPicture } from './pictures/demo.ts';

/** What an example prints when it takes its output for a terminal. */
function pictureOf(example: string, columns: number, rows: number): string {
  const terminal = createTerminal({ columns, rows });
  const asTerminal = `data:text/javascript,Object.assign(process.stdout, { isTTY: true, columns: ${columns} })`;
  terminal.stream.write(
    execFileSync(process.execPath, ['--import', 'tsx', '--import', asTerminal, `examples/${example}`]),
  );
  return terminal.toSvg();
}

writeFileSync('docs/demo.svg', await demoPicture());
writeFileSync('docs/themes.svg', pictureOf('theme-gallery.ts', 108, 70));
