import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { AnsiState } from 'gaugeline/style';
import { describe, expect, test } from 'vitest';
import { MAX_UNREAD_BYTES } from '../../../src/style/stream/ansi-state.ts';
import { MAX_SEQUENCE_BYTES } from '../../../src/style/stream/sequence-reader.ts';
import { cells } from '../cells.ts';

const SAMPLE = '\x1b[32mHi there! \x1b[31mRed text, \x1b[1;48;5;21m';

describe('the state', () => {
  test('keeps the latest of each attribute', () => {
    const state = new AnsiState();
    expect(state.update('\x1b[32mHi there! \x1b[31mRed text').code).toBe('\x1b[31m');
    expect(state.update('\x1b[1mBolding').code).toBe('\x1b[1;31m');
    expect(state.update('\x1b[34;38;5;211mxterm').code).toBe('\x1b[1;38;5;211m');
    expect(state.reset().code).toBe('\x1b[0m');
  });

  test('describes itself', () => {
    const state = new AnsiState(SAMPLE);
    expect(state.code).toBe('\x1b[1;31;48;5;21m');
    expect([state.foreground, state.background, state.intensity, state.blink]).toEqual([
      'red',
      'xterm color definition',
      'bold',
      null,
    ]);
    expect([state.xterm_background, state.xterm_foreground]).toEqual([[5, 21], null]);
    expect(Object.keys(state.attributes)).toHaveLength(12);
    expect(state.attributes).toMatchObject({ intensity: '1', italic: null, foreground: '31', background: '48' });
    expect(state.update('\x1b[44m').xterm_background).toBe(null);
  });

  test.each([
    [2, 'intensity', 'faint'],
    [20, 'italic', 'fraktur'],
    [24, 'underline', 'underline off'],
    [6, 'blink', 'blink: rapid'],
    [7, 'polarity', 'negative image'],
    [8, 'conceal', 'conceal'],
    [9, 'strikethrough', 'crossed out'],
    [13, 'font', 'font 3'],
    [91, 'foreground', 'bright red'],
    [104, 'background', 'bright blue'],
    [52, 'framed', 'encircled'],
    [53, 'overlined', 'overlined'],
  ])('code %i sets %s to %s', (code, attribute, name) => {
    expect(new AnsiState([code])[attribute]).toBe(name);
  });

  test.each([
    ['\x1b[1m\x1b[0;31m', '31'],
    ['\x1b[1m\x1b[m', '0'],
    ['\x1b[01m\x1b[2K', '1'],
    ['\x1b[58;5;1m', '0'],
    ['\x1b[38:2::1:2:3m', '38;2;1;2;3'],
    ['\x9b31m ě1m', '31'],
    [['\x1b[32m', '\x1b[1;22;34m'], '22;34'],
    [[32, 1, 22, 34], '22;34'],
    [[38, '5', 208, '\x1b[1m', 4], '1;4;38;5;208'],
    [Buffer.from('\x1b[3m'), '3'],
    [null, '0'],
  ])('reads %j as %s', (input, code) => {
    expect(new AnsiState(input).code).toBe(`\x1b[${code}m`);
  });

  test('forks, and merges another state', () => {
    const state = new AnsiState(SAMPLE);
    for (const fork of [new AnsiState(state), new AnsiState(state.code)]) {
      expect(fork.update([4]).code).toBe('\x1b[1;4;31;48;5;21m');
    }
    expect(state.underline).toBe(null);
    expect(new AnsiState([3]).update(state).update(new AnsiState()).code).toBe('\x1b[1;3;31;48;5;21m');
    expect(() => state.update({})).toThrow('"input"');
  });

  test('its code puts a terminal in the same state as the text did', () => {
    const code = fc.constantFrom(0, 1, 2, 22, 3, 23, 4, 21, 24, 5, 25, 7, 27, 9, 53, 31, 92, 39, 44, 49, '38;5;99');
    fc.assert(
      fc.property(fc.array(fc.array(code, { maxLength: 4 })), (sequences) => {
        const output = sequences.map((codes) => `\x1b[${codes.join(';')}m`).join('');
        expect(cells(`${new AnsiState(output).code}x`)).toBe(cells(`${output}x`));
      }),
    );
  });
});

