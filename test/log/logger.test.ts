import { Writable } from 'node:stream';
import { format, inspect } from 'node:util';
import fc from 'fast-check';
import { createDisplay, createLogger } from 'gaugeline';
import { describe, expect, test } from 'vitest';
import { insideOf } from '../../src/log/logger.ts';
import { loggerOnScreen } from './logger-support.ts';

const count = (text, part) => text.split(part).length - 1;

describe('levels', () => {
  test("npm's, shared with children and usable detached", () => {
    const { log, text } = loggerOnScreen();
    const { verbose, http } = log.child('fetch').child('tar');
    verbose('hidden');
    http('%d %s', 200, 'ok');
    log.level = 'silly';
    verbose('shown');
    log.log('silly', 'by name');
    log.level = 'silent';
    log.error('nothing');
    expect(text()).toBe('http fetch:tar 200 ok\nverb fetch:tar shown\nsill by name');
    expect(log.history).toHaveLength(3);
  });

  test('of your own, under a heading', () => {
    const levels = { success: { rank: 3600, badge: 'done', badgeStyle: 'green' }, audit: {} };
    const { log, cells } = loggerOnScreen({ heading: 'app', levels });
    log.audit('one');
    log.level = 'success';
    log.notice('hidden');
    log.with({}).success('two');
    expect(cells()).toBe('<bold>app</> <bold>audit</> one\n<bold>app</> <green>done</> two');
  });

  test('a message beats its level, which beats the logger', () => {
    const { log, text } = loggerOnScreen(
      { label: 'logger', indent: 2, levels: { warn: { label: 'level' } } },
      { colorLevel: 0 },
    );
    log.info('a');
    log.warn('b');
    log.with({ label: 'message' }).with({ indent: 0 }).warn('c');
    log.with({ label: '' }).warn('d');
    expect(text()).toBe('info [logger]   a\nWARN [level]   b\nWARN [message] c\nWARN   d');
  });
});

test.each([
  [{ level: 'wran' }, 'ERR_UNKNOWN_LEVEL', '"warn"'],
  [{ lable: 'a' }, 'ERR_INVALID_OPTION', '"label"'],
  [{ style: 'gren' }, 'ERR_UNKNOWN_STYLE', '"green"'],
  [{ highlight: { number: 'yelow' } }, 'ERR_UNKNOWN_STYLE', '"yellow"'],
  [{ highlight: null }, 'ERR_INVALID_OPTION', 'profile'],
  [{ timestamp: 'local' }, 'ERR_INVALID_OPTION', 'iso'],
  [{ delay: Number.NaN }, 'ERR_INVALID_OPTION', 'milliseconds'],
  [{ history: -1 }, 'ERR_INVALID_OPTION', 'history'],
  [{ levels: ['a'] }, 'ERR_INVALID_OPTION', 'levels'],
  [{ levels: { a: 3000 } }, 'ERR_INVALID_OPTION', 'an object'],
  ...['pause', 'then', 'toString'].map((name) => [{ levels: { [name]: {} } }, 'ERR_INVALID_OPTION', name]),
  [null, 'ERR_INVALID_OPTION', 'an object'],
])('%j throws at the call', (options, code, words) => {
  expect(() => createLogger(options)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  );
});

