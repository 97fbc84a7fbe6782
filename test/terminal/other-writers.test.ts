// Writers that share the process's terminal with the rows: children, descriptors, keys and prompts.
import { describe, expect, test } from 'vitest';
import { IMPORTS, run } from '../support/program.ts';
import { type PtyRun, runInPty } from '../support/pty.ts';
import { HAS_TMUX, runInTmux } from '../support/tmux.ts';

/** Four rows that go on updating, until `finish()`. `frame()` resolves after they were next painted. */
const ROWS = `import { execSync, spawn } from 'node:child_process'; import { once } from 'node:events'; import { writeSync } from 'node:fs';
  let painted = () => {}; const frame = () => new Promise((done) => { painted = done; });
  const job = progress('job', { clear: true, columns: [(task) => (painted(), task.name), 'bar', 'percent'] });
  const tasks = ['a', 'b', 'c'].map((name) => job.add('task-' + name, { total: 1e6 }));
  const updates = setInterval(() => tasks.forEach((task) => task.advance(100)), 10);
  const finish = () => { clearInterval(updates); job.succeed(); }; await turn(); await frame();`;

const ROW = /^(job|. task-[abc]|task-[abc]) +[━╸─]+ +\d+%$/;
const numbers = (count: number) => Array.from({ length: count }, (_, index) => `line ${index + 1}`);
const linesOf = ({ terminal }: PtyRun) => terminal.text().split('\n');

/** Resolves when the terminal holds these lines, then the four rows, and nothing else. */
const showsAboveRows = (app: PtyRun, above: string[]) =>
  app.until(() => {
    const lines = linesOf(app);
    return lines.slice(0, -4).join('\n') === above.join('\n') && lines.slice(-4).every((line) => ROW.test(line));
  });

describe('unseen lines', () => {
  test.each([6, 24])('of a synchronous child are all kept, in a window of %i rows', async (rows) => {
    const app = run(
      `${ROWS} for (const from of [1, 11]) job.run('step', () => execSync('seq -f "line %g" ' + from + ' ' + (from + 9), { stdio: 'inherit' })); finish();`,
      { rows },
    );
    await app.exit;
    // In a burst, cells of a row may be left beside a line.
    expect(linesOf(app).map((line, index) => line.slice(0, numbers(20)[index]?.length))).toEqual(numbers(20));
  });

  test.each([
    ['a descriptor', `for (let line = 1; line <= 12; line++) { writeSync(1, 'line ' + line + '\\n'); await frame(); }`],
    [
      'a child',
      `const child = spawn('cat', { stdio: ['pipe', 'inherit', 'inherit'] }); const keys = process.stdin.setRawMode(true);
      for (let line = 1; line <= 12; line++) { child.stdin.write('line ' + line + '\\n'); await once(keys, 'data'); await frame(); }
      child.stdin.end(); keys.pause();`,
    ],
  ])('of %s, one to a frame, are clean', async (_name, source) => {
    const app = run(`${ROWS} ${source} finish();`, { rows: 10 });
    for (const line of source.includes('keys') ? numbers(12) : []) {
      await app.until(line);
      app.pty.write('.');
    }
    await app.exit;
    expect(linesOf(app)).toEqual(numbers(12));
  });

  test('that are left unfinished stay whole under a log line', async () => {
    const app = run(`${ROWS} writeSync(1, 'half'); await frame(); createLogger().info('logged'); finish();`);
    await app.exit;
    expect(linesOf(app)).toEqual(['half', 'info logged']);
  });

  test.each([
    ['at the usual pace', ''],
    ['at one frame a minute', `const { progress } = createDisplay({ fps: 1 / 60 });`],
  ])('leave rows that are mended %s, also when they stand still', async (_name, display) => {
    const app = run(`{ ${display} const job = progress('job', { total: 4, value: 1 }); job.pause(); await turn();
      (await import('node:fs')).writeSync(1, 'x\\n'); setInterval(() => {}, 1000); }`);
    await expect(app.until(/^x\n\n. job.*25%.*$/)).resolves.toBeUndefined();
  });
});

test('Enter leaves a blank line and no fragment', async () => {
  const app = run(ROWS, { rows: 8 });
  const above = [''];
  for (let press = 0; press < 6; press++) {
    await showsAboveRows(app, above);
    app.pty.write('\r');
    above.push('');
  }
  await showsAboveRows(app, above);
  expect(linesOf(app)).toHaveLength(11);
});

