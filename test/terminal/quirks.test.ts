// Terminals that need other bytes than the rest.
import { describe, expect, test } from 'vitest';
import { run } from '../support/program.ts';
import { testDisplay } from '../support/test-display.ts';

const ROWS = `const job = progress('job', { clear: true }); for (const name of 'abc') job.add(name, { total: 4 }).advance();
  const key = () => new Promise((done) => process.stdin.setRawMode(true).once('data', done));`;

const asWindows = (build: number) => `process.stderr; process.stdout; delete process.env.LANG; delete process.env.TERM;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  process.getBuiltinModule('node:os').release = () => '10.0.${build}';`;

describe('rows are joined', () => {
  test.each([
    [{}, false],
    [{ TERM_PROGRAM: 'vscode' }, true],
    [{ TERM_PROGRAM: 'vscode', ZELLIJ: '0' }, false],
  ])('in a terminal with %o: %s', async (env, isJoined) => {
    const app = run(`${ROWS} await key();`, { env });
    await app.until(/c .*25%.*$/);
    expect(app.terminal.text({ unwrap: true }).split('\n')).toHaveLength(isJoined ? 1 : 5);
  });

  test.each([
    [{}, true],
    [{ TERM_PROGRAM: 'iTerm.app' }, true],
    [{ ZELLIJ: '0' }, false],
    [{ STY: '1.pts-0' }, false],
  ])('in the test terminal with %o: %s', (env, isJoined) => {
    const { display, terminal, frame } = testDisplay({ env });
    display.progress('job').add('step');
    frame();
    expect(terminal.text({ unwrap: true }).includes('\n')).toBe(!isJoined);
  });
});

test('narrowing loses no line where rows are not joined', async () => {
  const app = run(`process.stderr.on('resize', () => console.log('resized')); ${ROWS}
    for (let line = 1; line <= 30; line++) console.log(line); await key(); process.exit();`);
  await app.until(/30\n.*c .*25%/s);
  app.terminal.resize(24);
  app.pty.resize(24, 24);
  await app.until('resized');
  const lines = app.terminal.text().split('\n');
  expect(lines.slice(0, 30)).toEqual(Array.from({ length: 30 }, (_, line) => `${line + 1}`));
});

test('ConEmu is never told to wrap, and no row fills its last cell', async () => {
  const app = run(`progress('x'.repeat(200)); setInterval(() => {}, 1000);`, {
    columns: 100,
    env: { ConEmuANSI: 'ON' },
  });
  await app.until('…');
  expect(app.terminal.writes.join('')).not.toContain('\x1b[?7');
  expect(app.terminal.text().trim()).toHaveLength(99);
});

describe('on Windows', () => {
  test.each([30, 200])('a resize to %i columns that Node did not hear adds and erases no line', async (columns) => {
    const app = run(
      `${asWindows(19045)} ${ROWS} const log = createLogger(); log.info('one'); await key();
      for (const word of ['two', 'three']) job.run(word, () => log.info(word));
      process.stdout.write('half'); job.succeed(); process.exit();`,
      { env: { TERM_PROGRAM: 'vscode' } },
    );
    await app.until(/one\n.*c .*25%/s);
    await app.until(() => app.terminal.writes.length > 4);
    app.terminal.resize(columns);
    app.pty.write('.');
    await app.exit;
    expect(app.terminal.text()).toBe('info one\ninfo two\ninfo three\nhalf');
  });

  test.each([
    [19045, {}, '+'],
    [19045, { TERMINAL_EMULATOR: 'JetBrains-JediTerm' }, '✔'],
    [22621, {}, '✔'],
  ])('build %i with %o gets the glyph %s', async (build, env, glyph) => {
    const app = run(`${asWindows(build)} progress('job').succeed();`, { env });
    await app.exit;
    expect(app.terminal.text()[0]).toBe(glyph);
  });
});
