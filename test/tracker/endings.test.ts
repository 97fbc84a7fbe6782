import { createWriteStream, existsSync } from 'node:fs';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { createDisplay, Tracker } from 'gaugeline';
import { receive, send } from 'gaugeline/relay';
import { createClock } from 'gaugeline/testing';
import { describe, expect, test, vi } from 'vitest';
import { pipe, testDisplay } from '../support/test-display.ts';

const failsTwice = () => {
  let calls = 0;
  return vi.fn(() => {
    if (++calls <= 2) throw new Error(`try ${calls}`);
    return 'ok';
  });
};

function promised<Value>() {
  let settle = { keep: (_value: Value) => {}, break: (_error: Error) => {} };
  const promise = new Promise<Value>((keep, reject) => {
    settle = { keep, break: reject };
  });
  return { promise, ...settle };
}

describe('a stream', () => {
  const source = () => Readable.from([Buffer.alloc(2000)]);

  test.each([
    ['a missing folder', '/no/such/folder/small.json', 'ENOENT'],
    ...(existsSync('/dev/full') ? [['a full disk', '/dev/full', 'ENOSPC']] : []),
  ])('that is piped into %s fails, and never says that it succeeded', async (_name, path, code) => {
    const { display, frame } = testDisplay({ columns: 120 });
    const bar = display.progress('small.json', { unit: 'bytes' });
    await expect(pipeline(source(), bar.stream(), createWriteStream(path))).rejects.toThrow(code);
    expect(frame()).toEqual([expect.stringMatching(`^✖ small.json  ${code}`)]);
  });

  test('succeeds only once its destination has finished', async () => {
    const bar = new Tracker();
    const flushed = promised<void>();
    const slow = new Writable({
      write: (_chunk, _encoding, done) => done(),
      final: (done) => void flushed.promise.then(() => done()),
    });
    const copying = pipeline(source(), bar.stream(), slow);
    await vi.waitUntil(() => slow.writableEnded);
    await turn();
    expect(bar.state).toBe('running');
    flushed.keep();
    await copying;
    expect(bar.state).toBe('succeeded');
  });

  test('succeeds when its destination stays open, and leaves no listener there', async () => {
    const bar = new Tracker();
    const open = new PassThrough().resume();
    const listeners = open.eventNames().length;
    source().pipe(bar.stream()).pipe(open, { end: false });
    await vi.waitUntil(() => bar.state === 'succeeded');
    expect(open.eventNames()).toHaveLength(listeners);
  });

  test('fails with the destination of a bare pipe, whose error stays unhandled', async () => {
    const bar = new Tracker();
    const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('full')) });
    const onError = vi.fn();
    source().pipe(bar.stream()).pipe(full.on('error', onError));
    await vi.waitUntil(() => onError.mock.calls.length > 0);
    expect([bar.state, bar.snapshot().message, full.listeners('error')]).toEqual(['failed', 'full', [onError]]);
  });

  test.each([
    ['webStream', (bar) => new Response(Readable.toWeb(source()).pipeThrough(bar.webStream())).text()],
    ['stream', (bar) => source().pipe(bar.stream()).toArray()],
    ['track', (bar) => Readable.from(bar.track(source())).toArray()],
  ])('%s: a later failure takes the place of the success', async (_name, read) => {
    const { display, frame } = testDisplay();
    const bar = display.progress('Get');
    await read(bar);
    expect(bar.state).toBe('succeeded');
    bar.fail(new Error('disk full'));
    bar.fail('again');
    expect(frame().at(-1)).toBe('✖ Get  disk full');
  });

  test('a success that the program has declared stays', () => {
    const bar = new Tracker();
    bar.stream();
    bar.succeed();
    bar.fail('late');
    expect(bar.state).toBe('succeeded');
  });
});

describe('a map over promises', () => {
  test.each([1, Infinity])('leaves no rejection unhandled at a concurrency of %s', async (concurrency) => {
    const [slow, broken] = [promised<number>(), promised<number>()];
    const mapping = new Tracker().map([slow.promise, broken.promise], (item) => item, { concurrency });
    const outcome = mapping.catch((error) => error.message);
    broken.break(new Error('second'));
    await turn();
    slow.keep(1);
    expect(await outcome).toBe('second');
  });

  test('counts them as they come, and gives the results in order', async () => {
    const bar = new Tracker();
    const [first, second] = [promised<string>(), promised<string>()];
    const mapping = bar.map([first.promise, second.promise], (item) => item.toUpperCase());
    second.keep('b');
    await turn();
    expect(bar.value).toBe(1);
    first.keep('a');
    expect(await mapping).toEqual(['A', 'B']);
  });

  test('rejects at once, and starts no more work', async () => {
    const slow = promised<number>();
    const work = vi.fn();
    await expect(new Tracker().map([slow.promise, Promise.reject(new Error('no'))], work)).rejects.toThrow('no');
    slow.keep(1);
    await turn();
    expect(work).not.toHaveBeenCalled();
  });

  test('collects a rejection like any other error, without a retry', async () => {
    const bar = new Tracker('', { clock: createClock() });
    const options = { stopOnError: false, retries: 2, retryDelayMs: 1000 };
    const mapping = bar.map([Promise.reject(new Error('no')), Promise.resolve(2)], (item) => item, options);
    await expect(mapping).rejects.toMatchObject({ message: '1 of 2 failed', errors: [{ message: 'no' }] });
    expect(bar.snapshot().children).toMatchObject([{ name: '#1', state: 'failed', message: 'no' }]);
  });
});