describe('half a line', () => {
  test('shows at once, and log lines wait under it until it is whole', async () => {
    const app =
      run(`${ROWS} process.stdin.setRawMode(true); process.stdout.write('Building... '); createLogger().info('meanwhile');
      await once(process.stdin, 'data'); process.stdin.pause(); console.log('done'); finish();`);
    await showsAboveRows(app, ['Building...', 'info meanwhile']);
    app.pty.write('.');
    await app.exit;
    expect(linesOf(app)).toEqual(['Building... done', 'info meanwhile']);
  });

  test('that is never finished does not keep many lines waiting', async () => {
    const app = run(
      `${ROWS} process.stdout.write('half'); for (let line = 1; line <= 30; line++) createLogger().info(line);`,
    );
    await showsAboveRows(app, ['half', ...Array.from({ length: 30 }, (_, line) => `info ${line + 1}`), '']);
    expect(app.terminal.scrollback()).toMatch(/^half\ninfo 1\n/);
  });

  test.each([
    ['characters', `[...'.'.repeat(45)]`, '.'.repeat(45)],
    ['wide characters', `[...'a' + '日本'.repeat(12)]`, `a${'日本'.repeat(12)}`],
    [
      'the bytes of characters and styles',
      `[...Buffer.from('é\\x1b[1m日本\\x1b[m')].map((byte) => Buffer.of(byte))`,
      'é日本',
    ],
  ])('that comes in %s loses none', async (_name, parts, line) => {
    const app = run(
      `${ROWS} for (const part of ${parts}) { process.stdout.write(part); await turn(); } console.log(); finish();`,
      { columns: 20 },
    );
    await app.exit;
    expect(linesOf(app).join('')).toBe(line);
  });
});

describe('without suspend', () => {
  test('readline asks and edits, while work ends and logs', async () => {
    const app = run(`${ROWS} const { createInterface } = await import('node:readline/promises');
      const lines = createInterface(process.stdin, process.stdout); const asking = lines.question('Name? ');
      progress('other').warn('over'); createLogger().info('logged');
      const name = await asking; lines.close(); console.log('Hello', name); finish();`);
    const waiting = ['▲ other  over', 'info logged'];
    await showsAboveRows(app, ['Name?', ...waiting]);
    app.pty.write('wrld\x1b[D\x1b[D\x1b[D');
    await app.until(() => app.terminal.cursor.column === 7 && app.terminal.text().includes('wrld'));
    const writes = app.terminal.writes.length;
    await app.until(() => app.terminal.writes.length > writes + 2);
    await showsAboveRows(app, ['Name? wrld', ...waiting]);
    app.pty.write('o');
    await app.until('Name? world');
    app.pty.write('\r');
    await app.exit;
    expect(linesOf(app)).toEqual(['Name? world', ...waiting, 'Hello world']);
  });

  test('a prompt outlasts the last tracker', async () => {
    const app =
      run(`const job = progress('job'); await turn(); const { createInterface } = await import('node:readline/promises');
      const lines = createInterface(process.stdin, process.stdout); const asking = lines.question('Go? ');
      job.warn('over'); await asking; lines.close(); console.log(Object.hasOwn(process.stdout, 'write'));`);
    await app.until(/^Go\?\n▲ job {2}over$/);
    app.pty.write('yes\r');
    await app.exit;
    expect(linesOf(app)).toEqual(['Go? yes', '▲ job  over', 'false']);
  });

  test.each(['select', 'search'])("a menu of Inquirer's, %s, stays whole above the rows", async (kind) => {
    const app = run(
      `const prompts = await import('@inquirer/prompts'); ${ROWS} const choices = ['red', 'green', 'blue'];
      const asking = prompts.${kind}({ message: 'Colour', choices, source: () => choices });
      process.stdin.once('keypress', () => createLogger().info('logged')); await asking; finish();`,
      { rows: 14 },
    );
    const showsMenu = (menu: RegExp) =>
      app.until(
        () =>
          menu.test(app.terminal.text()) &&
          linesOf(app)
            .slice(-4)
            .every((line) => ROW.test(line)),
      );
    await showsMenu(/^\? Colour\n❯ red\n {2}green\n {2}blue\n/);
    app.pty.write('\x1b[B');
    await showsMenu(/^\? Colour\n {2}red\n❯ green\n {2}blue\n.*info logged\n/s);
    app.pty.write('\r');
    await app.exit;
    expect([linesOf(app), app.terminal.cursor.visible]).toEqual([['✔ Colour green', 'info logged'], true]);
  });

  test('a menu that was open before the first tracker erases no log line', async () => {
    const app = run(`const { select } = await import('@inquirer/prompts');
      const asking = select({ message: 'Colour', choices: ['red', 'green'] }); await turn(); await turn();
      ${ROWS} createLogger().info('logged'); await asking; finish(); console.log('after');`);
    await app.until('logged');
    app.pty.write('\r');
    await app.exit;
    expect(linesOf(app)).toEqual(['✔ Colour red', 'info logged', 'after']);
  });

  test('an answer that reaches the edge of the window is not taken for finished', async () => {
    const app = run(
      `const { input } = await import('@inquirer/prompts'); ${ROWS}
      const asking = input({ message: 'Name' }); await frame(); await frame(); createLogger().info('logged'); await asking; finish();`,
      { columns: 30 },
    );
    await app.until('logged');
    for (const keys of ['x'.repeat(23), 'yz']) {
      app.pty.write(keys);
      await app.until(keys);
    }
    app.pty.write('\r');
    await app.exit;
    expect(linesOf(app)).toEqual(['✔ Name', `${'x'.repeat(23)}yz`, 'info logged']);
  });

  test('an idle readline keeps no line waiting', async () => {
    const app = run(`(await import('node:readline')).createInterface(process.stdin, process.stdout);
      ${ROWS} createLogger().info('logged');`);
    await expect(showsAboveRows(app, ['info logged', ''])).resolves.toBeUndefined();
  });

  test("a child's question and its answer stay whole", async () => {
    const app = run(
      `${ROWS} await once(spawn('sh', ['-c', 'printf "Passphrase: "; read word'], { stdio: 'inherit' }), 'exit'); finish();`,
    );
    await showsAboveRows(app, ['Passphrase:']);
    app.pty.write('open');
    await showsAboveRows(app, ['Passphrase: open']);
    app.pty.write('\r');
    await app.exit;
    expect(linesOf(app)).toEqual(['Passphrase: open']);
  });

  test('a program that only hides the cursor gets its log lines at once', async () => {
    const app = run(`${ROWS} process.stdout.write('\\x1b[?25l'); createLogger().info('first'); console.log('second');`);
    await expect(showsAboveRows(app, ['info first', 'second', ''])).resolves.toBeUndefined();
  });
});

