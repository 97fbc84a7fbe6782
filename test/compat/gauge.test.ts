import { Writable } from 'node:stream';
import { createDisplay } from 'gaugeline';
import Gauge from 'gaugeline/gauge';
import Plumbing from 'gaugeline/gauge/plumbing';
import themes from 'gaugeline/gauge/themes';
import { createClock, createTerminal, type TerminalOptions } from 'gaugeline/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSink, original } from './support.ts';

const OldGauge = original('gauge');
const AT_ONCE = { fixedFramerate: false, updateInterval: 0 };

function setUp(options: Gauge.Options = {}, terminalOptions: TerminalOptions = {}) {
  const terminal = createTerminal(terminalOptions);
  const clock = createClock();
  const gauge = new Gauge(terminal.stream, { theme: 'ASCII', clock, ...options });
  onTestFinished(() => gauge.disable());
  const frame = () => {
    clock.advance(50);
    return terminal.text();
  };
  return { terminal, clock, gauge, frame };
}

describe('on a terminal', () => {
  test('draws at the interval, only what changed, and leaves nothing behind', () => {
    const { terminal, clock, gauge, frame } = setUp();
    gauge.show('sec', 0.5);
    gauge.pulse('sub');
    expect(terminal.writes).toEqual([]);
    expect(frame()).toBe('[#########.........] \\ sec > sub');
    expect(terminal.cursor.visible).toBe(false);
    const { length } = terminal.writes;
    clock.advance(1000);
    expect(terminal.writes).toHaveLength(length);
    gauge.hide();
    expect([terminal.text(), terminal.cursor.visible, clock.timers]).toEqual(['', true, 0]);
  });

  test('shows the same screens as gauge through a run', () => {
    const [ours, theirs] = [Gauge, OldGauge].map((Kind) => {
      const terminal = createTerminal({ columns: 40 });
      const gauge = new Kind({ ...AT_ONCE, theme: 'colorBrailleSpinner', cleanupOnExit: false }, terminal.stream);
      return [
        () => gauge.pulse('early'),
        () => gauge.show('one', 0.1),
        ...Array.from({ length: 8 }, (_, step) => () => gauge.pulse(`file ${step}`)),
        () => gauge.show({ section: 'a section that is too long for the window', completed: 0.2 }, 0.7),
        () => gauge.show('two'),
        () => gauge.pulse(),
        () => gauge.setTheme('ASCII'),
        () => gauge.setTemplate([{ type: 'section', kerning: 1 }, { type: 'progressbar' }]),
        () => gauge.disable(),
        () => gauge.show('while disabled', 1),
        () => gauge.enable(),
        () => gauge.hide(),
      ].map((step) => {
        step();
        return [terminal.text({ styled: true }), terminal.cursor.visible, gauge.isEnabled()];
      });
    });
    expect(ours).toEqual(theirs);
  });

  test('shares the screen with progress(), and other output lands above', () => {
    const { terminal, clock, gauge, frame } = setUp();
    const task = createDisplay({ stream: terminal.stream, clock }).progress('Build', { clear: true });
    gauge.show('old', 0);
    frame();
    terminal.stream.write('a line\n');
    expect(frame().split('\n')).toEqual(['a line', expect.stringContaining('Build'), '[..................] - old']);
    task.succeed();
    expect(frame()).toBe('a line\n[..................] - old');
  });

  test('follows a resize', () => {
    const { terminal, gauge, frame } = setUp({ template: [{ type: 'progressbar' }] }, { columns: 21 });
    gauge.show(null, 0.5);
    frame();
    terminal.resize(11);
    expect([terminal.text(), gauge.getWidth()]).toEqual(['[####....]', 10]);
  });

  test('when throttled, the last update and hide() are not dropped', () => {
    const { terminal, gauge, frame } = setUp({ fixedFramerate: false, template: [{ type: 'section' }] });
    gauge.show('first');
    gauge.show('last');
    expect(terminal.text()).toBe('first');
    expect(frame()).toBe('last');
    gauge.show('again');
    gauge.hide();
    expect([terminal.text(), terminal.cursor.visible]).toEqual(['', true]);
  });

  test('keeps drawing while the event loop is blocked', () => {
    let now = 0;
    const { terminal, gauge } = setUp({ clock: { now: () => now, schedule: () => () => {} } });
    for (; now <= 210; now += 10) gauge.show(`at ${now}`, 0);
    expect(terminal.text()).toMatch(/at 210$/);
  });

  test('hide() counts while disabled, and calls back', async () => {
    const { gauge, frame } = setUp();
    gauge.show('a', 0);
    await new Promise<void>((resolve) => gauge.hide(resolve));
    gauge.show();
    gauge.disable();
    await new Promise<void>((resolve) => gauge.hide(resolve));
    gauge.enable();
    expect(frame()).toBe('');
  });

  test('hideCursor: false leaves the cursor', () => {
    const { terminal, gauge, frame } = setUp({ hideCursor: false });
    gauge.show('a', 0);
    expect([frame(), terminal.cursor.visible]).toEqual(['[..................] - a', true]);
  });

  test('a custom Plumbing draws in the region', () => {
    class Shouting extends Plumbing {
      override show(status) {
        return `\x1b[2K${status.section.toUpperCase()} in ${this.width}\r`;
      }
    }
    const { terminal, gauge, frame } = setUp({ Plumbing: Shouting });
    gauge.show('hey');
    frame();
    terminal.stream.write('above\n');
    expect(terminal.text()).toBe('above\nHEY in 79');
  });

  test('setWriteTo moves it, and setThemeset picks again', () => {
    const { terminal, gauge, frame } = setUp();
    gauge.show('a', 0);
    frame();
    const other = createTerminal();
    const set = themes.newThemeSet();
    set.addToAllThemes({ preProgressbar: '{' });
    gauge.setWriteTo(other.stream);
    gauge.setThemeset(set);
    frame();
    expect([terminal.text(), terminal.cursor.visible, other.text()]).toEqual(['', true, '{..................] - a']);
  });

  test('a template that cannot be drawn throws at the call, or else warns once', () => {
    const template = [{ type: 'nope' }];
    expect(() => setUp({ ...AT_ONCE, template }).gauge.show('a')).toThrow(expect.objectContaining({ code: 'EGAUGE' }));
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { gauge, frame } = setUp({ template });
    gauge.show('a');
    expect([frame(), frame()]).toEqual(['', '']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"nope"'), { code: 'EGAUGE' }]]);
    gauge.show({ nope: 'there' });
    expect(frame()).toBe('there');
  });
});

describe('the environment', () => {
  const shown = (theme: Gauge.Options['theme'], env: Record<string, string>) => {
    const { terminal, gauge, frame } = setUp({ theme, template: [{ type: 'progressbar', length: 4 }] }, { env });
    gauge.show('', 0.5);
    frame();
    return terminal.text({ styled: true });
  };

  test('picks the theme', () => {
    expect(shown({ platform: 'linux' }, { NO_COLOR: '1' })).toBe('(#⠂)');
    expect(shown({ platform: 'aix' }, { NO_COLOR: '1' })).toBe('[#.]');
    expect(shown(undefined, { LANG: 'C' })).toMatch(/^\[<.+>#<\/>/);
  });

  test('NO_COLOR wins over a theme, but not over hasColor', () => {
    expect(shown('colorASCII', { NO_COLOR: '1' })).toBe('[#.]');
    expect(shown({ hasColor: true }, { NO_COLOR: '1' })).toContain('</>');
  });

  test.each([{ GAUGELINE_MODE: 'off' }, { GAUGELINE_MODE: 'plain' }, { TERM: 'dumb' }])('%j draws nothing', (env) => {
    expect(shown('ASCII', env)).toBe('');
  });
});

describe('on a stream that is no terminal', () => {
  test.each([
    [{}, false],
    [{ enabled: true }, false],
    [{ enabled: true, ...AT_ONCE }, true],
    [{ enabled: true, hideCursor: false, ...AT_ONCE }, true],
    [{ tty: { isTTY: true, columns: 22, on() {}, removeListener() {} }, ...AT_ONCE }, true],
  ])('%j writes what gauge writes', (options, draws) => {
    const [ours, theirs] = [Gauge, OldGauge].map((Kind) => {
      const { stream, writes } = createSink();
      const clock = createClock();
      const gauge = new Kind(stream, { theme: 'ASCII', cleanupOnExit: false, clock, ...options });
      gauge.show('a', 0.5);
      gauge.pulse('b');
      clock.advance(200);
      gauge.hide();
      gauge.disable();
      return writes;
    });
    expect(ours).toEqual(theirs);
    expect(ours.length > 0).toBe(draws);
  });

  test('GAUGELINE_MODE=off wins over enabled', () => {
    const { stream, writes } = createSink({ GAUGELINE_MODE: 'off' });
    new Gauge(stream, { enabled: true, ...AT_ONCE }).show('a');
    expect(writes).toEqual([]);
  });
});

test.each([true, false])(
  'backpressure skips frames, leaks no listener and still restores (isTTY: %s)',
  async (isTTY) => {
    const terminal = createTerminal();
    const waiting: (() => void)[] = [];
    const write = (chunk: Buffer, _encoding: string, done: () => void) =>
      waiting.push(() => terminal.stream.write(chunk, done));
    const stream = Object.assign(new Writable({ highWaterMark: 1, write }), { isTTY, columns: 80 });
    const drain = async () => {
      while (waiting.length > 0) {
        waiting.shift()?.();
        await new Promise(setImmediate);
      }
    };
    const clock = createClock();
    const gauge = new Gauge(stream, { ...AT_ONCE, enabled: true, clock, template: [{ type: 'section' }] });
    for (let round = 0; round < 5; round++) {
      for (let step = 0; step < 100; step++) gauge.show(`${round}.${step}`);
      expect(stream.writableLength).toBeLessThan(200);
      await drain();
      clock.advance(50);
      await drain();
      expect([terminal.text(), stream.listenerCount('drain')]).toEqual([`${round}.99`, 0]);
    }
    gauge.show('stuck');
    gauge.disable();
    await drain();
    expect([terminal.text(), terminal.cursor.visible, stream.listenerCount('drain')]).toEqual(['', true, 0]);
  },
);
