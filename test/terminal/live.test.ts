import { Writable } from 'node:stream';
import { createDisplay, createLogger, Tracker } from 'gaugeline';
import { createClock, createTerminal } from 'gaugeline/testing';
import { describe, expect, test, vi } from 'vitest';
import { testDisplay } from '../support/test-display.ts';

const running = (name: string) => expect.stringMatching(new RegExp(`^[⠀-⣿] ${name}`));

describe('other output', () => {
  test('lands above the rows, also the same line twice', () => {
    const { stream, display, log, frame } = testDisplay();
    stream.write('before\n');
    const job = display.progress('job');
    stream.write('same\n');
    stream.write(Buffer.from('same\n'));
    log.info('logged');
    stream.write('6865780a', 'hex');
    expect(frame()).toEqual(['before', 'same', 'same', 'info logged', 'hex', running('job')]);
    job.succeed();
    expect(frame().slice(4)).toEqual(['hex', '✔ job  done in 80ms']);
  });

  test('half a line shows at once and is whole later', async () => {
    const { stream, display, frame } = testDisplay();
    display.progress('job');
    const bytes = Buffer.from('日本\n');
    await new Promise((written) => stream.write('half ', written));
    stream.write(bytes.subarray(0, 4));
    expect(frame()).toEqual(['half 日', running('job')]);
    stream.write(bytes.subarray(4));
    expect(frame()).toEqual(['half 日本', running('job')]);
  });

  test('half a line survives the start and the end', () => {
    const { stream, display, frame } = testDisplay();
    stream.write('earlier');
    const job = display.progress('job');
    stream.write('half ');
    job.skip();
    stream.write('rest\n');
    expect(frame()).toEqual(['earlier', '↷ job  skipped', 'half rest']);
  });

  test('a line past the limit is written as it comes', () => {
    const { stream, terminal, display, frame } = testDisplay({ columns: 100 });
    display.progress('job');
    for (let part = 0; part < 70; part++) stream.write('x'.repeat(1000));
    expect(frame().join('')).toBe('x'.repeat(70_000));
    stream.write('end\n');
    frame();
    expect(terminal.text({ unwrap: true }).split('\n')).toEqual([`${'x'.repeat(70_000)}end`, running('job')]);
  });

  test("the program's open colour reaches its next line and not the rows", () => {
    const { stream, terminal, display, frame } = testDisplay();
    const job = display.progress('job');
    stream.write('\x1b[41m');
    frame();
    stream.write('one\n');
    job.cancel();
    stream.write('two\x1b[0m');
    expect(terminal.screen({ styled: true })).toBe(
      '<bg-red>one</>\n<dim>⊘</> <bold>job</>  <dim>cancelled</>\n<bg-red>two</>',
    );
  });

  test('what a corked stream held does not land on the rows', () => {
    const { stream, display, frame } = testDisplay();
    display.progress('job');
    stream.cork();
    stream.write('a\n');
    frame();
    stream.uncork();
    expect(frame()).toEqual(['a', running('job')]);
  });

  test('nothing is left patched, listening or ticking', () => {
    const { stream, terminal, clock, display } = testDisplay();
    const state = () => [
      Object.hasOwn(stream, 'write'),
      stream.eventNames(),
      process.listenerCount('exit'),
      clock.timers,
      terminal.cursor.visible,
    ];
    const before = state();
    const jobs = [display.progress('a'), display.progress('b', { maxRows: 1 })];
    expect(state()).not.toEqual(before);
    jobs[0]?.succeed();
    jobs[1]?.remove();
    expect(state()).toEqual(before);
  });

  test("somebody else's later patch stays and keeps working", () => {
    const { stream, display, frame } = testDisplay();
    const job = display.progress('job', { clear: true });
    const spy = vi.spyOn(stream, 'write');
    job.succeed();
    stream.write('after');
    expect([frame(), stream.write]).toEqual([['after'], spy]);
  });
});

