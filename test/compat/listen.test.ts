import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';
import { createLogger, Tracker } from 'gaugeline';
import { listen } from 'gaugeline/listen';
import { input, log, output, time } from 'gaugeline/proc-log';
import { createTerminal } from 'gaugeline/testing';
import proggy from 'proggy';
import { describe, expect, test } from 'vitest';
import { listenOnScreen, meta } from './listen-support.ts';

describe('log', () => {
  test('lines are themed, and the title is never a format', () => {
    const { terminal } = listenOnScreen({ heading: 'npm' });
    log.http('fetch%s', 'GET %d', 200, { ok: true });
    expect(terminal.text({ styled: true })).toBe(
      '<bold>npm</> <green>http</> <magenta>fetch%s</> GET 200 { ok: true }',
    );
  });

  test('what cannot be a prefix joins the message', () => {
    const { lines } = listenOnScreen();
    log.warn('only a title %s');
    log.warn('two\nlines', 'text');
    log.warn('a title that is really a whole sentence', 'text');
    log.warn('', 'untitled');
    log.warn();
    log.error(new Error('boom'));
    expect(lines().slice(0, 7)).toEqual([
      'WARN only a title %s',
      'WARN two',
      '     lines text',
      'WARN a title that is really a whole sentence text',
      'WARN untitled',
      'WARN',
      'ERR! Error: boom',
    ]);
  });

  test("force, from any copy of proc-log, passes every level but silent, and what is hidden isn't formatted", () => {
    const shown = listenOnScreen({ level: 'warn' });
    const silent = listenOnScreen({ level: 'silent' });
    let formatted = 0;
    log.info('a', { [inspect.custom]: () => formatted++ });
    log.info('b', 'forced', { [Symbol('proc-log.meta')]: null, force: true });
    log.warn('c', { force: true });
    new proggy.Tracker('work').finish();
    output.standard('result');
    expect(shown.text()).toMatch(/^info b {7}forced\nWARN c {7}{ force: true }\n✔ work.*\nresult$/);
    expect([silent.text(), formatted]).toEqual(['result', 0]);
  });

  test('pause is a flag, holds no output, and ends with stop', () => {
    const { text, stop } = listenOnScreen();
    log.pause();
    log.pause();
    log.info('a');
    output.standard('result');
    log.resume();
    log.pause();
    log.info('b');
    expect(text()).toBe('result\ninfo a');
    stop();
    expect(text()).toBe('result\ninfo a\ninfo b');
  });
});

test.each([
  [{}, true],
  [{ level: 'http' }, false],
  [{ level: 'error', timing: true }, true],
  [{ level: 'silly', timing: false }, false],
])('timers with %j', (options, isShown) => {
  const { text, clock } = listenOnScreen(options);
  time.end('never started');
  time.start('reify');
  clock.advance(1234);
  time.end('reify');
  time.end('reify');
  expect(text()).toBe(isShown ? 'time reify   Completed in 1234ms' : '');
});