test('narrowing and widening leave no debris in VS Code', async () => {
  const app = run(
    `console.log('kept'); process.stderr.on('resize', () => console.log(process.stderr.columns)); ${ROWS}`,
    { env: { TERM_PROGRAM: 'vscode' } },
  );
  const above = ['kept'];
  for (const columns of [24, 70, 30]) {
    await showsAboveRows(app, [...above, '']);
    app.terminal.resize(columns);
    app.pty.resize(columns, 24);
    above.push(String(columns));
  }
  await expect(showsAboveRows(app, [...above, ''])).resolves.toBeUndefined();
});

test.runIf(HAS_TMUX)('narrowing tmux loses no line, and leaves one set of rows on the screen', async () => {
  const { tmux, text, until } = runInTmux(
    `${IMPORTS} process.stderr.on('resize', () => console.log('resized')); ${ROWS}`,
    { before: 'seq -f "line %g" 40' },
  );
  await until(/task-c/);
  tmux('resize-window', '-x', 24);
  await until(/resized.*task-c/s);
  tmux('send-keys', 'C-c');
  await until(/end$/);
  expect(text().split('\n')).toEqual([...numbers(40), 'resized', '^Cend']);
});

test.runIf(process.platform === 'linux')('a job in the background draws nothing until it is back', async () => {
  const source = `${IMPORTS} const job = progress('job', { total: 4 }); await new Promise((done) => setTimeout(done, 200)); console.log('up'); setInterval(() => {}, 1000);`;
  const app = runInPty('bash', ['--norc'], { env: { PS1: '> ', NODE: process.execPath, SOURCE: source } });
  app.pty.write('$NODE --input-type=module -e "$SOURCE" &\r');
  await app.until(/up$/m);
  expect(app.terminal.writes.join('')).not.toContain('0%');
  app.pty.write('fg\r');
  await app.until('0%');
  app.pty.write('\x03');
  await app.until('cancelled');
});