describe('the stream', () => {
  test('follows writes at once, wherever they are cut', () => {
    const state = new AnsiState();
    for (const chunk of ['\x1b[32mHi \x1b[31mred', '\x1b', '[3', '7m']) state.write(chunk);
    expect(state.code).toBe('\x1b[37m');
    state.write('\x1b[1mBolded \x1b[2mFaint \x1b[22mNormal');
    expect(state.code).toBe('\x1b[22;37m');
  });

  test('random bytes, cut at random, pass unchanged and give the state of the whole', async () => {
    const fragments = ['\x1b', '[', ']', 'm', ';', '1', '31', '38;5;', '\x1b[4m', '\x9b', '\x07', '\x1b\\', 'ě', '😀'];
    const part = fc.oneof(
      { weight: 30, arbitrary: fc.constantFrom(...fragments).map((fragment) => Buffer.from(fragment)) },
      { weight: 10, arbitrary: fc.uint8Array({ maxLength: 3 }) },
      { weight: 1, arbitrary: fc.nat(8).map((less) => Buffer.alloc(MAX_SEQUENCE_BYTES - less, '0')) },
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(part, { size: 'medium' }),
        fc.array(fc.nat(5), { size: 'medium' }),
        async (parts, sizes) => {
          const bytes = Buffer.concat(parts);
          const state = new AnsiState();
          let at = 0;
          for (const size of sizes) {
            state.write(bytes.subarray(at, at + size));
            at += size;
          }
          state.end(bytes.subarray(at));
          expect((await buffer(state)).equals(bytes)).toBe(true);
          expect(state.code).toBe(new AnsiState(bytes).code);
        },
      ),
      { numRuns: 300 },
    );
  });

  test('restore sends the code, never inside a sequence or a character', async () => {
    const state = new AnsiState([31]);
    const output = text(state.pipe(new PassThrough()));
    for (const byte of Buffer.from('\x1b[1mé')) state.restore().write(Buffer.of(byte));
    state.reset().restore().end();
    expect(await output).toBe(`${'\x1b[31m'.repeat(4)}\x1b[1m${'\x1b[1;31m'.repeat(2)}é\x1b[0m`);
    expect(state.restore().errored).toBe(null);
  });

  test.each(['\x1b[', '\x1b]'])('an endless %j sequence is let go', async (start) => {
    const state = new AnsiState();
    let passed = 0;
    state.on('data', (chunk) => {
      passed += chunk.length;
    });
    state.write(start);
    for (let count = 0; count < 100; count++) state.write('1'.repeat(1000));
    await setImmediate();
    expect(passed).toBe(100_002);
    state.write('\x1b[31m');
    expect(state.code).toBe('\x1b[31m');
  });

  test('with no reader it neither stalls nor grows, and keeps the latest output', async () => {
    const state = new AnsiState();
    await pipeline(Readable.from([...Array(100).fill('x'.repeat(50_000)), '\x1b[35m']), state);
    expect(state.foreground).toBe('magenta');
    const kept = await text(state);
    expect([kept.length, kept.slice(-6)]).toEqual([MAX_UNREAD_BYTES, 'x\x1b[35m']);
  });

  test('a slow reader holds up the writer, until it leaves', async () => {
    const state = new AnsiState();
    const stuck = new Writable({ write() {} });
    state.pipe(stuck);
    for (let count = 0; count < 50; count++) state.write('x'.repeat(50_000));
    state.end('\x1b[35m');
    await setImmediate();
    expect(state.foreground).toBe(null);
    const finished = once(state, 'finish');
    state.unpipe(stuck);
    await finished;
    expect(state.foreground).toBe('magenta');
  });

  test('a reader loses nothing, however much there is', async () => {
    const output = Readable.from(Array(60).fill('x'.repeat(50_000))).pipe(new AnsiState());
    expect(await buffer(output)).toHaveLength(3_000_000);
  });
});