describe('several at once', () => {
  test('displays share one region, and each summary stays', () => {
    const { stream, clock, display, frame } = testDisplay();
    const first = display.progress('first');
    const second = createDisplay({ stream, clock }).progress('second');
    const third = display.progress('third');
    expect(frame()).toEqual([running('first'), running('third'), running('second')]);
    second.fail('no');
    first.warn('hm');
    expect(frame()).toEqual(['✖ second  no', '▲ first  hm', running('third')]);
    third.remove();
    expect(frame()).toHaveLength(2);
  });

  test('an attached tracker can be taken away, and an ended one leaves its summary', () => {
    const { display, frame } = testDisplay();
    const [waiting, done] = [new Tracker('waiting'), new Tracker('done')];
    done.succeed();
    const detach = display.attach(waiting);
    display.attach(waiting);
    display.attach(done);
    expect(frame()).toEqual(['✔ done', '○ waiting']);
    detach();
    expect([frame(), waiting.state]).toEqual([['✔ done'], 'pending']);
  });
});

describe('tall', () => {
  test('500 tasks in 10 rows leak nothing, and all failures are listed at the end', () => {
    const { terminal, display, frame } = testDisplay();
    const root = display.progress('root');
    const tasks = Array.from({ length: 500 }, (_, index) => root.add(`task-${index}`, { total: 2 }));
    tasks.forEach((task, index) => {
      task.advance();
      expect(frame().join('\n')).toContain(`task-${index} `);
      if (index % 20 === 0) task.fail(`reason ${index}`);
      else task.succeed();
    });
    expect(terminal.scrollback()).toBe('');
    root.fail();
    const lines = frame();
    expect(lines.slice(1, -1).map((line) => line.split('reason ')[1])).toEqual(
      Array.from({ length: 25 }, (_, index) => `${index * 20}`),
    );
    expect(lines.at(-1)).toBe('└ … 475 done');
  });

  test('500 roots are counted too', () => {
    const { terminal, display, frame } = testDisplay();
    for (let index = 0; index < 500; index++) display.progress(`root-${index}`, { clear: true });
    expect([frame().at(-1), terminal.scrollback()]).toEqual(['… 492 running', '']);
  });

  test('a reason that does not fit is given in full, with the output', () => {
    const { display, frame } = testDisplay({ columns: 30 });
    const job = display.progress('build');
    job.output().write('cc main.c\n');
    expect(frame()).toEqual([running('build'), '┆ cc main.c']);
    job.fail(new Error('the compiler ran out of memory in main.c'));
    expect(frame()).toEqual(['✖ build  failed', '┆ the compiler ran out of', '┆ memory in main.c', '┆ cc main.c']);
  });
});

describe('width', () => {
  test.each([
    ['an over-long label', 'x'.repeat(100_000), {}],
    ['emoji that the terminal finds wider', '👨‍👩‍👧'.repeat(30), { joinsEmoji: false }],
    ['hostile text', 'a\x1b[2J\r\nb\x9b5A\x1b]52;c;aGk=\x07\u202e', {}],
  ])('%s takes one row', (_name, label, options) => {
    const { stream, terminal, display, frame } = testDisplay({ columns: 30, ...options });
    stream.write('kept\n');
    const job = display.progress(label, { total: 9, detail: label, clear: true });
    for (let step = 0; step < 5; step++) {
      job.advance();
      expect(frame()).toHaveLength(2);
    }
    job.succeed();
    expect(frame()).toEqual(['kept']);
    expect(terminal.writes.join('')).not.toMatch(/\x1b\]52|\u202e|\x9b/);
  });

  test('a terminal that reports 0 columns', () => {
    const { stream, display, frame } = testDisplay({ columns: 30 });
    Object.assign(stream, { columns: 0, rows: 0 });
    const job = display.progress('job', { total: 9 });
    job.add('child', { total: 3 }).advance();
    expect([frame(), frame()].map((lines) => lines.length)).toEqual([2, 2]);
    job.remove();
    expect(frame()).toEqual(['']);
  });

  test.each([0, 30])('narrowing after %i lines leaves no debris', (count) => {
    const { stream, terminal, display, frame } = testDisplay({ columns: 100 });
    const lines = Array.from({ length: count }, (_, index) => `line ${index}`);
    for (const line of lines) stream.write(`${line}\n`);
    const root = display.progress('root');
    for (const name of ['a', 'b', 'c']) root.add(name, { total: 4 }).advance();
    frame();
    terminal.resize(20);
    expect(terminal.text().split('\n')).toEqual([
      ...lines,
      running('root'),
      ...['a', 'b', 'c'].map((name) => expect.stringMatching(`${name} .* 25%$`)),
    ]);
  });
});

