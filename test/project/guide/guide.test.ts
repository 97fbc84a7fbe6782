// Runs each program of docs/guide.md, and compares the screens under it. `vitest -u` rewrites them.
//
// A screen is a block that opens with ```text and a moment: `2.5s`, or `end`. With `ci` after it, CI is set.
import { Console } from 'node:console';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { createTerminal } from 'gaugeline/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../../support/pty.ts';
import { createFetch } from './surroundings.ts';

// Before gaugeline loads: it reads the time's origin once, and that sets the beat of its frames.
vi.hoisted(() => {
  vi.useFakeTimers({ now: 0, toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  Object.defineProperty(performance, 'timeOrigin', { value: 0 });
});
vi.mock('node:timers/promises', async () => ({ setTimeout: (await import('./surroundings.ts')).sleep }));
vi.mock('node:child_process', async () => ({ spawn: (await import('./surroundings.ts')).spawn }));
vi.mock('node:fs', async (original) => ({
  ...(await original()),
  createWriteStream: (await import('./surroundings.ts')).createWriteStream,
}));

const GUIDE = join(ROOT, 'docs/guide.md');
const BLOCK = /^```(ts|text)([^\n]*)\n(.*?)^```/gms;
const STEP_MS = 10;
const LONGEST_MS = 40_000;
/** What the reader types, and when. Only a program that asks a question reads it. */
const KEYS: Record<number, string> = { 1000: 'sh', 2000: 'op\r' };

/** The screen after each step of the clock. The last is the one that the program leaves. */
async function play(code: string, file: string, env: Record<string, string>): Promise<string[]> {
  const terminal = createTerminal({ columns: 88, rows: 10, env });
  const stdin = new PassThrough();
  // The top-level functions keep the display that they first made.
  vi.resetModules();
  // Time never goes backwards, and each program starts on the same beat of frames and spinners.
  vi.advanceTimersByTime(LONGEST_MS - (Date.now() % LONGEST_MS));
  vi.stubGlobal('fetch', createFetch());
  vi.stubGlobal('console', new Console(terminal.stream));
  for (const [name, stream] of Object.entries({ stdin, stdout: terminal.stream, stderr: terminal.stream })) {
    vi.spyOn(process, name as 'stdout', 'get').mockReturnValue(stream as never);
  }
  try {
    // Loading takes real time, so the clock stands still until the program's first line.
    const started = new Promise((resolve) => vi.stubGlobal('onStart', resolve));
    writeFileSync(file, `onStart();\n${code}`);
    let hasEnded = false;
    const program = import(file).finally(() => {
      hasEnded = true;
    });
    await Promise.race([started, program]);
    const screens: string[] = [];
    let written = 0;
    for (let now = 0; ; now += STEP_MS) {
      if (KEYS[now]) stdin.write(KEYS[now]);
      await new Promise(setImmediate);
      // Reading the cells costs more than all the rest.
      screens.push(terminal.writes.length === written ? (screens.at(-1) ?? '') : terminal.screen());
      written = terminal.writes.length;
      if (hasEnded) return await program.then(() => screens);
      if (now > LONGEST_MS) throw new Error(`This program does not end:\n${code}`);
      vi.advanceTimersByTime(STEP_MS);
    }
  } finally {
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  }
}

test('each program of the guide draws the screens under it', async () => {
  // Inside the project, so that imports resolve as they do in the examples.
  mkdirSync(join(ROOT, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, '.scratch', 'guide-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));

  const page = readFileSync(GUIDE, 'utf8');
  const blocks = [...page.matchAll(BLOCK)];
  expect(blocks.map(([, language]) => language).join(' '), 'a screen for each program').toMatch(/^(ts( text)+ ?)+$/);

  const redrawn: string[] = [];
  let code = '';
  let runs: Record<string, string[]> = {};
  for (const { 0: block, 1: language, 2: info = '', 3: body = '', index } of blocks) {
    if (language === 'ts') {
      [code, runs] = [body, {}];
      redrawn.push(block);
      continue;
    }
    const [moment = '', place = 'terminal'] = info.trim().split(' ');
    runs[place] ??= await play(code, join(folder, `${index}.ts`), place === 'ci' ? { CI: 'true' } : {});
    const screen = runs[place].at(moment === 'end' ? -1 : Math.round((Number.parseFloat(moment) * 1000) / STEP_MS));
    expect(screen, `the screen at ${moment} of\n${code}`).toBeTruthy();
    redrawn.push(`\`\`\`text${info}\n${screen}\n\`\`\``);
  }
  await expect(page.replace(BLOCK, () => redrawn.shift() as string)).toMatchFileSnapshot(GUIDE);
});
