import { beforeAll, describe, expect, test } from 'vitest';
import { createProject, type Project } from './project.ts';

const LINES = 'one\ntwo\nthree\nfour 4\nfive';

describe.each([
  ['bun', 1, []],
  // A question about any other permission would stay on the screen, and the program would not go on.
  ['deno', 2, ['run', '--allow-env']],
])('%s %i', { timeout: 60_000 }, (name, major, flags) => {
  let project: Project;
  beforeAll(async () => {
    project = await createProject([`${name}@${major}`]);
  });
  const start = (...args: string[]) =>
    project.runInPty(project.bin(name), [...flags, ...args], {
      HOME: project.folder,
      DENO_NO_UPDATE_CHECK: '1',
      DO_NOT_TRACK: '1',
    });

  // Deno wants to be allowed to read before it runs any CommonJS file of the user's own.
  test.each(name === 'deno' ? ['module.mjs'] : ['module.mjs', 'commonjs.cjs'])('%s', async (program) => {
    const { terminal, exit } = start(program);
    expect([(await exit).exitCode, terminal.text()]).toEqual([0, 'ok']);
  });

  test('lines in a row come out clean above the bar', async () => {
    const { terminal, exit } = start('live.mjs');
    expect((await exit).exitCode).toBe(0);
    expect(terminal.text()).toMatch(new RegExp(`^${LINES}\n✔ 日本語.*$`));
  });

  test.each(['wait', 'hide-cursor'])('Ctrl+C ends it and leaves a cursor: %s', async (how) => {
    const { terminal, exit, until, shows, pty } = start('live.mjs', how);
    await shows(new RegExp(`^${LINES}\n+. 日本語.*50%.*$`));
    if (how === 'hide-cursor') await until(() => !terminal.cursor.visible);
    pty.write('\x03');
    const { exitCode, signal } = await exit;
    expect(signal ? 128 + signal : exitCode).toBe(130);
    // Bun does not say when a signal's listener goes, so cli-cursor's handler ends it before the summary.
    const summary = name === 'bun' && how === 'hide-cursor' ? '' : '\n⊘ 日本語.*';
    expect(terminal.text().replace('\n^C', '')).toMatch(new RegExp(`^${LINES}${summary}$`));
    expect(terminal.cursor.visible).toBe(true);
  });
});