describe('messages', () => {
  test("are util.format's, highlighted or not", () => {
    const formats = fc.string({ unit: fc.constantFrom('%s', '%d', '%%', '%j', '%c', '%', 'a', ' ') });
    fc.assert(
      fc.property(formats, fc.array(fc.oneof(fc.integer(), formats)), fc.boolean(), (first, rest, highlight) => {
        const log = createLogger({ hidden: true, highlight });
        log.info(first, ...rest);
        expect(log.history[0].message).toBe(format(first, ...rest));
      }),
    );
  });

  test('that cannot be formatted are still logged', () => {
    const { log, text } = loggerOnScreen();
    log.info('value', { [inspect.custom]: () => expect.fail('no') });
    expect(text()).toBe('info value [object Object] (could not be formatted: no)');
  });

  test('timestamps, and the time since the last line shown', () => {
    const { log, text, clock } = loggerOnScreen();
    clock.advance(1500);
    log.with({ timestamp: 'iso' }).info('a');
    log.with({ timestamp: true }).info('b');
    clock.advance(600);
    log.with({ hidden: true }).info('c');
    clock.advance(600);
    log.with({ since: true }).info();
    expect(text()).toMatch(/^1970-01-01T00:00:01.500Z info a\n\d\d:\d\d:01 info b\ninfo \+1.2s$/);
  });

  test('the caller is the line that logged, by any route', () => {
    const log = createLogger({ hidden: true, caller: true });
    const restore = log.captureConsole();
    const here = Number(/:(\d+):\d+\)?$/m.exec(new Error().stack)[1]);
    log.info('a');
    log.log('info', 'b');
    console.log('c');
    ['d'].forEach(log.child('p').info);
    restore();
    const lines = log.history.map(({ caller }) => Number(/logger\.test\.ts:(\d+):\d+$/.exec(caller)[1]) - here);
    expect(lines).toEqual([1, 2, 3, 4]);
  });

  test('highlighting keeps to the colours of the terminal', () => {
    const shown = [0, 1, 2, 3].map((colorLevel) => {
      const { log, cells } = loggerOnScreen({ badge: '', highlight: { number: '#ff0000 bg#0000ff' } }, { colorLevel });
      log.info(7);
      return cells();
    });
    expect(shown).toEqual([
      '7',
      '<red-bright bg-blue-bright>7</>',
      '<ansi256(196) bg-ansi256(21)>7</>',
      '<#ff0000 bg-#0000ff>7</>',
    ]);
  });
});

describe.each([false, true])('errors, highlighted: %s', (highlight) => {
  const logged = (...args) => {
    const { log, text } = loggerOnScreen({ highlight }, { columns: 500 });
    log.error(...args);
    return text();
  };

  test.each([[[]], [['failed:']], [['failed: %s']], [['failed: %o']], [['%O']]])('print once after %j', (before) => {
    const error = new Error('outer', { cause: new TypeError('middle', { cause: new RangeError('inner') }) });
    const text = logged(...before, error);
    for (const part of ['Error: outer', 'TypeError: middle', 'RangeError: inner']) expect(count(text, part)).toBe(1);
    expect(text).toMatch(/outer\n +at .*logger\.test\.ts/);
  });

  test('are not changed, and may be frozen', () => {
    const error = Object.assign(new Error('cold'), { code: 'ECOLD' });
    expect(logged(error)).toBe(logged(Object.freeze(error)));
    expect(logged(error)).toContain("code: 'ECOLD'");
    expect(Object.keys(error)).toEqual(['code']);
  });

  test('are never a format', () => {
    expect(logged(new Error('100%s %d%%'), 'next')).toMatch(/^ERR! Error: 100%s %d%%\n.* next$/s);
    expect(logged('%s then %s', new Error('%s'), 'next')).toMatch(/^ERR! Error: %s\n.* then next$/s);
  });

  test('show a message that was changed later, their members and a cycle', () => {
    const error = new AggregateError([new Error('member')], 'first');
    expect(error.stack).toContain('first');
    error.message = 'while linking: first';
    error.cause = error;
    const text = logged(error);
    expect(text).toMatch(/^ERR! AggregateError: while linking: first\n +at /);
    expect(count(text, 'first')).toBe(1);
    expect(text).toMatch(/Error: member/);
    expect(text).toMatch(/Circular/);
  });
});

