// Backs the README's table of what gaugeline and its peers do, each at its defaults.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestTerminal } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { nodeArgs, runInPty } from '../support/pty.ts';

/** Each shows a job called "Job" while `work(tell)` runs. `tell(n)` says that n of 1,000 are done. */
const PROGRAMS = {
  gaugeline: `import { progress } from 'gaugeline';
    await progress('Job', { total: 1000 }).run((job) => work((value) => job.update({ value })));`,
  ora: `import ora from 'ora';
    const spinner = ora('Job').start();
    await work((value) => { spinner.text = 'Job ' + value + '/1000'; });
    spinner.succeed();`,
  'cli-progress': `import { SingleBar } from 'cli-progress';
    const bar = new SingleBar({});
    bar.start(1000, 0);
    await work((value) => bar.update(value));
    bar.stop();`,
  listr2: `import { Listr } from 'listr2';
    await new Listr([{ title: 'Job', task: (_, task) => work((value) => { task.title = 'Job ' + value + '/1000'; }) }]).run();`,
};

/** Sets the window's title, which changes no cell. */
const MARK = '\x1b]2;mark\x07';

/**
 * Runs the job with each library, and gives the terminals that they leave. In `work`, `await drawn(n)` waits until the
 * screen shows that n are done, and `awaitKill()` blocks until all output has arrived and SIGKILL has followed.
 */
async function terminalsAfter(work: string) {
  const runs = Object.entries(PROGRAMS).map(async ([library, program]) => {
    const folder = temporaryFolder();
    const source = `import { execSync } from 'node:child_process';
      import { existsSync, writeSync } from 'node:fs';
      const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      async function drawn(count) {
        while (!existsSync(${JSON.stringify(folder)} + '/' + count)) await new Promise((done) => setTimeout(done, 10));
      }
      function awaitKill() { writeSync(1, ${JSON.stringify(MARK)}); block(Infinity); }
      async function work(tell) { ${work} }
      ${program}`;
    const { pty, terminal, exit } = runInPty(process.execPath, nodeArgs(source));
    let output = '';
    pty.onData((data) => {
      output += data;
      for (const [count, shown] of [/Job|progress/, /\b1\/1,?000/, /\b2\/1,?000/].entries()) {
        if (shown.test(terminal.text())) writeFileSync(join(folder, String(count)), '');
      }
      if (output.includes(MARK)) pty.kill('SIGKILL');
    });
    await exit;
    return [library, terminal] as const;
  });
  return Object.fromEntries(await Promise.all(runs)) as Record<keyof typeof PROGRAMS, TestTerminal>;
}

test('a line from console.log, and one from a child that shares the terminal', async () => {
  const terminals = await terminalsAfter(`await drawn(0);
    console.log('own'); tell(1); await drawn(1);
    execSync('echo child', { stdio: 'inherit' }); tell(2); await drawn(2);`);

  expect(terminals.gaugeline.text()).toMatch(/^own\nchild\n✔ Job.*$/);
  expect(terminals.ora.text()).toMatch(/^own\n. Job 1\/1000child\n✔ Job.*$/);
  expect(terminals['cli-progress'].text()).toMatch(/^progress .*1000own\nprogress .*1000child\nprogress .*$/);
  expect(terminals.listr2.text()).toMatch(/^. Job 1\/1000\n✔ Job 2\/1000\n+own$/);
});

test('during execSync, none of them draws', async () => {
  const terminals = await terminalsAfter(`await drawn(0);
    execSync("printf '<'; sleep 0.3; printf '>'", { stdio: 'inherit' });`);
  for (const terminal of Object.values(terminals)) expect(terminal.writes.join('')).toContain('<>');
});

test('a loop that never awaits, and then SIGKILL', async () => {
  // Each block is the job's work, and outlasts every library's wait between frames.
  const terminals = await terminalsAfter(`await drawn(0);
    for (const value of [111, 222, 333]) { block(150); tell(value); }
    awaitKill();`);

  const stateOf = (terminal: TestTerminal) => {
    const hasMoved = /(222|333)\//.test(terminal.text());
    const longLine = 'x'.repeat(100);
    terminal.stream.write(`\n${longLine}`);
    return { hasMoved, hasCursor: terminal.cursor.visible, wraps: terminal.text({ unwrap: true }).includes(longLine) };
  };
  expect(stateOf(terminals.gaugeline)).toEqual({ hasMoved: true, hasCursor: true, wraps: true });
  expect(stateOf(terminals.ora)).toEqual({ hasMoved: false, hasCursor: false, wraps: true });
  expect(stateOf(terminals['cli-progress'])).toEqual({ hasMoved: true, hasCursor: true, wraps: false });
  expect(stateOf(terminals.listr2)).toEqual({ hasMoved: true, hasCursor: false, wraps: true });
});
