import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { CLEAN_ENV, runInPty } from '../support/pty.ts';
import { CLI } from './support.ts';

test.concurrent.each(['SIGTERM', 'SIGHUP', 'SIGINT'] as const)(
  '%s is passed on, and ends us as it ends the command',
  async (signal) => {
    const child = spawn(process.execPath, [CLI, 'run', 'sleep', '100'], {
      env: { ...CLEAN_ENV, GAUGELINE_MODE: 'json' },
    });
    await once(child.stderr, 'data');
    child.kill(signal);
    expect(await once(child, 'close')).toEqual([null, signal]);
  },
);

test('Ctrl+C and kill each reach the command once', async () => {
  const counter = `
    const heard = [];
    for (const name of ['SIGINT', 'SIGTERM', 'SIGUSR2']) {
      process.on(name, () => {
        heard.push(name.slice(3));
        console.log('heard', heard.join());
        if (name === 'SIGUSR2') process.exit(5);
      });
    }
    console.log('ready');
    setInterval(() => {}, 1000);`;
  const { pty, until, exit, terminal } = runInPty(process.execPath, [
    ...[CLI, 'run', '--name', 'Count', '--tail', '1'],
    ...[process.execPath, '-e', counter],
  ]);
  await until('ready');
  // A signal to the group is followed by a signal to us alone, which a wrongly forwarded copy would come before.
  const steps = [
    [() => pty.kill('SIGINT'), 'INT'],
    [() => pty.write('\x03'), 'INT,INT'],
    [() => pty.kill('SIGTERM'), 'INT,INT,TERM'],
    [() => process.kill(-pty.pid, 'SIGTERM'), 'INT,INT,TERM,TERM'],
    [() => pty.kill('SIGINT'), 'INT,INT,TERM,TERM,INT'],
    [() => pty.kill('SIGUSR2'), 'INT,INT,TERM,TERM,INT,USR2'],
  ] as const;
  for (const [act, heard] of steps) {
    act();
    await until(new RegExp(`heard ${heard}|heard .{${heard.length}}`));
    expect(terminal.text()).toContain(`heard ${heard}`);
  }
  expect((await exit).exitCode).toBe(5);
});

test('Ctrl+C cancels, and gives the cursor back', async () => {
  const { pty, terminal, until, exit } = runInPty(process.execPath, [CLI, 'run', 'sleep', '100']);
  await until('sleep 100');
  pty.write('\x03');
  await until('cancelled');
  expect((await exit).signal).toBe(2);
  expect(terminal.text()).toMatch(/^\^C\n\S sleep 100 +cancelled$/);
  expect(terminal.cursor.visible).toBe(true);
});

test.each([
  ['as the command starts', 'kill -INT 0; sleep 100'],
  // Short sleeps, because one that sh is just starting misses the signal.
  ['while the command is in a group of its own', `exec timeout 100 sh -c "kill -INT -$0; while sleep .1; do :; done"`],
  ['after the command has exited', `trap '' INT; (while kill -0 $$; do :; done; kill -INT 0; sleep 30) 2>&- &`],
])('Ctrl+C %s stops the script', async (_moment, command) => {
  // Slow timers, so that on a busy machine the wait for the last output is not over before the signal is sent.
  const slow = 'data:text/javascript,const real = setTimeout; setTimeout = (run, ms) => real(run, 100 * ms)';
  const script = '"$0" --import "$3" "$1" run --name Work -- sh -c "$2" $$; echo NEXT';
  const { terminal, exit } = runInPty('bash', ['-c', script, process.execPath, CLI, command, slow]);
  expect((await exit).signal).toBe(2);
  expect(terminal.text()).not.toMatch(/NEXT|✔/);
});

test.each(['pipe -N Work > /dev/null', 'show'])(
  'Ctrl+C stops a script at %s, though the input ends too',
  async (rest) => {
    const script = `{ echo '{"gaugeline":1,"id":"Work","value":1}'; exec cat; } | "$0" "$1" ${rest}; echo NEXT`;
    const { pty, terminal, until, exit } = runInPty('bash', ['-c', script, process.execPath, CLI]);
    // A row under the cursor's line says that Ctrl+C is being listened for.
    await until(/^\n\S Work/);
    pty.write('\x03');
    expect((await exit).signal).toBe(2);
    await until('cancelled');
    expect(terminal.text()).not.toContain('NEXT');
  },
);
