// Work that blocks the event loop: the thread that keeps its rows moving, and the frames that come before it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { IMPORTS, run } from '../support/program.ts';
import { nodeArgs, type PtyRun, ROOT, runInPty } from '../support/pty.ts';
import { testDisplay } from '../support/test-display.ts';

/** `wait()` blocks in a child until Enter, which is not echoed. `threads` counts the workers that were started. */
const WAIT = `import { execSync } from 'node:child_process';
  const sh = (script) => execSync(script, { stdio: 'inherit' }); sh('stty -echo'); const wait = () => sh('read line');
  let threads = 0; process.on('worker', () => threads++);`;

/** Resolves when the spinner before `name` has shown three of its frames. */
function turns(app: PtyRun, name: string): Promise<void> {
  const seen = new Set<string>();
  return app.until(() => {
    const [, glyph] = app.terminal.screen().match(`([⠀-⣿]) ${name}`) ?? [];
    return glyph !== undefined && seen.add(glyph).size >= 3;
  });
}

async function finish(app: PtyRun): Promise<string[]> {
  app.pty.write('\r');
  expect(await app.exit).toMatchObject({ exitCode: 0, signal: 0 });
  return app.terminal.text().split('\n');
}

describe('a spinner turns through execSync', () => {
  test.each([
    ['a root', `const job = progress('Compile', { blocking: true }); wait();`],
    [
      'a step',
      `const job = progress('Build'); await turn(); job.add('Stage').run('Compile', wait, { blocking: true });`,
    ],
    ['a second root', `const job = progress('Build'); progress('Compile', { blocking: true }).run(wait);`],
    [
      'a step after a burst of others and of lines',
      `const job = progress('Build'); for (let step = 0; step < 99; step++) job.run('Lint', () => {});
      job.run('Compile', () => { for (let line = 0; line < 300; line++) console.log(line); wait(); }, { blocking: true });`,
    ],
    [
      'a retry',
      `const job = progress('Build'); let tries = 0;
      job.run('Compile', () => (tries++ ? wait() : JSON.parse('')), { blocking: true, retries: 1 });`,
    ],
  ])('for %s, and the process ends by itself', async (_name, source) => {
    const app = run(`${WAIT} ${source} job.succeed();`);
    await turns(app, 'Compile');
    expect((await finish(app)).join('\n')).not.toMatch(/[⠀-⣿\ufdd0-\ufdef]/);
  });

  test("under a child's lines and its question, which stay whole", async () => {
    const app = run(`${WAIT} progress('Compile', { blocking: true, clear: true })
      .run(() => sh('echo 1; read line; echo 2; read line; printf "Go? "; read line; echo yes'));`);
    await turns(app, 'Compile');
    for (const next of [/2\n/, /Go\?/]) {
      app.pty.write('\r');
      await app.until(next);
      await turns(app, 'Compile');
    }
    expect((await finish(app)).slice(1)).toEqual(['2', 'Go? yes']);
  });

  test('in a program that is bundled into one file', async () => {
    const file = join(temporaryFolder(), 'app.mjs');
    const contents = `${IMPORTS} ${WAIT} progress('Compile', { blocking: true }).run(wait);`;
    const options = { bundle: true, minify: true, keepNames: true, platform: 'node', format: 'esm' } as const;
    buildSync({ ...options, stdin: { contents, resolveDir: ROOT }, tsconfigRaw: {}, outfile: file });
    const app = runInPty(process.execPath, [file]);
    await turns(app, 'Compile');
    expect(await finish(app)).toEqual([expect.stringMatching(/^✔ Compile/)]);
  });
});

test.each([
  ['a remark', '', /^\n. Compile {2}tsc {2}[1-9]s$/],
  ['a column', `columns: ['name', 'elapsed', 'detail']`, /^\n. Compile {7}[1-9]s {2}tsc$/],
])('the elapsed time ticks in %s', async (_name, columns, row) => {
  const app = run(`${WAIT} progress('Compile', { blocking: true, detail: 'tsc', ${columns} }).run(wait);`);
  await app.until(row);
  expect(await finish(app)).toEqual([expect.stringMatching(/^✔ Compile/)]);
});