test.each([{}, { TMUX: 'on' }])('a frame in a window that shrank untold covers no line, with %o', (env) => {
  const { stream, terminal, display, frame } = testDisplay({ env, rows: 12 });
  const lines = Array.from({ length: 20 }, (_, index) => `line ${index}`);
  for (const line of lines) stream.write(`${line}\n`);
  const root = display.progress('root', { clear: true });
  for (const name of ['a', 'b', 'c']) root.add(name, { total: 4 }).advance();
  frame();
  vi.spyOn(stream, 'emit').mockReturnValueOnce(false);
  terminal.resize(60, 10);
  Object.assign(stream, { rows: 12 });
  frame();
  terminal.resize(60, 10);
  root.succeed();
  expect(terminal.text().split('\n')).toEqual(lines);
});

test.each([{}, { TMUX: 'on' }])('a window that shrinks in the middle of a frame loses no line, with %o', (env) => {
  const { stream, terminal, display, frame } = testDisplay({ env, rows: 12 });
  stream.write('line\n'.repeat(20));
  const root = display.progress('root', { clear: true });
  const tasks = ['a', 'b', 'c'].map((name) => root.add(name, { total: 4 }));
  frame();
  const before = terminal.writes.length;
  for (const task of tasks) task.advance();
  stream.write('last\n');
  frame();
  const [setup, writes] = [terminal.writes.slice(0, before).join(''), terminal.writes.slice(before).join('')];
  for (const { index } of writes.matchAll(/\x1b/g)) {
    const replay = createTerminal({ columns: 60, rows: 12 });
    replay.stream.write(setup + writes.slice(0, index));
    replay.resize(60, 10);
    replay.stream.write(`${writes.slice(index)}\x1b[J`);
    expect(replay.text()).toBe(`${'line\n'.repeat(20)}last`);
  }
});

test.each([
  [{}, true],
  [{ hideCursor: true }, false],
])('with %o, that the cursor is visible between frames is %s', (options, isVisible) => {
  const { terminal, display, frame } = testDisplay({}, options);
  const job = display.progress('job');
  frame();
  expect(terminal.cursor.visible).toBe(isVisible);
  job.succeed();
  expect(terminal.cursor.visible).toBe(true);
});

