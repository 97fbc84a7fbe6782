import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nodeArgs, ROOT, runInPty } from '../support/pty.ts';
import { CLI, execute, folderWith, gaugeline, shell } from './support.ts';

const RECORDING = readFileSync(join(ROOT, 'test/relay/fixtures/events-v1.jsonl'), 'utf8');
const SHOWN = {
  status: 0,
  stderr: '',
  stdout: expect.stringMatching(
    new RegExp(
      [
        '^WARN peer +react-dom wants react@19',
        'Install café > Fetch: done, 4.4 MB in 1.2s',
        'Install café > Build: failed, exit 2',
        '  cc: no input files',
        'Install café: done, 412 packages, 1 of 2 failed in 4.2s\n$',
      ].join('\n'),
    ),
  ),
};

test('a recording keeps its times, from a clean file or from PowerShell', async () => {
  const windows = Buffer.from(`\ufeff${RECORDING.replaceAll('\n', '\r\n\r\n')}`, 'utf16le');
  const [first = '', rest = ''] = RECORDING.split(/(?<=\n)(.*)/s);
  const appended = Buffer.concat([Buffer.from(first), Buffer.from(rest.replaceAll('\n', '\r\n'), 'utf16le')]);
  const cwd = folderWith({ clean: RECORDING, windows, appended });
  expect(await gaugeline(['show', 'appended'], { cwd })).toMatchObject(SHOWN);
  expect(await gaugeline(['show', 'clean'], { cwd })).toMatchObject(SHOWN);
  expect(await gaugeline(['show', 'windows'], { cwd })).toMatchObject(SHOWN);
  expect(await gaugeline(['show'], { input: windows })).toMatchObject(SHOWN);
});

test.concurrent('a bad line is named by its number, and the rest is shown', async () => {
  const input = `\r\nCompiling\r\n{"gaugeline":1,\r\n${RECORDING}`;
  const { stderr, ...rest } = await gaugeline(['show'], { input });
  expect(rest).toMatchObject({ status: 1, stdout: SHOWN.stdout });
  expect(stderr).toMatch(/^WARN gaugeline line 2: not an event.*Compiling\nWARN gaugeline line 3: not valid JSON.*\n$/);
});

test.concurrent('--passthrough prints other lines', async () => {
  const input = 'Compiling\n{"gaugeline":1,"id":"a","state":"succeeded"}\n';
  expect(await gaugeline(['show', '--passthrough'], { input })).toMatchObject({
    status: 0,
    stdout: 'Compiling\na: done\n',
  });
});

test.concurrent.each([
  ['succeeded', 0],
  ['failed', 1],
])('a task that failed, was restarted and then %s gives status %i', async (state, status) => {
  const input = `{"gaugeline":1,"id":"a","state":"failed"}
    {"gaugeline":1,"id":"b","replaces":"a"}
    {"gaugeline":1,"type":"remove","id":"a"}
    {"gaugeline":1,"id":"b","state":"${state}"}`;
  expect(await gaugeline(['show'], { input })).toMatchObject({ status, stderr: '' });
});

test.concurrent('input that stops early is a failure', async () => {
  expect(await gaugeline(['show', '-'], { input: '{"gaugeline":1,"id":"a"}' })).toMatchObject({
    status: 1,
    stdout: 'a: failed, the input ended before this finished\n',
  });
});

test.each([
  ['missing', 'no such file or directory'],
  ['.', 'is a directory'],
])('%s cannot be read', async (path, cause) => {
  expect(await gaugeline(['show', path], { cwd: folderWith({}) })).toMatchObject({
    status: 1,
    stderr: `gaugeline: ${path}: ${cause}\n`,
  });
});

test.concurrent('empty input is pointed out', async () => {
  expect(await gaugeline(['show'])).toMatchObject({ status: 0, stderr: 'gaugeline: standard input: is empty\n' });
});

test.concurrent('| head ends it quietly', async () => {
  const script = `yes '{"gaugeline":1,"type":"log","message":"hi"}' | gaugeline show | head -n 1`;
  expect(await shell(script)).toMatchObject({ stdout: expect.stringMatching(/^info +hi\n$/), stderr: '' });
});

test.concurrent("it reads what a program's json mode wrote", async () => {
  const source = `import { progress } from 'gaugeline';
    const all = progress('All');
    all.add('one').skip('cached');
    all.warn('hm');`;
  const { stderr } = await execute(process.execPath, nodeArgs(source), { cwd: ROOT, env: { GAUGELINE_MODE: 'json' } });
  expect((await gaugeline(['show'], { input: stderr })).stdout).toBe('All > one: skipped, cached\nAll: warned, hm\n');
});

test.concurrent('the shell script in the docs works', async () => {
  const script = /```sh\n(event\(\).*?)```/s.exec(readFileSync(join(ROOT, 'docs/command.md'), 'utf8'))?.[1] ?? 'false';
  const { status, stdout, stderr } = await shell(script.replace('sleep 1', ':'));
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/Install > Fetch: done, 3 files.*\nInstall: done/);
});

test('on a terminal it draws the events as they come', async () => {
  const script = `stty -echo; {
    echo '{"gaugeline":1,"id":"Fetch","total":10,"value":4}'; read -r _
    echo '{"gaugeline":1,"id":"Fetch","state":"succeeded","elapsedMs":61000,"message":"ok"}'
  } | "$0" "$1" show`;
  const { pty, terminal, until, exit } = runInPty('sh', ['-c', script, process.execPath, CLI]);
  await until(/Fetch.*40%/);
  pty.write('\n');
  await until('✔');
  await exit;
  expect(terminal.text()).toBe('✔ Fetch  ok in 1m 01s');
});
