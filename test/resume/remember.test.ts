import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { Tracker } from 'gaugeline';
import { Remember } from 'gaugeline/resume';
import { describe, expect, test, vi } from 'vitest';
import { fixture, gate, KEY, mapStorage } from './support.ts';

const coded = (code: string) => expect.objectContaining({ code });

describe.each([false, true])('with inSequence: %s', (inSequence) => {
  /** Registers an action that logs its arguments and succeeds. */
  function logging(remember: Remember, name: string) {
    const calls: unknown[][] = [];
    remember.registerAction(name, (signal, ...args) => {
      calls.push(args);
      if (inSequence) signal();
    });
    return calls;
  }

  test("opens remember-js's stored format", async () => {
    const storage = mapStorage(readFileSync(fixture('remember-js.json'), 'utf8'));
    const remember = new Remember({ inSequence, storage });
    const calls = logging(remember, 'A');
    expect(await remember.consume()).toBe(true);
    expect(calls).toEqual([[1, { x: 2 }, null], []]);
    expect(storage.getItem(KEY)).toBe('[]');
  });

  test('stores a step in that format before it runs, and passes any number of arguments at once', () => {
    const storage = mapStorage();
    const remember = new Remember({ inSequence, storage, storageId: 'mine' });
    const args = [1, 2, 3, 4, 5, 6, undefined, new Date(0)];
    const seen: unknown[] = [];
    remember.registerAction('A', (_signal, ...given) => seen.push(given, storage.getItem('mine')));
    remember.do('A', ...args);
    expect(seen).toEqual([args, '[["A",1,2,3,4,5,6,null,"1970-01-01T00:00:00.000Z"]]']);
  });

  test('neither do() nor consume() starts a step in flight again', async () => {
    const remember = new Remember({ inSequence });
    const { open, opened } = gate();
    const started: string[] = [];
    remember.registerAction('A', async (signal, name: string) => {
      started.push(name);
      await opened;
      if (inSequence) signal();
    });
    for (const name of 'abc') remember.do('A', name);
    const consumed = remember.consume();
    expect(started).toEqual(inSequence ? ['a'] : ['a', 'b', 'c']);
    open();
    expect(await consumed).toBe(true);
    expect([started, remember.size]).toEqual([['a', 'b', 'c'], 0]);
  });

  test.each(['throws', 'rejects'])('a step that %s is reported and kept', async (how) => {
    const remember = new Remember({ inSequence });
    remember.registerAction('A', () => {
      if (how === 'throws') throw new Error('offline');
      return Promise.reject(new Error('offline'));
    });
    await expect(remember.do('A', 1)).rejects.toThrow('offline');
    const calls = logging(remember, 'A');
    await remember.consume();
    expect(calls).toEqual([[1]]);
  });

  test('an unregistered action runs nothing and changes nothing', async () => {
    const storage = mapStorage('[["copy"],["cpoy"]]');
    const remember = new Remember({ inSequence, storage });
    await expect(remember.consume()).rejects.toThrow('Unknown action "copy". Call registerAction first.');
    const calls = logging(remember, 'copy');
    await expect(remember.consume()).rejects.toThrow('Unknown action "cpoy". Did you mean "copy"?');
    expect(() => remember.doAll([['copy'], ['toString']])).toThrow(coded('ERR_RESUME_UNKNOWN_ACTION'));
    expect(() => remember.do('copy', 1n)).toThrow(coded('ERR_RESUME_ARGUMENTS'));
    expect([calls, storage.getItem(KEY)]).toEqual([[], '[["copy"],["cpoy"]]']);
  });

  test('a step whose end could not be stored is not run again', async () => {
    const storage = mapStorage('[["A"]]');
    const remember = new Remember({ inSequence, storage });
    const calls = logging(remember, 'A');
    const full = vi.spyOn(storage, 'setItem').mockImplementation(() => {
      throw new Error('quota exceeded');
    });
    await expect(remember.consume()).rejects.toThrow(coded('ERR_RESUME_STORAGE'));
    expect(() => remember.do('A')).toThrow('quota exceeded');
    full.mockRestore();
    await remember.consume();
    expect([calls.length, storage.getItem(KEY)]).toEqual([1, '[]']);
  });

  test('steps that another tab stored are kept and run', async () => {
    const storage = mapStorage();
    const remember = new Remember({ inSequence, storage });
    const calls = logging(remember, 'A');
    storage.setItem(KEY, '[["A","theirs"]]');
    await remember.do('A', 'ours');
    await remember.consume();
    expect(calls.flat().sort()).toEqual(['ours', 'theirs']);
  });

  test('clear() from inside a step drops the rest', async () => {
    const storage = mapStorage('[["A"],["A"]]');
    const remember = new Remember({ inSequence, storage });
    const action = vi.fn(() => remember.clear());
    await remember.registerAction('A', action).consume();
    expect([action.mock.calls.length, storage.getItem(KEY)]).toEqual([1, '[]']);
  });

  test('set() keeps the queue, and moves it from memory to a storage', async () => {
    const remember = new Remember({ inSequence });
    const { open, opened } = gate();
    const action = vi.fn(async (signal: () => void) => {
      await opened;
      if (inSequence) signal();
    });
    const done = remember.registerAction('A', action).do('A', 1);
    const storage = mapStorage();
    remember.set({ storageId: KEY });
    remember.set({ storage });
    expect(storage.getItem(KEY)).toBe('[["A",1]]');
    expect(() => remember.set({ inSequence: !inSequence })).toThrow(coded('ERR_RESUME_BUSY'));
    open();
    await done;
    expect([action.mock.calls.length, storage.getItem(KEY)]).toEqual([1, '[]']);
  });

  test('a tracker counts the steps, and pauses while one waits for another try', async () => {
    const tracker = new Tracker('Install');
    const remember = new Remember({ inSequence, tracker });
    logging(remember, 'fetch');
    remember.registerAction('link', () => Promise.reject(new Error('busy')));
    await remember.do('fetch');
    await expect(remember.doAll([['fetch'], ['link']])).rejects.toThrow('busy');
    expect(tracker.snapshot()).toMatchObject({ value: 2, total: 3, detail: 'link', state: 'paused' });
    logging(remember, 'link');
    await remember.consume();
    expect(tracker.snapshot()).toMatchObject({ value: 3, total: 3, state: 'running' });
    expect(tracker.snapshot().detail).toBeUndefined();
  });

  test('many synchronous steps fit the stack', async () => {
    const remember = new Remember({ inSequence });
    const calls = logging(remember, 'A');
    await remember.doAll(Array.from({ length: 30_000 }, (_, index) => ['A', index] as ['A', number]));
    expect([calls.length, calls.at(-1)]).toEqual([30_000, [29_999]]);
  });
});

