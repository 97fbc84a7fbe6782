import readline from 'node:readline';
import ora, { oraPromise, spinners } from 'gaugeline/ora';
import { createTerminal } from 'gaugeline/testing';
import original, { oraPromise as originalPromise, spinners as originalSpinners } from 'ora';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { stripEscapes } from '../../src/text/escapes.ts';
import { createSink } from './support.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** With the methods of a real terminal that ora calls. */
function terminalFor(options = {}) {
  const terminal = createTerminal({ columns: 40, ...options });
  for (const name of ['cursorTo', 'moveCursor', 'clearLine'] as const) {
    Object.assign(terminal.stream, { [name]: readline[name].bind(null, terminal.stream) });
  }
  return terminal;
}

const USES = {
  endings: (make) => {
    for (const end of ['succeed', 'fail', 'warn', 'info']) make({ text: 'Work' }).start()[end]();
    make({ text: 'Work' }).start().succeed('Done');
    make({ text: 'Work' }).start().fail('');
    make({ text: 'Never started' }).warn();
  },
  restart: (make) => {
    const spinner = make({ text: 'One' }).start().stop().start('Two');
    spinner.text = 'Three';
    spinner.succeed().start().fail('Four').start('Five').stop();
  },
  'no text': (make) => make({}).start().succeed(),
  affixes: (make) => {
    const spinner = make({ text: 'Work', prefixText: () => '[1]', suffixText: '(slow)' }).start();
    spinner.stopAndPersist({ symbol: '@', suffixText: '' }).start();
    spinner.prefixText = '';
    spinner.stopAndPersist().stopAndPersist({ symbol: '', text: 'bare', prefixText: '>' });
  },
  indent: (make) => make({ text: 'Work', indent: 3 }).start().succeed('First\nSecond'),
  'long text': (make) =>
    make({ text: 'word '.repeat(30) })
      .start()
      .info(),
  silent: (make) => make({ text: 'Work', isSilent: true }).start().succeed(),
  disabled: (make) => make({ text: 'Work', indent: 2, isEnabled: false }).start().succeed(),
  'a line between': (make, stream) => {
    const spinner = make({ text: 'Work' }).start().clear();
    stream.write('a line\n');
    spinner.render().succeed();
  },
  promises: async (_make, stream, run, isEnabled) => {
    const options = { stream, isEnabled, discardStdin: false, text: 'Work' };
    expect(await run(Promise.resolve(3), { ...options, successText: (count) => `${count} found` })).toBe(3);
    await run(async (spinner) => (spinner.text = 'Other'), { ...options, successSymbol: '!' });
    const failing = run(Promise.reject(new Error('no')), { ...options, failText: (error) => error.message });
    await expect(failing).rejects.toThrow('no');
    await expect(run(3)).rejects.toThrow('action');
  },
};

describe.each(Object.entries(USES))('%s', (_name, use) => {
  const both = async (open, isEnabled) => {
    const places = [open(), open()];
    for (const [{ stream }, make, run] of [
      [places[0], ora, oraPromise],
      [places[1], original, originalPromise],
    ]) {
      await use((options) => make({ stream, isEnabled, discardStdin: false, ...options }), stream, run, isEnabled);
    }
    return places;
  };

  test("leaves ora's lines on a terminal", async () => {
    const [ours, theirs] = await both(terminalFor, true);
    expect(ours.text()).toBe(theirs.text());
  });

  test("leaves ora's lines in a pipe", async () => {
    const [ours, theirs] = await both(createSink, undefined);
    expect(ours.writes.join('')).toBe(stripEscapes(theirs.writes.join('')));
  });
});

test('the frames and properties are those of ora', () => {
  expect(spinners).toEqual(originalSpinners);
  for (const own of [{}, { spinner: 'line' }, { spinner: { frames: ['a', 'b'] } }, { interval: 30, color: false }]) {
    const options = { ...own, text: 'Work', prefixText: '>', stream: createSink().stream };
    const [ours, theirs] = [ora(options), original(options)];
    for (const name of [
      'spinner',
      'interval',
      'color',
      'indent',
      'isSpinning',
      'isEnabled',
      'isSilent',
      'suffixText',
    ]) {
      expect(ours[name], name).toEqual(theirs[name]);
    }
    for (let step = 0; step < 12; step++) {
      expect(ours.frame()).toBe(stripEscapes(theirs.frame()));
      vi.advanceTimersByTime(ours.interval);
    }
  }
});

test('several spin at once, under what is printed, and a new text shows at once', () => {
  const terminal = terminalFor();
  const [first, second] = ['First', 'Second'].map((text) => ora({ text, stream: terminal.stream }).start());
  terminal.stream.write('a line\n');
  second.color = 'red';
  second.text = 'Second\nof two';
  expect(terminal.text({ styled: true })).toBe('a line\n<cyan>⠋</> First\n<red>⠋</> Second\nof two');
  first.succeed();
  vi.advanceTimersByTime(160);
  expect(terminal.text({ styled: true })).toMatch(/^a line\n<green>✔<\/> First\n<red>[⠙⠹]<\/> Second\nof two$/);
  expect([first.isSpinning, second.isSpinning, terminal.cursor.visible]).toEqual([false, true, true]);
  expect(second.clear() && terminal.text()).toBe('a line\n✔ First');
  vi.advanceTimersByTime(160);
  expect(terminal.text()).toContain('Second');
  second.stop();
  expect([terminal.text(), vi.getTimerCount()]).toEqual(['a line\n✔ First', 0]);
});

test('text stays text, and within the window', () => {
  const terminal = terminalFor({ rows: 4 });
  terminal.stream.write('kept\n');
  const spinner = ora({ text: `\x1b[2J\x1b[HWork${'\nmore'.repeat(9)}`, stream: terminal.stream }).start();
  expect(terminal.text()).toBe('kept\n⠋ Work\nmore\nmore');
  spinner.fail('\x1b[1AFailed');
  expect(terminal.text()).toBe('kept\n✖ Failed');
});

test('without Unicode it has the symbols that ora has then', () => {
  const terminal = terminalFor({ env: { TERM: 'linux' } });
  ora({ text: 'Work', stream: terminal.stream }).succeed().start();
  expect(terminal.text()).toBe('√ Work\n- Work');
});

test.each([
  ['off', '✔ Work\n'],
  ['json', expect.stringMatching(/^\{.*"message":"- Work".*\}\n\{.*"message":"✔ Work".*\}\n$/)],
])('GAUGELINE_MODE=%s', (mode, expected) => {
  const { stream, writes } = createSink({ GAUGELINE_MODE: mode, LANG: 'C.UTF-8' });
  ora({ text: 'Work', stream, isEnabled: true }).start().succeed();
  expect(writes.join('')).toEqual(expected);
});

test('ora.promise of ora 5 gives the spinner', async () => {
  const { stream, writes } = createSink({ LANG: 'C.UTF-8' });
  expect(ora.promise(Promise.reject(new Error('no')), { text: 'Work', stream }).text).toBe('Work');
  await Promise.resolve();
  expect(writes).toEqual(['- Work\n', '✖ Work\n']);
});

test.each([{ spinner: 'dost' }, { spinner: { frames: [] } }, { indent: -1 }, { interval: 0 }, { color: 'rde' }])(
  'refuses %j, as ora does',
  (options) => {
    expect(() => original(options)).toThrow();
    expect(() => ora(options)).toThrow(expect.objectContaining({ code: expect.stringMatching(/^ERR_/) }));
  },
);
