import { Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { Tracker } from 'gaugeline';
import { describe, expect, test } from 'vitest';
import { hostileText } from '../support/arbitraries.ts';

const boom = new Error('boom');
const firstChild = (root: Tracker) => root.snapshot().children[0];

describe('run', () => {
  test('stays synchronous for a synchronous function', () => {
    const root = new Tracker('root');
    expect(root.run('step', (step) => step.state)).toBe('running');
    expect(() =>
      root.run('bad', () => {
        throw boom;
      }),
    ).toThrow(boom);
    expect(root.snapshot().children).toMatchObject([{ state: 'succeeded' }, { state: 'failed', message: 'boom' }]);
  });

  test('follows a promise, and keeps an ending that the function chose', async () => {
    const root = new Tracker('root');
    await root.run('cached', async (step) => step.skip());
    await expect(root.run(() => Promise.reject(boom))).rejects.toBe(boom);
    expect(root.snapshot()).toMatchObject({ state: 'failed', children: [{ state: 'skipped' }] });
  });

  test('is no success while its function has not returned', () => {
    const root = new Tracker('root');
    void root.run('step', (step) => new Promise(() => step.add('first').succeed()));
    root.succeed();
    expect(firstChild(root)?.state).toBe('cancelled');
  });

  test('fails even after a loop inside it has finished', () => {
    const root = new Tracker('root');
    const work = (step: Tracker) => {
      Array.from(step.track([1, 2]));
      throw boom;
    };
    expect(() => root.run('step', work)).toThrow(boom);
    expect(firstChild(root)).toMatchObject({ state: 'failed', value: 2 });
  });
});

describe('track', () => {
  test('takes the total and counts an item once it is handled', () => {
    const tracker = new Tracker('job');
    const seen = Array.from(tracker.track(new Set('abc')), (item) => `${item}${tracker.value}/${tracker.total}`);
    expect([seen, tracker.state]).toEqual([['a0/3', 'b1/3', 'c2/3'], 'succeeded']);
  });

  test('cancels on break, and closes the source', async () => {
    const root = new Tracker('root');
    const source = Readable.from([1, 2, 3]);
    for await (const item of root.track(source, 'read')) if (item === 2) break;
    expect([firstChild(root), source.destroyed]).toMatchObject([{ state: 'cancelled', value: 1 }, true]);
  });

  test('fails with its source', () => {
    const tracker = new Tracker('job');
    function* source() {
      yield 1;
      throw boom;
    }
    expect(() => [...tracker.track(source())]).toThrow(boom);
    expect(tracker.state).toBe('failed');
  });

  test('counts bytes with a byte unit', async () => {
    const chunks = [new Uint8Array(1000), '日本', new ArrayBuffer(10), new Blob(['abcd'])];
    const root = new Tracker('root');
    Array.from(root.track(chunks, 'list', { unit: 'bytes-iec' }));
    Array.from(root.track(Buffer.alloc(7), 'buffer', { unit: 'bytes' }));
    for await (const _chunk of root.track(new Blob(chunks).stream(), 'body', { unit: 'bytes' }));
    const counts = root.snapshot().children.map(({ value, total }) => `${value}/${total}`);
    expect(counts).toEqual(['1020/1020', '7/7', '1020/undefined']);
  });

  test('names what is not iterable', () => {
    expect(() => new Tracker('job').track(5 as never)).toThrow(expect.objectContaining({ code: 'ERR_NOT_ITERABLE' }));
  });
});

describe('stream', () => {
  test('passes bytes on and ends with them', async () => {
    const tracker = new Tracker('job');
    const bytes = await buffer(Readable.from(['日本', Buffer.from([0, 255])]).pipe(tracker.stream()));
    expect([bytes.toString('hex'), tracker.value, tracker.state]).toEqual(['e697a5e69cac00ff', 8, 'succeeded']);
  });

  test('counts objects', async () => {
    const tracker = new Tracker('job');
    await Readable.from([[1, 2, 3], {}])
      .pipe(tracker.stream({ objectMode: true }))
      .toArray();
    expect(tracker.value).toBe(2);
  });

  test('fails with the pipeline, and is cancelled when destroyed', async () => {
    const [failing, dropped] = [new Tracker('a'), new Tracker('b')];
    const sink = new Writable({ write: (_chunk, _encoding, done) => done(boom) });
    await expect(pipeline(Readable.from(['a', 'b', 'c']), failing.stream(), sink)).rejects.toBe(boom);
    dropped.stream().destroy();
    expect([failing.state, dropped.state]).toEqual(['failed', 'cancelled']);
  });
});

describe('webStream', () => {
  test('passes bytes on and ends with them', async () => {
    const tracker = new Tracker('job');
    const text = await new Response(new Blob(['日本', 'x']).stream().pipeThrough(tracker.webStream())).text();
    expect([text, tracker.value, tracker.state]).toEqual(['日本x', 7, 'succeeded']);
  });

  test('fails with its source or its sink, and is cancelled when the reader leaves', async () => {
    const trackers = [new Tracker(), new Tracker(), new Tracker()] as const;
    const endless = () => new ReadableStream({ pull: (controller) => controller.enqueue('x') });
    const broken = new ReadableStream({ pull: (controller) => controller.error(boom) });
    await expect(broken.pipeThrough(trackers[0].webStream()).pipeTo(new WritableStream())).rejects.toBe(boom);
    const full = new WritableStream({ write: () => Promise.reject(boom) });
    await expect(endless().pipeThrough(trackers[1].webStream()).pipeTo(full)).rejects.toBe(boom);
    for await (const _chunk of endless().pipeThrough(trackers[2].webStream())) break;
    expect(trackers.map(({ state }) => state)).toEqual(['failed', 'failed', 'cancelled']);
  });
});

describe('output', () => {
  const tailAfter = (...chunks: (string | Buffer)[]) => {
    const tracker = new Tracker('job');
    const output = tracker.output({ lines: 3 });
    for (const chunk of chunks) output.write(chunk);
    return tracker.snapshot().output as string[];
  };

  test('keeps the last lines, and lets a carriage return overwrite', () => {
    expect(tailAfter('1\n2\n\n3\r', '\n10%\r', '20%\r')).toEqual(['2', '3', '20%']);
  });

  test('keeps the colour that a line long gone has opened', () => {
    expect(tailAfter('start', `\x1b[31m${'old\n'.repeat(99)}a\nb${'\n'.repeat(99)}c`)).toEqual(
      ['a', 'b', 'c'].map((line) => `\x1b[31m${line}\x1b[39m`),
    );
  });

  test('is the same however the bytes are split', () => {
    const bytes = Buffer.from('\x1b[32m日本😀\n\x1b]0;title\x07\x1b]8;;https://example.com\x1b\\ok\x1b[2K');
    expect(tailAfter(...[...bytes].map((byte) => Buffer.from([byte])))).toEqual(tailAfter(bytes));
    expect(tailAfter(bytes)[0]).toBe('\x1b[32m日本😀\x1b[39m');
  });

  test('keeps the lines and colours of two writers apart', () => {
    const tracker = new Tracker('job');
    const [out, err] = [tracker.output(), tracker.output()];
    err.write('\x1b[31mba');
    out.write('fine\n');
    err.write('d\nworse');
    expect(tracker.snapshot().output).toEqual(['\x1b[31mbad\x1b[39m', 'fine', '\x1b[31mworse\x1b[39m']);
  });

  test('is bounded for an endless line or escape sequence', () => {
    const endless = Array.from({ length: 200 }, () => 'x'.repeat(5000));
    expect(tailAfter(...endless)[0]).toHaveLength(4096);
    expect(tailAfter('\x1b]0;', ...endless, '\nnext').at(-1)).toBe('next');
  });

  test('gives safe lines for random bytes', () => {
    fc.assert(
      fc.property(fc.array(hostileText, { maxLength: 4 }), (chunks) => {
        const visible = tailAfter(...chunks)
          .join('')
          .replace(/\x1b\[[\d;]+m|\x1b\]8;;[!-~]*\x07/g, '');
        expect(visible).not.toMatch(/[\x00-\x1f\x7f-\x9f]/);
      }),
    );
  });

  test('stays on failure only', () => {
    const root = new Tracker('root');
    for (const ending of ['succeed', 'fail'] as const) {
      const step = root.add(ending);
      step.output().write('last words');
      step[ending]();
    }
    expect(root.snapshot().children.map((child) => child.output)).toEqual([undefined, ['last words']]);
  });
});