describe('Ctrl+C', () => {
  // `hang` has no child, whose death would wake the program.
  test.each([
    ['a root', `progress('Compile', { blocking: true }); hang();`],
    [
      'a step that waits first',
      `await job.run('Compile', async () => { await frames(); hang(); }, { blocking: true });`,
    ],
    [
      'a step after many quick ones',
      `for (let step = 0; step < 30; step++) { job.run('Lint', () => {}); await turn(); }
      await frames(); job.run('Compile', hang, { blocking: true });`,
    ],
  ])('ends %s at once, and leaves no progress in the taskbar', async (_name, source) => {
    const app = run(
      `const frames = () => new Promise((done) => setTimeout(done, 300)); const job = progress('Build', { total: 99 });
      do await frames(); while (process.listenerCount('SIGINT') === 0);
      const hang = () => { console.log('blocked'); block(60_000); }; ${source}`,
      { env: { WT_SESSION: 'x' } },
    );
    await app.until('blocked');
    await turns(app, 'Compile');
    app.pty.write('\x03');
    expect(await app.exit).toMatchObject({ signal: 2 });
    expect(
      app.terminal.writes
        .join('')
        .match(/\]9;4;\d/g)
        ?.at(-1),
    ).toBe(']9;4;0');
  });

  test('gets its summary again once the step is over', async () => {
    const app = run(`progress('Build').run('Compile', () => {}, { blocking: true });
      while (process.listenerCount('SIGINT') === 0) await turn(); console.log('heard'); setInterval(() => {}, 1000);`);
    await app.until('heard');
    app.pty.write('\x03');
    await app.exit;
    expect(app.terminal.text()).toMatch(/Build +cancelled/);
  });
});

describe('the thread', () => {
  test.each([
    ['suspend', 'suspend(pause)'],
    ['an escape sequence that is half written', `process.stdout.write('\\x1b['); pause(); process.stdout.write('m')`],
    ['a block after the step', 'step.succeed(); pause()'],
    ['a block after its parent was removed', 'stage.remove(); pause()'],
  ])('is silent during %s', async (_name, source) => {
    const app = run(`${WAIT} const pause = () => sh('printf "<<"; sleep 0.4; printf ">>"');
      const stage = progress('Build').add('Stage'); const step = stage.add('Compile', { blocking: true }); step.update({ value: 0 }); wait(); ${source};`);
    await turns(app, 'Compile');
    await finish(app);
    expect(app.terminal.writes.join('')).toContain('<<>>');
  });

  test.each([
    [0, ''],
    [1, 'blocking: true'],
  ])('is started %i times for steps with {%s}', async (count, option) => {
    const app = run(`${WAIT} for (const name of 'abc') progress(name, { clear: true, ${option} }).run(() => {});
      await turn(); console.log(threads);`);
    await app.exit;
    expect(app.terminal.text()).toBe(`${count}`);
  });

  test("runs none of the program's preloads", async () => {
    const preload = join(temporaryFolder(), 'preload.cjs');
    writeFileSync(preload, `require('node:fs').writeSync(1, 'loaded\\n');`);
    const source = `${IMPORTS} ${WAIT} progress('Compile', { blocking: true, clear: true }).run(wait);`;
    const app = runInPty(process.execPath, nodeArgs(source), { env: { NODE_OPTIONS: `--require ${preload}` } });
    await turns(app, 'Compile');
    expect(await finish(app)).toEqual(['loaded']);
  });

  test('leaves a still row where threads are forbidden', async () => {
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    const source = `${IMPORTS} progress('Compile', { blocking: true }).run(() => block(300));`;
    const app = runInPty(process.execPath, [flag, '--allow-fs-read=*', '--no-warnings', ...nodeArgs(source)]);
    expect(await app.exit).toMatchObject({ exitCode: 0 });
    expect(app.terminal.writes.join('')).toContain('⠋');
    expect(app.terminal.text()).toMatch(/^✔ Compile.*$/);
  });
});

test('a blocking tracker on the test terminal is drawn as any other', () => {
  const { display, frame } = testDisplay();
  display.progress('Compile', { blocking: true });
  expect(frame()).toEqual(['⠙ Compile']);
});