describe('output', () => {
  test('goes to two streams, and the buffer waits for flush or stop', () => {
    const stdout = createTerminal();
    const { text, stop } = listenOnScreen({ stdout: stdout.stream });
    output.buffer('%d buffered', 1);
    output.standard('first');
    output.error('failed');
    output.flush('discarded');
    output.buffer('last');
    expect([stdout.text(), text()]).toEqual(['first\n1 buffered', 'failed']);
    stop();
    expect(stdout.text()).toBe('first\n1 buffered\nlast');
  });

  test('keeps colours, moves no cursor, and takes eol and prefix, also above live rows', () => {
    const { terminal, stop } = listenOnScreen();
    new proggy.Tracker('work').update(1);
    output.standard('\x1b[31mred\x1b[2J\x1b[5A');
    output.standard('half ', meta({ eol: '' }));
    output.standard('a line');
    output.standard('a\nb', meta({ prefix: ['>', '$&'] }));
    stop();
    expect(terminal.text({ styled: true })).toMatch(/^<red>red<\/>\nhalf a line\n> \$& a\n> \$& b\n.*work.*$/);
  });

  const cycle = { big: 1n, error: Object.assign(new Error('no'), { code: 'E' }), at: new Date(0), text: '\x9b2J' };
  cycle.self = cycle;
  test.each([
    [[{ a: 1, b: 1 }, null, { b: 2 }], {}, { a: 1, b: 2 }],
    [[{ 0: 'a' }, { 1: 'b' }], {}, ['a', 'b']],
    [[{ a: 1 }, [1], 'text'], {}, [1]],
    [[false], {}, false],
    [[{ a: 1 }], { jsonError: { code: 'E404' } }, { a: 1, error: { code: 'E404' } }],
    [[], { jsonError: { code: 'E404' } }, { error: { code: 'E404' } }],
    [
      [cycle],
      {},
      {
        big: '1',
        error: { name: 'Error', message: 'no', code: 'E' },
        at: new Date(0),
        text: '\x9b2J',
        self: '[Circular]',
      },
    ],
    [[{ toJSON: () => expect.fail('broken') }], {}, { unprintable: 'broken' }],
  ])('JSON document %#', (items, fields, document) => {
    const { text } = listenOnScreen();
    for (const item of items) output.buffer(item);
    output.flush(meta({ json: true, ...fields }));
    expect(text()).toBe(JSON.stringify(document, null, 2).replace('\x9b', '\\u009b'));
  });

  test('JSON mode sticks, prints nothing for nothing, and loses no error', () => {
    const stdout = createTerminal();
    const { text } = listenOnScreen({ stdout: stdout.stream });
    output.standard([], meta({ json: true }));
    output.flush();
    output.buffer('text', meta({ jsonError: 'failed' }));
    output.flush();
    expect([stdout.text(), JSON.parse(text())]).toEqual(['[]\n"text"', { error: 'failed' }]);
  });
});

describe('progress', () => {
  test('trackers are drawn under the logs, and leave their summaries', () => {
    const { lines, clock, stop, terminal } = listenOnScreen();
    const fetch = new proggy.Tracker('fetch', 2000);
    fetch.update(500, 2000, { unit: 'bytes' });
    new proggy.Tracker('link').update(10);
    process.emit('progress', 'broken');
    log.info('a');
    clock.advance(80);
    expect(lines()).toEqual([
      'info a',
      expect.stringMatching(/fetch.* 25% +0.5\/2.0 kB/),
      expect.stringMatching(/link.* 10%/),
    ]);
    fetch.finish();
    stop();
    expect(lines()).toEqual(['info a', expect.stringMatching(/^✔ fetch/), expect.stringMatching(/^⊘ link/)]);
    expect([terminal.cursor.visible, clock.timers]).toEqual([true, 0]);
  });

  test("Arborist's steps are counted without its padding, and a key can come again", () => {
    const tracker = new Tracker('npm');
    listenOnScreen({ tracker });
    const reify = new proggy.Tracker('reify');
    reify.update(0, 101);
    reify.update(1, 102);
    new proggy.Tracker('reify:left-pad').finish();
    expect(tracker.snapshot().children).toMatchObject([{ name: 'reify', value: 1, total: 2, detail: 'left-pad' }]);
    reify.finish();
    new proggy.Tracker('reify').update(5);
    expect(tracker.snapshot().children).toMatchObject([
      { state: 'succeeded', value: 2 },
      { value: 5, total: 100 },
    ]);
  });
});

