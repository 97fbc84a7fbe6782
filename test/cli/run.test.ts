import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeptOutput } from '../../src/cli/kept-output.ts';
import { runInPty } from '../support/pty.ts';
import { CLI, folderWith, gaugeline, shell } from './support.ts';

test.concurrent('a success leaves one line', async () => {
  expect(await gaugeline(['run', '--', 'echo', 'hello'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^echo hello: done.*\n$/),
  });
});

test.concurrent('a failure prints the output, each part on its stream, and passes on the status', async () => {
  const script = 'cat; printf oops >&2; exit 7';
  expect(await gaugeline(['run', '--name', 'Build', 'sh', '-c', script], { input: 'from stdin\n' })).toMatchObject({
    status: 7,
    stdout: 'from stdin\n',
    stderr: 'oops\nBuild: failed, exited with code 7\n',
  });
});

test.concurrent('arguments reach the command as they are', async () => {
  const args = ['$HOME', '`id`', 'a b', '; exit 0', '*', '', '--help', '--', '--name'];
  const script = 'console.log(JSON.stringify(process.argv.slice(1))); process.exitCode = 1';
  const { stdout } = await gaugeline(['run', process.execPath, '-e', script, '--', ...args]);
  expect(JSON.parse(stdout)).toEqual(args);
});

test.each([
  ['echo hello', 127, 'command not found'],
  ['./plain', 126, 'permission denied'],
  ['./plain/inner', 126, 'not a directory'],
])('%s cannot be started', async (command, status, cause) => {
  expect(await gaugeline(['run', '--', command], { cwd: folderWith({ plain: '' }) })).toMatchObject({
    status,
    stderr: `gaugeline: ${command}: ${cause}\n`,
  });
});

test('of a huge output the start and the end are printed', async () => {
  const { stdout, stderr } = await gaugeline([
    'run',
    'sh',
    '-c',
    'echo first; yes | head -c 100000000; echo last; false',
  ]);
  expect([stdout.slice(0, 8), stdout.slice(-7)]).toEqual(['first\ny\n', 'y\nlast\n']);
  expect(stdout.length).toBeLessThanOrEqual(2 ** 24);
  expect(stderr).toMatch(/^gaugeline: 83\.2 MB of output left out\n/m);
});

test('kept output is a start and an end of what came, each byte with its source', () => {
  const chunk = fc.tuple(fc.constantFrom(0 as const, 1 as const), fc.string({ unit: fc.constantFrom('a', 'b', '\n') }));
  fc.assert(
    fc.property(fc.array(chunk), (chunks) => {
      const kept = new KeptOutput(5, 11);
      for (const [source, text] of chunks) kept.add(source, Buffer.from(text));
      const tagged = (source: number, text: string) => [...text].map((character) => source + character);
      const all = chunks.flatMap(([source, text]) => tagged(source, text));
      const told = [...kept.parts()].flatMap((part) =>
        typeof part === 'number' ? Array(part).fill(undefined) : tagged(part.source, part.bytes.toString()),
      );
      expect(told.map((byte, index) => byte ?? all[index])).toEqual(all);
      expect(told.includes(undefined)).toBe(all.length > 16);
    }),
  );
});

test('a daemon that keeps the pipes open is not waited for', async () => {
  const cwd = folderWith({});
  const { status } = await shell(`gaugeline run -- sh -c 'sleep 100 & echo $! > pid'`, { cwd });
  expect(process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')))).toBe(true);
  expect(status).toBe(0);
});

test('a command that is killed gives 128 and the signal', async () => {
  expect(await gaugeline(['run', '--name', 'x', 'sh', '-c', 'kill -KILL $$'])).toMatchObject({
    status: 137,
    stderr: 'x: failed, killed by SIGKILL\n',
  });
});

test('on a terminal: a spinner, the time and a tail; then the output once, and the failure', async () => {
  const script = 'stty -echo; seq 8; read -r _; echo oops >&2; exit 2';
  const { pty, terminal, until, exit } = runInPty(process.execPath, [CLI, 'run', '--name=Build', 'sh', '-c', script]);
  await until(/^\n\S Build +\d+s\n.* 4\n.* 5\n.* 6\n.* 7\n.* 8$/);
  pty.write('\n');
  await until('✖');
  expect((await exit).exitCode).toBe(2);
  expect(terminal.text()).toBe('1\n2\n3\n4\n5\n6\n7\n8\noops\n✖ Build  exited with code 2');
  expect(terminal.cursor.visible).toBe(true);
});

test('--show-output passes standard output through, once, and --title names the row', async () => {
  const script = `x=$(gaugeline run --show-output --title Sum -- sh -c 'echo 42; echo oops >&2; exit $0' $code); echo "$? $x"`;
  expect(await shell(`for code in 0 3; do ${script}; done`)).toMatchObject({
    stdout: '0 42\n3 42\n',
    stderr: expect.stringMatching(/^Sum: done.*\noops\nSum: failed, exited with code 3\n$/),
  });
});

test('on a terminal, --show-output prints above the row as the output comes', async () => {
  const script = 'stty -echo; seq 2; echo working >&2; read -r _; echo 3';
  const { pty, terminal, until, exit } = runInPty(process.execPath, [
    CLI,
    'run',
    '--show-output',
    '--name=Count',
    'sh',
    '-c',
    script,
  ]);
  await until(/^1\n2\n+\S Count.*\n.*working$/);
  pty.write('\n');
  await until('✔');
  await exit;
  expect(terminal.text()).toMatch(/^1\n2\n3\n✔ Count.*$/);
});

test('the label quotes what a shell would need quoted', async () => {
  const { stderr } = await gaugeline(['run', '--', 'true', '-x=é', 'a b', '', "it's"]);
  expect(stderr).toContain(String.raw`true -x=é 'a b' '' 'it'\''s'`);
});