describe('the default mode', () => {
  test('keeps a step that calls remember() until it no longer does', async () => {
    const remember = new Remember();
    let online = false;
    const sent: string[] = [];
    remember.registerAction('SAVE', async (again, name: string) => {
      await null;
      if (online) sent.push(name);
      else again();
    });
    expect([await remember.do('SAVE', 'a'), await remember.consume(), remember.size]).toEqual([false, false, 1]);
    online = true;
    expect([await remember.consume(), await remember.consume(), sent]).toEqual([true, true, ['a']]);
  });

  test('takes a step back when remember() comes from a later callback', async () => {
    const storage = mapStorage();
    const remember = new Remember({ storage });
    const signals: (() => void)[] = [];
    await remember.registerAction('A', (again) => signals.push(again)).do('A', 1);
    signals[0]?.();
    signals[0]?.();
    expect(storage.getItem(KEY)).toBe('[["A",1]]');
    await remember.consume();
    expect([signals.length, remember.size]).toEqual([2, 0]);
  });
});

describe('a sequence', () => {
  function manual(options = {}) {
    const remember = new Remember({ inSequence: true, ...options });
    const started: string[] = [];
    const nexts: (() => void)[] = [];
    remember.registerAction('A', (next, name: string) => {
      started.push(name);
      nexts.push(next);
    });
    return { remember, started, next: (attempt: number) => nexts[attempt]?.() };
  }

  test('waits for next() from a callback, and counts it once', async () => {
    const onConsumingComplete = vi.fn();
    const { remember, started, next } = manual({ onConsumingComplete });
    const done = Promise.all([...'abc'].map((name) => remember.do('A', name)));
    next(0);
    next(0);
    expect(started).toEqual(['a', 'b']);
    next(1);
    next(2);
    expect(await done).toEqual([true, true, true]);
    await remember.consume();
    expect(onConsumingComplete.mock.calls).toEqual([[3]]);
  });

  test('consume() tries a step again that returned without next(), and either try may finish it', () => {
    const { remember, started, next } = manual();
    remember.do('A', 'a');
    remember.do('A', 'b');
    remember.consume();
    next(0);
    next(1);
    expect([started, remember.size]).toEqual([['a', 'a', 'b'], 1]);
  });

  test('stops at an async step that ends without next(), and goes on if next() comes after all', async () => {
    const { remember, started } = manual();
    const action = vi.fn(async (_next: () => void) => {});
    remember.registerAction('late', action);
    const outcomes = await Promise.all([remember.do('late'), remember.do('A', 'a')]);
    expect([outcomes, started]).toEqual([[false, false], []]);
    action.mock.calls[0]?.[0]();
    expect([action.mock.calls.length, started]).toEqual([1, ['a']]);
  });

  test('do() tries an async step again that ended without next()', async () => {
    const remember = new Remember({ inSequence: true });
    const tried: number[] = [];
    remember.registerAction('send', async (next, number: number) => tried.push(number) > 1 && next());
    expect([await remember.do('send', 1), await remember.do('send', 2), tried]).toEqual([false, true, [1, 1, 2]]);
  });

  test('a step that fails after next() is reported, but finished', async () => {
    const remember = new Remember({ inSequence: true });
    remember.registerAction('A', async (next) => {
      next();
      throw new Error('cleanup');
    });
    await expect(remember.do('A')).rejects.toThrow('cleanup');
    expect(remember.size).toBe(0);
  });

  test('steps and onConsumingComplete may add steps', async () => {
    const order: number[] = [];
    const remember: Remember<{ A: [number] }> = new Remember({
      inSequence: true,
      onConsumingComplete: (count) => count === 2 && remember.do('A', 3),
    });
    remember.registerAction('A', (next, number) => {
      if (number === 1) remember.do('A', 2);
      order.push(number);
      next();
    });
    await remember.do('A', 1);
    expect(order).toEqual([1, 2, 3]);
  });

  test('clear() frees a sequence that is stuck', async () => {
    const { remember, started } = manual();
    const stuck = remember.do('A', 'a');
    remember.clear();
    await stuck;
    remember.do('A', 'b');
    expect(started).toEqual(['a', 'b']);
  });
});