describe('input', () => {
  test('clears the rows and holds lines, in order, until the last end', () => {
    const { text } = listenOnScreen();
    input.end();
    new proggy.Tracker('work').update(1);
    const ends = [input.start(), input.start()];
    log.info('a');
    output.standard('b');
    log.info('c');
    ends[0]();
    expect(text()).toBe('');
    ends[1]();
    expect(text()).toMatch(/^info a\nb\ninfo c\n. work/);
  });

  test('read runs a function once, however many listen, and passes on its failure', async () => {
    const screens = [listenOnScreen(), listenOnScreen()];
    let calls = 0;
    const answer = input.read(async () => {
      log.info('held');
      await null;
      return [++calls, screens[0].text()];
    });
    expect(await answer).toEqual([1, '']);
    await expect(input.read(() => expect.fail('no'))).rejects.toThrow('no');
    log.info('after');
    expect(screens.map(({ text }) => text())).toEqual(Array(2).fill('info held\ninfo after'));
  });

  test('the app is suspended around each question, and output waits until it is back', async () => {
    const story: string[] = [];
    listenOnScreen({
      onOutput: (text) => story.push(text.trim()),
      async suspend(during) {
        story.push(await Promise.resolve('away'));
        await during();
        story.push(await Promise.resolve('back'));
      },
    });
    await input.read(() => {
      output.standard('held');
      story.push('ask');
    });
    input.start()();
    await input.read(() => story.push('ask'));
    expect(story.join(' ')).toBe('away ask back held away back away ask back');
  });

  test('a suspend that fails rejects the read, and holds nothing', async () => {
    const { text } = listenOnScreen({ suspend: () => expect.fail('busy') });
    await expect(input.read({ prompt: 'OK?' })).rejects.toThrow('busy');
    log.info('after');
    expect(text()).toBe('info after');
  });

  test('onQuestion answers without the terminal', async () => {
    const asked = [];
    const { text } = listenOnScreen({
      suspend: () => expect.fail('not needed'),
      onQuestion: async (question) => (asked.push(question) > 1 ? 'no' : ''),
    });
    expect([await input.read({ prompt: 'OK? ', default: 'y' }), await input.read('Sure?')]).toEqual(['y', 'no']);
    expect([asked[0], text()]).toEqual([{ prompt: 'OK?', default: 'y', silent: false }, '']);
  });

  test('read puts questions to a pipe, a line each', async () => {
    const stdin = new PassThrough().end('\nsécret\r\nlast');
    const { text } = listenOnScreen({ stdin });
    expect(await input.read({ prompt: 'OK?', default: 'y' })).toBe('y');
    expect(await input.read({ prompt: 'Password: ', silent: true })).toBe('sécret');
    expect(await input.read('Name?')).toBe('last');
    await expect(input.read('More?')).rejects.toMatchObject({ code: 'ERR_INPUT_CANCELLED' });
    expect(text()).toBe('OK? (y)\nPassword:\nName?\nMore?');
  });
});

test('it feeds a logger, a tracker and a function, and leaves them as they were', () => {
  const own = createTerminal();
  const logger = createLogger({ stream: own.stream, level: 'warn' });
  const tracker = new Tracker('app');
  const printed = [];
  const { text, stop } = listenOnScreen({ logger, tracker, level: 'info', onOutput: (...args) => printed.push(args) });
  new proggy.Tracker('work').update(40);
  output.error('oops');
  input.start();
  log.pause();
  log.info('fetch', 'react');
  log.resume();
  expect([own.text(), tracker.fraction]).toEqual(['', 0.4]);
  stop();
  expect([own.text(), text(), printed]).toEqual(['info fetch   react', '', [['oops\n', 'error']]]);
  expect([logger.level, tracker.state, tracker.snapshot().children[0].state]).toEqual(['warn', 'running', 'cancelled']);
});

test('nothing stays behind after stop, or after a wrong option', () => {
  const counts = () =>
    ['log', 'output', 'time', 'input', 'progress', 'exit'].map((name) => process.listenerCount(name));
  const before = counts();
  const { stop } = listenOnScreen();
  output.buffer('a');
  log.pause();
  log.info('b');
  input.start();
  new proggy.Tracker('work').update(1);
  stop();
  stop();
  for (const [options, words] of [
    [{ level: 'wran' }, '"warn"'],
    [{ redcat: false }, '"redact"'],
    [{ redact: 'no' }, 'boolean'],
    [{ logger: console }, 'createLogger'],
    [{ tracker: {} }, 'Tracker'],
    [{ stdout: 1 }, 'writable'],
  ]) {
    expect(() => listen(options)).toThrow(words);
  }
  expect(counts()).toEqual(before);
});
