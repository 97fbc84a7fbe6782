// Ctrl+Z, fg and bg, in a real shell.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { IMPORTS } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';

const APP = '"$NODE" --input-type=module -e "$SOURCE"';
/** A parent that stops at once, as npm does. */
const THROUGH_PARENT = `sh -c '${APP}; :'`;
const JOB = `import { execSync } from 'node:child_process'; import { existsSync } from 'node:fs';
  const job = progress('job', { total: 5000 }); job.add('a', { total: 2 }).advance(); job.add('b', { total: 2 });`;
const CHILD = `execSync('echo $$ > "$GATE.pid"; until [ -e "$GATE" ]; do sleep 0.02; done')`;
const READY = `console.log('ready');`;
const BLOCKED = 'for (;;) { block(20); job.advance(0); }';

/** Starts a program from an interactive shell. It can wait for the file `$GATE`, which `open` makes. */
async function startJob(source: string, command = APP) {
  const gate = join(temporaryFolder(), 'gate');
  const env = { NODE: process.execPath, SOURCE: IMPORTS + JOB + source, PS1: 'shell> ', GATE: gate };
  const shell = runInPty('bash', ['--norc', '-i'], { env, columns: 120, rows: 40 });
  const { pty, terminal, until } = shell;
  await until('shell>');
  pty.write(`${command}\r`);
  const type = (line: string, wanted: RegExp) => {
    pty.write(line);
    return until(wanted);
  };
  return {
    ...shell,
    type,
    open: () => writeFileSync(gate, ''),
    live: () => until(() => /ready.*50%/s.test(terminal.text()) && !terminal.cursor.visible),
    childStarted: () => expect.poll(() => readFileSync(`${gate}.pid`, 'utf8'), { timeout: 20_000 }).toMatch(/\d/),
    stop: () => type('\x1a', /Stopped.*shell>$/s),
    /** All that follows the shell's notice. */
    rest: () => terminal.text().replace(/.*?Stopped[^\n]*\n/s, ''),
  };
}

describe.each([
  ['waiting', `${READY} setInterval(() => {}, 1000);`, true],
  ['waiting, after a synchronous child', `execSync('true'); ${READY} setInterval(() => {}, 1000);`, true],
  ['in a synchronous loop', READY + BLOCKED, process.platform === 'linux'],
])('a job that is %s', (_name, source, applies) => {
  test.runIf(applies)('gives the shell its cursor and no rows, and fg brings them back', async () => {
    const { pty, terminal, live, stop, type } = await startJob(source);
    await live();
    await stop();
    expect([terminal.cursor.visible, terminal.text().includes('%')]).toEqual([true, false]);
    pty.write('fg\r');
    await live();
    await type('\x03', /cancelled.*shell>$/s);
    expect(terminal.text().match(/Stopped|━/g)).toEqual(['Stopped']);
  });
});

describe.runIf(process.platform === 'linux')('a stop that cannot be caught', () => {
  const SHELL_LINES = /^shell> seq 3\n1\n2\n3\nshell> fg\n[^\n]*SOURCE[^\n]*\n/;

  test.each([
    ['in a synchronous child', `await turn(); ${CHILD};`, APP],
    ['in a child before the first turn', `${CHILD};`, APP],
    ['in a child during suspend', `await turn(); suspend(() => ${CHILD});`, APP],
    ['in a child, under a parent', `await turn(); ${CHILD};`, THROUGH_PARENT],
  ])('%s gives the shell its prompt, and erases none of its lines', async (_name, source, command) => {
    const shell = await startJob(`${source} console.log('after'); job.succeed();`, command);
    await shell.childStarted();
    await shell.stop();
    expect(shell.terminal.cursor.visible).toBe(true);
    await shell.type('seq 3\r', /3\nshell>$/);
    shell.open();
    await shell.type('fg\r', /✔ job.*shell>$/s);
    expect(shell.rest().replace(SHELL_LINES, '')).toMatch(/^after\n✔ job[^━]*$/);
  });

  test('in a synchronous loop under a parent leaves the last frame whole', async () => {
    const source = `await turn(); for (let step = 0; step < 4; step++) { block(100); job.advance(0); }
      console.log('stuck'); while (!existsSync(process.env.GATE)) block(20);
      console.log('after'); job.succeed();`;
    const shell = await startJob(source, THROUGH_PARENT);
    await shell.until(/stuck.*50%.*b/s);
    await shell.stop();
    expect(shell.terminal.text()).toMatch(/stuck\n.*job.*\n.*50%.*\n.* b\n\^Z\n.*Stopped/);
    await shell.type('seq 3\r', /3\nshell>$/);
    shell.open();
    await shell.type('fg\r', /✔ job.*shell>$/s);
    expect(shell.rest().replace(SHELL_LINES, '')).toMatch(/^after\n✔ job[^━]*$/);
  });

  test('is not followed by rows after bg', async () => {
    const shell = await startJob(
      `${CHILD}; console.log('after'); block(100); job.advance(); console.log('last'); ${BLOCKED}`,
    );
    await shell.childStarted();
    await shell.stop();
    shell.open();
    await shell.type('bg\r', /last/);
    expect(shell.rest()).not.toContain('%');
    await shell.type('fg\r', /last.*50%/s);
  });

  test('is not acted on once fg has followed it', async () => {
    const source = `await turn(); console.log('deaf'); while (!existsSync(process.env.GATE)) block(20);
      await turn(); await turn(); job.succeed();`;
    const shell = await startJob(source, THROUGH_PARENT);
    await shell.until(/deaf.*50%/s);
    await shell.stop();
    await shell.type('fg\r', /fg.*\nsh -c/s);
    await shell.type('\r', /sh -c/);
    await expect.poll(() => shell.terminal.cursor.column).toBe(0);
    shell.open();
    await shell.until(/✔ job.*shell>$/s);
    expect(shell.terminal.text().match(/Stopped/g)).toHaveLength(1);
  });

  test("still reaches the program's own SIGCONT handler, once", async () => {
    const shell = await startJob(`process.on('SIGCONT', () => console.log('continued'));
      ${CHILD}; console.log('after'); await turn(); await turn(); job.succeed();`);
    await shell.childStarted();
    await shell.stop();
    shell.open();
    await shell.type('fg\r', /✔ job.*shell>$/s);
    expect(shell.rest().match(/after|continued/g)).toEqual(['after', 'continued']);
  });
});

test('watching for synchronous children draws no deprecation warning', () => {
  const args = ['--pending-deprecation', ...nodeArgs(`${IMPORTS} progress('job', { clear: true }).succeed();`)];
  expect(String(spawnSync(process.execPath, args, { cwd: ROOT, env: CLEAN_ENV }).stderr)).toBe('');
});