test.each(['{', '{}', '[1]', '[[]]', 'null'])('the stored text %s is an error, and is kept', (text) => {
  const storage = mapStorage(text);
  expect(() => new Remember({ storage })).toThrow(coded('ERR_RESUME_CORRUPT'));
  expect(storage.getItem(KEY)).toBe(text);
});

test('set() leaves stored steps under their own id', () => {
  const storage = mapStorage('[["A"]]');
  const remember = new Remember({ storage });
  remember.set({ storageId: 'other' });
  expect([remember.size, storage.getItem(KEY)]).toEqual([0, '[["A"]]']);
});

test.each([
  { storage: 'journal.jsonl' },
  { storage: { getItem: async () => null, setItem() {} } },
  { storageId: 1 },
  { tracker: {} },
  { onConsumingComplete: true },
])('the options %j are refused', (options) => {
  expect(() => new Remember(options as never)).toThrow(coded('ERR_INVALID_OPTION'));
});

test('names and arguments are typed', async () => {
  interface Actions {
    copy: [from: string, bytes: number];
  }
  const remember = new Remember<Actions>().registerAction('copy', (_again, from, bytes) => from.repeat(bytes));
  // @ts-expect-error: an unknown name
  expect(() => remember.do('move')).toThrow('Unknown action');
  // @ts-expect-error: the arguments are swapped
  await expect(remember.doAll([['copy', 1, 'a']])).rejects.toThrow(TypeError);
});

test('a browser bundle works without Node', async () => {
  const entryPoints = [fixture('../../../src/entries/resume.ts')];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'resume' });
  const localStorage = mapStorage();
  const script = "new resume.Remember({ storage: localStorage }).registerAction('A', (again) => again()).do('A', 1)";
  await runInNewContext(`${outputFiles[0]?.text};${script}`, { localStorage });
  expect(localStorage.getItem(KEY)).toBe('[["A",1]]');
});