describe('a tracker with a value of its own', () => {
  test('keeps it, with its steps under it', () => {
    const { display, frame } = testDisplay({}, { columns: ['name', 'counts'] });
    const bar = display.progress('Import', { total: 100 });
    bar.advance(60);
    bar.run('Checkpoint', () => {});
    expect(bar.value).toBe(60);
    bar.advance(39);
    expect(frame()).toEqual([expect.stringMatching(/Import +99\/100$/), '└ ✔ Checkpoint']);
  });

  test('may get it after its first step', () => {
    const bar = new Tracker('', { total: 100 });
    bar.run('Prepare', () => {});
    bar.advance(5);
    expect([bar.value, bar.fraction]).toEqual([5, 0.05]);
  });

  test('counts as far as it got in its parent', () => {
    const root = new Tracker();
    const loop = root.add('', { total: 4 });
    for (const item of loop.track([1, 2, 3, 4])) {
      for (const name of ['a', 'b']) loop.run(name, () => {});
      expect(root.fraction).toBe((item - 1) / 4);
    }
  });

  test('keeps it through a relay, where a group still sums its children', async () => {
    const clock = createClock();
    const [job, host] = [new Tracker('', { clock }), new Tracker('', { clock })];
    const own = job.add('own', { total: 100 });
    job.add('sum').add('half', { total: 2 }).advance();
    own.advance(60);
    const channel = new PassThrough();
    const receiver = receive(channel, host);
    const stop = send(job, channel);
    for (const change of [() => own.run('step', () => {}), () => own.advance(39)]) {
      change();
      clock.advance(80);
      await turn();
      expect(host.snapshot().children[0]?.children.map(({ value }) => value)).toEqual([own.value, 0.5]);
    }
    stop();
    receiver.stop();
  });
});

describe('retries', () => {
  test('apply to a second run of a tracker that has ended', () => {
    const bar = new Tracker();
    bar.run(() => {});
    expect(bar.run(failsTwice(), { retries: 3 })).toBe('ok');
  });

  test.each([
    ['the map', { retries: 2 }, {}],
    ['the inner run', {}, { retries: 2 }],
    ['both', { retries: 1 }, { retries: 1 }],
  ])('of %s apply when an item runs its own task', async (_name, outer, inner) => {
    const bar = new Tracker();
    const work = failsTwice();
    expect(await bar.map([1], (_item, task) => task.run(work, inner), outer)).toEqual(['ok']);
    expect([bar.state, bar.snapshot().children]).toEqual(['succeeded', []]);
  });

  test('an inner run leaves the success to the outer one', () => {
    const bar = new Tracker();
    const work = failsTwice();
    bar.run(() => [bar.run(() => {}), work()], { retries: 2 });
    expect([bar.state, work.mock.calls.length]).toEqual(['succeeded', 3]);
  });
});

describe('listeners', () => {
  const breaks = () => {
    throw new Error('listener');
  };

  test('one that throws stops neither the change nor the others, and its error reaches the caller', () => {
    const { display, frame } = testDisplay();
    const root = new Tracker('root');
    const children = [root.add('a'), root.add('b')];
    const signals = [root, ...children].map(({ signal }) => signal);
    root.subscribe(breaks);
    display.attach(root);
    expect(() => root.cancel()).toThrow('listener');
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, true, true]);
    expect(frame()[0]).toMatch(/root +cancelled$/);
  });

  test('hear of a change once the whole tree has made it', () => {
    const root = new Tracker();
    const child = root.add('a');
    const seen = new Set();
    const look = () => seen.add(`${root.state} ${child.state}`);
    child.subscribe(look);
    child.signal.addEventListener('abort', look);
    root.fail();
    expect([...seen]).toEqual(['failed cancelled']);
  });

  test('one that throws makes a map reject, with nothing left running', async () => {
    const root = new Tracker();
    const mapping = root.map([1, 2], () => turn());
    await Promise.resolve();
    root.subscribe(breaks);
    await expect(mapping).rejects.toThrow('listener');
    expect(root.state).toBe('failed');
  });
});

test('neither a snapshot nor a second output changes what is shown', () => {
  const steps = fc.array(fc.constantFrom('add', 'finish', 'wait', 'look'), { maxLength: 40 });
  fc.assert(
    fc.property(steps, (steps) => {
      const play = (looks: boolean) => {
        const clock = createClock();
        const displays = [createDisplay({ stream: pipe().stream, clock, mode: 'off' })];
        const root = displays[0].progress();
        if (looks) displays.push(createDisplay({ stream: pipe().stream, clock, mode: 'json' }));
        displays[1]?.attach(root);
        const open: Tracker[] = [];
        for (const step of steps) {
          if (step === 'add') open.push(root.add(''));
          else if (step === 'finish') open.shift()?.succeed();
          else if (step === 'wait') clock.advance(80);
          else if (looks) root.snapshot();
        }
        const last = root.snapshot();
        root.remove();
        return last;
      };
      expect(play(true)).toEqual(play(false));
    }),
  );
});

test.each([
  ['https://ann:s3cret@example.com/a', 'https://ann:***@example.com/a'],
  [new URL('postgres://ann:s3cret@example.com:5432/db'), 'postgres://ann:***@example.com:5432/db'],
  ['redis://:p@ss@example.com/@scope', 'redis://:***@example.com/@scope'],
  ['https://ann:a/b@example.com', 'https://ann:***@example.com'],
  ['https://example.com:8080/@scope/name', 'https://example.com:8080/@scope/name'],
])('the label of the item %s shows no password', async (item, label) => {
  expect(await new Tracker().map([item], (_item, task) => task.name)).toEqual([label]);
});
