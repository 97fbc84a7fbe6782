import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';
import { nodeArgs, ROOT, runInPty } from '../support/pty.ts';

const START = `
  import { listen } from 'gaugeline/listen';
  import { input, log, output } from 'gaugeline/proc-log';
  import proggy from 'proggy';
  const stop = listen();`;

test('questions are put on a real terminal, between live rows', async () => {
  const source = `${START}
    const work = new proggy.Tracker('work');
    work.update(1);
    const asked = input.read({ prompt: 'OK?', default: 'y' });
    log.info('held');
    const answers = [await asked, await input.read({ prompt: 'Password:', silent: true })];
    answers.push(await input.read('Sure?').catch((error) => error.code));
    work.finish();
    output.standard(answers.join());`;
  const { pty, terminal, exit, until } = runInPty(process.execPath, nodeArgs(source));
  await until('OK? (y)');
  expect(terminal.text()).toBe('OK? (y)');
  pty.write('no\r');
  await until('Password:');
  pty.write('secret\r');
  await until('Sure?');
  pty.write('\x03');
  expect(await exit).toMatchObject({ exitCode: 0 });
  expect(terminal.text()).toMatch(
    /^OK\? \(y\) no\ninfo held\nPassword:\nSure\?\n✔ work.*\nno,secret,ERR_INPUT_CANCELLED$/,
  );
});

test('whatever waits is printed at exit, without stop', async () => {
  const source = `${START} input.start(); log.pause(); log.info('paused'); output.buffer('buffered'); process.exit(2);`;
  const { terminal, exit } = runInPty(process.execPath, nodeArgs(source));
  expect(await exit).toMatchObject({ exitCode: 2 });
  expect(terminal.text()).toBe('info paused\nbuffered');
});

test('the Arborist example installs its tarballs and clears up', async () => {
  const folder = temporaryFolder();
  const args = ['--import', 'tsx', 'examples/arborist-install.ts', '3'];
  const { terminal, exit } = runInPty(process.execPath, args, {
    columns: 120,
    env: { TMPDIR: folder, TSX_DISABLE_CACHE: '1' },
  });
  expect(await exit).toMatchObject({ exitCode: 0 });
  expect(terminal.text().split('\n')).toEqual([
    'demo note pack    5 tarballs',
    expect.stringMatching(/^✔ idealTree/),
    expect.stringMatching(/^demo WARN deprecated demo-legacy@1.0.0: use demo-core/),
    expect.stringMatching(/^✔ reify +5\b/),
    'added 5 packages; the app loads demo-core',
  ]);
  expect(terminal.cursor.visible).toBe(true);
  expect(readdirSync(folder).filter((name) => name.startsWith('gaugeline'))).toEqual([]);
});

test('the Ink recipe in the docs shows the question, and leaves no stale row', async () => {
  const [, recipe = ''] = /```tsx\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/listen.md'), 'utf8')) ?? [];
  // So that a frame is on the screen, and the next is due.
  const busy = `logger.info('before'); await new Promise((done) => setTimeout(done, 200)); tracker.advance();`;
  const { code } = transformSync(recipe.replace('logger.info(', `${busy} $&`), { loader: 'tsx', jsx: 'automatic' });
  const { terminal, exit, until, pty } = runInPty(process.execPath, nodeArgs(code));
  await until('Continue?');
  expect([terminal.text(), terminal.cursor.visible]).toEqual(['info before\n\nContinue?', true]);
  pty.write('yes\r');
  expect(await exit).toMatchObject({ exitCode: 0 });
  expect(terminal.text()).toMatch(/^info before\n\nContinue\? yes\ninfo answer: yes\n✔ Install.*$/);
});
