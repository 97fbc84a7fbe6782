// Makes the pictures in docs/ from real output in a pseudo-terminal: npm run pictures
import { writeFileSync } from 'node:fs';
import { spawn } from '@lydell/node-pty';
import { createTerminal } from 'gaugeline/testing';

const COLUMNS = 108;
const env = { PATH: process.env.PATH ?? '', TERM: 'xterm-256color', COLORTERM: 'truecolor', LANG: 'C.UTF-8' };

/** Saves the whole frame that scores highest, or the last screen. */
async function capture(name: string, example: string, rows: number, score = (_screen: string) => 0) {
  const terminal = createTerminal({ columns: COLUMNS, rows });
  const program = spawn(process.execPath, ['--import', 'tsx', `examples/${example}`], { cols: COLUMNS, rows, env });
  let best = { score: 0, svg: '' };
  program.onData((data) => {
    terminal.stream.write(data);
    const own = data.endsWith('\x1b[?2026l') ? score(terminal.screen()) : 0;
    if (own > best.score) best = { score: own, svg: terminal.toSvg() };
  });
  await new Promise((resolve) => program.onExit(resolve));
  writeFileSync(`docs/${name}.svg`, best.svg || terminal.toSvg());
}

// A frame from the middle of the job, with as many figures as possible.
await capture('demo', 'ink-hash-folder.tsx', 24, (screen) =>
  / [4-7]\d%/.test(/^.*%.*$/m.exec(screen)?.[0] ?? '') ? screen.split(/left|\/s/).length : 0,
);
await capture('themes', 'theme-gallery.ts', 70);
