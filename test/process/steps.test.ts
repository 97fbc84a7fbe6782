// Ctrl+C in synchronous steps that follow an asynchronous one.
import { expect, test } from 'vitest';
import { run } from '../support/program.ts';

const START = `import { spawnSync } from 'node:child_process';
  const names = ['Build', 'Test', 'Publish']; const job = progress('job');
  const work = (name) => spawnSync('sh', ['-c', 'echo in $0; [ $0 != Test ] || exec sleep 100', name], { stdio: 'inherit' });
  await job.run('Fetch', turn);`;

test.each([
  ['run', `for (const name of names) job.run(name, () => work(name));`],
  ['an async run', `for (const name of names) await job.run(name, async () => work(name));`],
  ['track', `for (const name of job.track(names, 'steps')) work(name);`],
  ['map', `await job.map(names, 'steps', work, { concurrency: 1 });`],
])('the program dies before the next step of %s', async (_name, steps) => {
  const { pty, terminal, until, exit } = run(`${START} ${steps} job.succeed();`);
  await until('in Test');
  pty.write('\x03');
  expect([(await exit).signal, terminal.text().includes('in Publish')]).toEqual([2, false]);
});

test('a step that waits is cancelled with a summary', async () => {
  const { pty, terminal, until, exit } = run(
    `${START} await job.run('Wait', async () => { await turn(); console.log('ready'); for (;;) await turn(); });`,
  );
  await until('ready');
  pty.kill('SIGINT');
  expect([(await exit).signal, terminal.text()]).toEqual([2, expect.stringContaining('⊘ job')]);
});

test.each([
  ['after a block', `${START} process.kill(process.pid, 'SIGINT'); block(150); await job.run('Next', turn);`],
  [
    'in a busy loop of steps',
    `${START} for (let step = 0; step < 40; step++) await job.run('Step', async () => { await turn(); if (step === 30) process.kill(process.pid, 'SIGINT'); });`,
  ],
])('a step drops no Ctrl+C that is waiting %s', async (_name, source) => {
  expect((await run(source).exit).signal).toBe(2);
});