describe('waiting lines', () => {
  test('a pause holds lines in order, and nothing of the process afterwards', () => {
    const { log, text, clock } = loggerOnScreen();
    const listeners = process.listenerCount('exit');
    log.with({ delay: 10 }).info('b');
    log.pause();
    log.child('p').pause();
    log.info('a');
    clock.advance(10);
    log.info('c');
    expect([text(), log.history.length]).toEqual(['', 3]);
    log.resume();
    expect(text()).toBe('info a\ninfo b\ninfo c');
    expect([process.listenerCount('exit'), clock.timers]).toEqual([listeners, 0]);
  });

  test('a line logged while others are released comes after them', () => {
    const log = createLogger();
    const seen = [];
    insideOf(log).shared.redirect(({ message }) => seen.push(message) === 1 && log.info('c'));
    log.pause();
    log.info('a');
    log.info('b');
    log.resume();
    expect(seen).toEqual(['a', 'b', 'c']);
  });
});

test.each([0, 1, 3])('a history of %d', (history) => {
  const log = createLogger({ history, hidden: true });
  for (let index = 0; index < 8; index++) log.info(index);
  expect(log.history.map(({ message }) => message)).toEqual(['5', '6', '7'].slice(3 - history));
});

test('a listener may log, and the others hear that in order', () => {
  const { log, text } = loggerOnScreen();
  const heard = [];
  const stop = log.on('message', ({ message }) => log.warn('echo', message));
  const listener = ({ message }) => heard.push(message);
  log.on('message', listener);
  log.info('a');
  stop();
  log.info('b');
  log.off('message', listener);
  log.info('c');
  expect(heard).toEqual(['a', 'echo a', 'b']);
  expect(text()).toBe('info a\nWARN echo a\ninfo b\ninfo c');
});

describe('where lines go', () => {
  test('above what is live, wrapped to the window of the moment', () => {
    const { log, terminal, clock, text } = loggerOnScreen();
    const display = createDisplay({ stream: terminal.stream, clock });
    display.progress('Install', { columns: ['name'] });
    terminal.resize(24);
    log.info('one two three four five six');
    expect(text()).toMatch(/^info one two three four\n {5}five six\n. Install$/);
    display.stop();
  });

  test('whole and without codes in a file; as events in JSON', () => {
    let written = '';
    const write = (chunk, _encoding, done) => {
      written += chunk;
      done();
    };
    const stream = new Writable({ write });
    createLogger({ stream, highlight: true }).info('word '.repeat(99), 1);
    expect(written).toBe(`info ${'word '.repeat(99)} 1\n`);
    written = '';
    createLogger({ stream, highlight: true, mode: 'json', prefix: 'p' }).warn('a', [1]);
    expect(JSON.parse(written)).toMatchObject({ type: 'log', level: 'warn', prefix: 'p', message: 'a [ 1 ]' });
  });

  test('to the latest redirect, each of which ends once', () => {
    const { log, text } = loggerOnScreen();
    const seen = [];
    const sink = ({ message }) => seen.push(message);
    const [first, second] = [0, 1].map(() => insideOf(log).shared.redirect(sink));
    first();
    first();
    log.info('a');
    second();
    log.info('b');
    expect([seen, text()]).toEqual([['a'], 'info b']);
  });

  test('a record from elsewhere keeps its time and obeys the level', () => {
    const { log, text } = loggerOnScreen({ timestamp: 'iso', prefix: 'worker' });
    const { accept } = insideOf(log);
    accept({ level: 'silly', message: 'hidden' });
    accept({ level: 'silly', message: '%s', prefix: 'tar', time: 5000 }, true);
    accept({ level: 'odd', message: 'b', time: 1e99 });
    expect(text()).toBe('1970-01-01T00:00:05.000Z sill worker:tar %s\n? odd worker  b');
  });
});

test('console.dir and dirxml are captured too', () => {
  const log = createLogger({ hidden: true });
  const restore = log.captureConsole();
  console.dir({ a: { b: 1 } }, { depth: 0 });
  console.dir('%d');
  console.dirxml({ b: 1 }, 2);
  restore();
  expect(log.history.map(({ message }) => message)).toEqual(['{ a: [Object] }', "'%d'", '{ b: 1 } 2']);
});
