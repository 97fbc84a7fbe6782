import fc from 'fast-check';
import { createDisplay } from 'gaugeline';
import themes from 'gaugeline/gauge/themes';
import { createClock, createTerminal } from 'gaugeline/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createLog } from '../../src/compat/npmlog/log.ts';
import { createSink, freshOriginal } from './support.ts';

function setUp(env: Record<string, string> = {}) {
  const log = createLog();
  const { stream, writes } = createSink(env);
  log.stream = stream;
  return { log, output: () => writes.join('') };
}

describe('against npmlog', () => {
  const level = fc.constantFrom(
    'silly',
    'verbose',
    'info',
    'timing',
    'http',
    'notice',
    'warn',
    'error',
    'silent',
    'noise',
  );
  const prefix = fc.constantFrom('', 'fetch', 'error', 'two words', null, 7);
  const argument = fc.oneof(
    fc.constantFrom('', 'plain', '%s and %d', '%j', '100%', 'a\nb', 'a\r\nb\n', '\ttabbed', '日本語 😀'),
    fc.constantFrom(3, null, undefined, { a: [1, { b: 2 }] }),
  );
  const style = fc.record(
    {
      fg: fc.constantFrom('red', 'brightBlue', 'grey'),
      bg: fc.constantFrom('white', 'brightRed'),
      bold: fc.boolean(),
      underline: fc.boolean(),
      inverse: fc.boolean(),
      beep: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const call = (method: fc.Arbitrary<string>, args: fc.Arbitrary<unknown[]> = fc.constant([])) =>
    fc.record({ method, args });
  const set = (key: string, value: fc.Arbitrary<unknown>) => fc.record({ key: fc.constant(key), value });
  const message = fc.array(argument, { maxLength: 3 });
  const action = fc.oneof(
    {
      weight: 8,
      arbitrary: call(
        fc.constant('log'),
        fc.tuple(level, prefix, message).map((parts) => parts.flat()),
      ),
    },
    call(
      fc.constantFrom('info', 'warn', 'error'),
      fc.tuple(prefix, message).map((parts) => parts.flat()),
    ),
    call(fc.constant('error'), fc.tuple(fc.constantFrom('a\n  b', 'a\n\tat b\n', 'long '.repeat(1000)))),
    { weight: 3, arbitrary: call(fc.constantFrom('pause', 'resume', 'resume', 'enableColor', 'disableColor')) },
    call(
      fc.constant('addLevel'),
      fc.tuple(fc.constantFrom('noise', 'info'), fc.constantFrom(1, 4500), style, fc.constantFrom('N', '', undefined)),
    ),
    call(fc.constant('write'), fc.tuple(fc.constant('part'), style)),
    set('level', fc.oneof(level, fc.constant(3000))),
    set('heading', fc.constantFrom('npm', '')),
    set('prefixStyle', style),
    set('headingStyle', style),
    set('maxRecordSize', fc.integer({ min: 2, max: 12 })),
  );

  test('random calls give the same bytes, events and record', () => {
    fc.assert(
      fc.property(fc.array(action, { maxLength: 40, size: 'max' }), (actions) => {
        const [ours, theirs] = [createLog(), freshOriginal('npmlog')].map((log) => {
          const { stream, writes } = createSink();
          log.stream = stream;
          const events: unknown[] = [];
          for (const name of ['log', 'log.info', 'log.noise', 'fetch', 'error']) {
            log.on(name, (record) => events.push([name, record.message, record.id, log.record.length]));
          }
          for (const step of actions) {
            if ('key' in step) log[step.key] = step.value;
            else log[step.method](...step.args);
          }
          return [writes.join(''), events, log.record];
        });
        expect(ours).toEqual(theirs);
      }),
      { numRuns: 300 },
    );
  });

  test('the members are the same', () => {
    const [ours, theirs] = [createLog(), freshOriginal('npmlog')];
    const names = (object) => Object.keys(object).filter((key) => !key.startsWith('_'));
    expect(Object.keys(ours)).toEqual(expect.arrayContaining(names(theirs)));
    for (const key of ['levels', 'disp', 'style', 'level', 'heading', 'headingStyle', 'prefixStyle', 'maxRecordSize']) {
      expect(ours[key]).toEqual(theirs[key]);
    }
    const methods = (object) =>
      names(object).filter((key) => typeof object[key] === 'function' && !/Change$/.test(key));
    for (const maker of ['newItem', 'newStream', 'newGroup']) {
      expect(methods(ours[maker]()).sort()).toEqual(methods(theirs[maker]()).sort());
    }
  });
});

describe('progress', () => {
  const clock = createClock();

  function onTerminal(log = createLog(clock)) {
    const terminal = createTerminal();
    log.stream = terminal.stream;
    log.disableUnicode();
    onTestFinished(() => log.disableProgress());
    const frame = (styled = false) => {
      clock.advance(100);
      // The original takes no clock, so what its timer would call is called here.
      (log.gauge as { _doRedraw?(): void })._doRedraw?.();
      return terminal.text({ styled });
    };
    return { log, terminal, frame };
  }

  test('shows the same screens as npmlog', () => {
    const [ours, theirs] = [createLog(clock), freshOriginal('npmlog')].map((given) => {
      const { log, frame } = onTerminal(given);
      log.enableColor();
      log.enableProgress();
      const group = log.newGroup('all');
      const item = group.newItem('job', 4);
      const set = themes.newThemeSet();
      set.addToAllThemes({ preProgressbar: '{' });
      return [
        () => item.completeWork(2),
        () => item.info('p', 'hello\nworld'),
        () => log.silly('hidden', 'but on the gauge'),
        () => item.verbose('', 'so is this') ?? item.completeWork(1),
        () => log.pause() ?? log.warn('held', 'back'),
        () => log.resume(),
        () => log.enableUnicode(),
        () => log.setGaugeThemeset(set),
        () =>
          log.setGaugeTemplate([
            { type: 'progressbar', length: 10 },
            { type: 'subsection', kerning: 1 },
          ]),
        () => log.clearProgress(),
        () => group.finish(),
        () => log.disableProgress(),
      ].map((step) => {
        step();
        return frame(true);
      });
    });
    expect(ours).toEqual(theirs);
    expect(ours[1]).toContain('job:');
  });

  test('can be enabled while paused, and survives a null stream', () => {
    const { log, terminal, frame } = onTerminal();
    log.pause();
    log.enableProgress();
    log.newItem('job', 2).completeWork(1);
    expect(frame()).toBe('');
    log.resume();
    expect(frame()).toBe('[#########.........] - job:');
    log.stream = null;
    log.info('p', 'nowhere');
    expect([frame(), terminal.cursor.visible]).toEqual(['', true]);
  });

  test('shows no message under the level silent', () => {
    const { log, frame } = onTerminal();
    log.level = 'silent';
    log.enableProgress();
    log.silly('p', 'secret');
    log.newItem('job', 2);
    expect(frame()).toBe('[..................] \\ job:');
  });
});

describe('where npmlog goes wrong', () => {
  test('an error is printed once, is no format, and is left as it was', () => {
    const { log, output } = setUp();
    const error = Object.freeze(new Error('100%s'));
    log.error('p', 'failed %s:', 'here', error);
    expect(output()).toMatch(/^ERR! p failed here: Error: 100%s\nERR! p {5}at /);
    expect(output().match(/100%s/g)).toHaveLength(1);
    expect(log.record[0]?.messageRaw).toEqual(['failed %s:', 'here', error]);
  });

  test('odd calls print', () => {
    const { log, output } = setUp();
    const { pause, resume, info } = log;
    log.removeAllListeners();
    pause();
    info();
    info('error', 'as a prefix');
    resume();
    expect(output()).toBe('info \ninfo error as a prefix\n');
  });

  test('the prefix "log" gives one event', () => {
    const { log } = setUp();
    const listener = vi.fn();
    log.on('log', listener).info('log', 'a');
    expect(listener).toHaveBeenCalledOnce();
  });

  test.each([0, 1])('a record of at most %i stays that small', (size) => {
    const { log } = setUp();
    log.maxRecordSize = size;
    for (let index = 0; index < 5; index++) log.silly('p', index);
    expect(log.record).toHaveLength(size);
  });

  test('bell rings, and an unknown colour is passed over', () => {
    const { log, output } = setUp();
    log.enableColor();
    log.addLevel('odd', 3000, { fg: 'gray', bg: 'plaid', bell: true });
    log.odd('', 'a');
    expect(output()).toMatch(/^\x1b\[90m\x07odd/);
  });

  test('a message keeps its colours and cannot move the cursor', () => {
    const { log, output } = setUp();
    log.info('a\nb', '\x1b[2J\x1b[31mred\nstill');
    expect(output()).toBe('info a b \x1b[31mred\x1b[39m\ninfo a b \x1b[31mstill\x1b[39m\n');
  });
});

test('a lone argument keeps its lines and cannot move the cursor', () => {
  const { log, output } = setUp();
  log.error('a\n  b\x1b[2J');
  log.error('a\n  b\x1b[2J', 'c');
  expect(output()).toBe('ERR! a\n  b \nERR! a   b c\n');
});

test('the gauge and the stream can be taken away while progress shows', () => {
  const clock = createClock();
  const log = createLog(clock);
  const terminal = createTerminal();
  log.stream = terminal.stream;
  log.enableProgress();
  log.info('p', 'one');
  clock.advance(100);
  expect(terminal.text()).toMatch(/^info p one\n.+ one$/);
  log.gauge = null;
  log.stream = null;
  log.info('p', 'two');
  log.disableProgress();
  expect([terminal.text(), terminal.cursor.visible]).toEqual(['info p one', true]);
});

test('NO_COLOR is honoured unless the program enables colour', () => {
  const log = createLog();
  const terminal = createTerminal({ env: { NO_COLOR: '1' } });
  log.stream = terminal.stream;
  log.info('p', '\x1b[31ma');
  log.enableColor();
  log.info('', 'b');
  expect(terminal.text({ styled: true })).toBe('info p a\n<green>info</> b');
});

test('a style that is changed in place shows on the next line', () => {
  const log = createLog();
  const terminal = createTerminal();
  log.stream = terminal.stream;
  log.info('p', 'a');
  log.prefixStyle.fg = 'blue';
  log.info('p', 'b');
  expect(terminal.text({ styled: true })).toBe('<green>info</> <magenta>p</> a\n<green>info</> <blue>p</> b');
});

test('GAUGELINE_MODE=json prints events', () => {
  const { log, output } = setUp({ GAUGELINE_MODE: 'json' });
  log.warn('p', 'a');
  expect(JSON.parse(output())).toMatchObject({ type: 'log', level: 'warn', prefix: 'p', message: 'a' });
});

test('lines land above progress(), and wait while it is suspended', () => {
  const log = createLog();
  const terminal = createTerminal();
  const display = createDisplay({ stream: terminal.stream, clock: createClock() });
  log.stream = terminal.stream;
  display.progress('Build');
  log.info('p', 'one');
  display.suspend(() => {
    log.info('p', 'two');
    expect(terminal.text()).toBe('info p one');
  });
  expect(terminal.text()).toMatch(/^info p one\ninfo p two\n. Build/);
  display.stop();
});