describe('suspend', () => {
  test('clears the rows, shows the cursor, holds our logs and nests', async () => {
    const { stream, terminal, display, log, frame } = testDisplay({}, { hideCursor: true });
    display.progress('job');
    const answer = await display.suspend(async () => {
      stream.write('Continue? ');
      log.info('held');
      display.suspend(() => display.progress('late').fail('no'));
      expect([frame(), terminal.cursor]).toEqual([['Continue?'], { row: 0, column: 10, visible: true }]);
      stream.write('y\n');
      return 'y';
    });
    expect([answer, frame(), terminal.cursor.visible]).toEqual([
      'y',
      ['Continue? y', 'info held', '✖ late  no', running('job')],
      false,
    ]);
  });

  test('restores after a throw or a rejection', async () => {
    const { display, frame } = testDisplay();
    display.progress('job');
    expect(() => display.suspend(() => JSON.parse('{'))).toThrow(SyntaxError);
    await expect(display.suspend(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect(frame()).toEqual([running('job')]);
  });
});

describe('writes', () => {
  test('one a frame, synchronized', () => {
    const { terminal, display, frame } = testDisplay();
    const root = display.progress('a-long-name');
    const child = root.add('another-name', { total: 1e6 });
    child.advance();
    frame();
    const before = terminal.writes.length;
    for (let step = 0; step < 500_000; step++) child.advance();
    expect(frame()[1]).toContain('50%');
    expect(terminal.writes.slice(before)).toEqual([expect.stringMatching(/^\x1b\[\?2026h.*\x1b\[\?2026l$/s)]);
  });

  test('none when nothing changed', () => {
    const { terminal, clock, display, frame } = testDisplay();
    display.progress('job', { total: 4 }).pause();
    frame();
    const before = terminal.writes.length;
    clock.advance(5000);
    expect(terminal.writes).toHaveLength(before);
  });

  test('a step that may block is drawn before it starts', () => {
    const { terminal, display } = testDisplay();
    const job = display.progress('job');
    for (let step = 0; step < 12; step++) job.run('quick', () => {});
    expect(job.run('compile', () => terminal.screen())).toContain('compile');
  });

  test('under backpressure frames are dropped and lines are not', () => {
    const chunks: string[] = [];
    const waiting: (() => void)[] = [];
    const slow = new Writable({
      highWaterMark: 1,
      write: (chunk, _encoding, done) => chunks.push(`${chunk}`) && waiting.push(done),
    });
    const clock = createClock();
    const options = {
      stream: Object.assign(slow, { isTTY: true, columns: 40 }),
      clock,
      mode: 'live',
      colorLevel: 0,
    } as const;
    const job = createDisplay(options).progress('job', { total: 100 });
    const log = createLogger(options);
    for (let step = 0; step < 100; step++) {
      job.advance();
      log.info(`line ${step}`);
      clock.advance(80);
    }
    job.succeed();
    while (waiting.length > 0) waiting.shift()?.();
    expect(chunks.join('').match(/line \d+/g)).toEqual(Array.from({ length: 100 }, (_, step) => `line ${step}`));
    expect(chunks.join('').match(/%/g)).toHaveLength(1);
  });

  test('a column that throws costs the column, not the job', () => {
    const { display, frame } = testDisplay({ columns: 120 });
    const job = display.progress('job', { total: 2, columns: ['name', () => JSON.parse('{')] });
    job.advance();
    expect(frame()).toEqual([expect.stringContaining('50%')]);
    job.succeed();
    expect(frame()[1]).toContain('A column or template threw');
  });

  test('a template draws a gauge line', () => {
    const template = [
      { type: 'progressbar', length: 12 },
      { type: 'section', kerning: 1 },
      { type: 'subsection', kerning: 1 },
    ];
    const { display, frame } = testDisplay({}, { theme: 'npm', template, maxRows: 1 });
    display.progress('install').add('react', { total: 2 }).advance();
    expect(frame()).toEqual(['(#####⠂⠂⠂⠂⠂) install > react']);
  });
});

describe('the taskbar', () => {
  const sequencesIn = (env: Record<string, string>) => {
    const { terminal, display, frame } = testDisplay({ env });
    const root = display.progress('root');
    const [first, second] = [root.add('a'), root.add('b')];
    first.succeed();
    frame();
    frame();
    second.fail();
    frame();
    display.stop();
    return [...terminal.writes.join('').matchAll(/\x1b\]9;4;(.*?)\x07/g)].map((match) => match[1]);
  };

  test.each([
    { WT_SESSION: 'x' },
    { ConEmuANSI: 'ON' },
    { TERM_PROGRAM: 'ghostty', TERM_PROGRAM_VERSION: '1.2.0' },
    { TERM_PROGRAM: 'iTerm.app', TERM_PROGRAM_VERSION: '3.6.10' },
  ])('follows the work and is cleared with %o', (env) => {
    expect(sequencesIn(env)).toEqual(['3', '1;50', '2;50', '0']);
  });

  test('is told again before Ghostty would forget', () => {
    const { terminal, clock, display } = testDisplay({
      env: { TERM_PROGRAM: 'ghostty', TERM_PROGRAM_VERSION: '1.2.0' },
    });
    display.progress('job', { total: 4, value: 1 }).pause();
    clock.advance(14_000);
    expect(terminal.writes.join('').match(/\]9;4;4;25/g)).toHaveLength(3);
  });

  test.each([
    {},
    { TERM_PROGRAM: 'iTerm.app', TERM_PROGRAM_VERSION: '3.5.0' },
    { TERM_PROGRAM: 'ghostty' },
    { WT_SESSION: 'x', TMUX: 'x' },
    { WT_SESSION: 'x', TERM_PROGRAM: 'vscode' },
  ])('is left alone with %o', (env) => {
    expect(sequencesIn(env)).toEqual([]);
  });
});
