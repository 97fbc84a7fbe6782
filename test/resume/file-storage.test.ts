import fs, { chmodSync, copyFileSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { Tracker } from 'gaugeline';
import { fileStorage, Remember } from 'gaugeline/resume';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fixture, journalPath, KEY, openStorage, storedCalls } from './support.ts';

const JOURNAL = readFileSync(fixture('journal-v1.jsonl'), 'utf8');
const LEFT = [
  ['copy', 'café 日本.txt', { mode: 420, sum: 1 }],
  ['link', null],
];

afterEach(() => vi.restoreAllMocks());

function journalWith(contents: string | Buffer) {
  const path = journalPath();
  writeFileSync(path, contents);
  return path;
}

function expectRefused(path: string, contents: string | Buffer, code = 'ERR_RESUME_CORRUPT') {
  writeFileSync(path, contents);
  expect(() => fileStorage(path)).toThrow(expect.objectContaining({ code }));
  expect(readFileSync(path).equals(Buffer.from(contents))).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['journal.jsonl']);
}

describe('format version 1', () => {
  test('is what gets written', async () => {
    const path = journalPath();
    const storage = openStorage(path);
    const remember = new Remember({ storage, inSequence: true });
    storage.setItem('note', 'hello');
    remember.registerAction('mkdir', (next) => next());
    remember.registerAction('copy', async () => {}).registerAction('link', () => {});
    await remember.doAll([['mkdir', 'app'], ...(LEFT as [string][])]);
    expect(readFileSync(path, 'utf8')).toBe(JOURNAL);
  });

  test('opens, with the progress of the earlier run', async () => {
    const storage = openStorage(journalWith(JOURNAL));
    const tracker = new Tracker('Install');
    const remember = new Remember({ storage, inSequence: true, tracker });
    const seen: unknown[] = [];
    for (const name of ['copy', 'link']) {
      remember.registerAction(name, (next, ...args) => {
        seen.push([name, ...args], `${tracker.value}/${tracker.total}`);
        next();
      });
    }
    await remember.consume();
    expect(seen).toEqual([LEFT[0], '1/3', LEFT[1], '2/3']);
    expect([storage.getItem('note'), storage.getItem('absent')]).toEqual(['hello', null]);
  });

  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${JOURNAL}`,
      CRLF: JOURNAL.replaceAll('\n', '\r\n'),
      'blank lines and spaces': `\n${JOURNAL.replaceAll('\n', ' \n\n')}`,
      'no last newline': JOURNAL.trimEnd(),
      'UTF-16': Buffer.from(`\ufeff${JOURNAL}`, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${JOURNAL}`, 'utf16le').swap16(),
      'zeros from a power cut': `${JOURNAL}{"op":"do\0\0\0`,
    }),
  )('opens and takes more steps with %s', (_name, contents) => {
    const path = journalWith(contents);
    const storage = openStorage(path);
    new Remember({ storage }).registerAction('more', (again) => again()).do('more');
    storage.close();
    expect(storedCalls(path)).toEqual([...LEFT, ['more']]);
  });

  test.each(['', '\n', '\r\n\r\n'])('a record torn at any byte, then %j, is as if never written', (added) => {
    const path = journalPath();
    const start = JOURNAL.indexOf('{"op":"add"');
    const end = JOURNAL.indexOf('\n', start);
    for (let length = start; length <= end; length++) {
      writeFileSync(path, JOURNAL.slice(0, length) + added);
      expect(storedCalls(path)).toHaveLength(length < end ? 0 : 3);
    }
  });

  test('a changed byte anywhere is refused', () => {
    const path = journalPath();
    for (let at = 0; at < JOURNAL.length; at++) {
      expectRefused(path, `${JOURNAL.slice(0, at)}~${JOURNAL.slice(at + 1)}`);
    }
  });

  test('a last line that has lost a quote or a bracket is not taken for a torn one', () => {
    const path = journalPath();
    const whole = JOURNAL.slice(0, JOURNAL.indexOf('\n', JOURNAL.indexOf('{"op":"add"')));
    const start = whole.lastIndexOf('\n');
    for (const { index } of whole.slice(0, -1).matchAll(/["[\]{}]/g)) {
      if (index > start) expectRefused(path, `${whole.slice(0, index)}${whole.slice(index + 1)}\n`);
    }
  });

  test('a missing or doubled line, and other files, are refused', () => {
    const path = journalPath();
    const lines = JOURNAL.split(/(?<=\n)/);
    expectRefused(path, lines.toSpliced(1, 1).join(''));
    expect(() => fileStorage(path)).toThrow(`${path} is corrupt: line 2 was changed, or a line before it is missing`);
    expectRefused(path, JOURNAL + lines.at(-1));
    for (const text of [`${JOURNAL}garbage`, '{"name":"app"}', '{"format":"gau', '[["A"', '[1]', '\0\0\0']) {
      expectRefused(path, text);
    }
    expectRefused(path, Buffer.from('[["café"]]', 'latin1'));
    expectRefused(path, JOURNAL.replace('"version":1', '"version":2'), 'ERR_RESUME_VERSION');
  });
});

test("a file in remember-js's format opens, and becomes a journal at the first change", async () => {
  const path = journalPath();
  copyFileSync(fixture('remember-js.json'), path);
  const storage = openStorage(path);
  const remember = new Remember({ storage, storageId: 'mine' });
  await remember.registerAction('A', (again, first) => first || again()).consume();
  storage.close();
  expect(storedCalls(path, 'mine')).toEqual([['A']]);
});

test('after any history, the next run finds what this one held', async () => {
  const path = journalPath();
  const change = fc.tuple(
    fc.constantFrom('keep', 'keep', 'pass', 'consume', 'clear', 'set', 'reopen', 'big'),
    fc.constantFrom('a', 'b'),
    fc.jsonValue({ maxDepth: 2, stringUnit: 'binary' }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { maxLength: 25, size: 'max' }), async (changes) => {
      fs.rmSync(path, { force: true });
      let storage = fileStorage(path);
      const expected = { a: [] as unknown[][], b: [] as unknown[][] };
      for (const [index, [kind, key, value]] of changes.entries()) {
        const remember = new Remember({ storage, storageId: key });
        remember.registerAction('pass', () => {});
        remember.registerAction('keep', (again, born: number) => (born === index || born % 2 === 1) && again());
        if (kind === 'keep') {
          await remember.do('keep', index, value);
          expected[key].push(['keep', index, value]);
        } else if (kind === 'pass' || kind === 'big') {
          await remember.do('pass', kind === 'big' ? 'x'.repeat(300_000) : value);
        } else if (kind === 'consume') {
          await remember.consume();
          expected[key] = expected[key].filter(([, born]) => Number(born) % 2 === 1);
        } else if (kind === 'clear') {
          remember.clear();
          expected[key] = [];
        } else if (kind === 'set') {
          expected[key] = [['keep', index, value]];
          storage.setItem(key, JSON.stringify(expected[key]));
        } else {
          storage.close();
          storage = fileStorage(path);
        }
      }
      storage.close();
      expect({ a: storedCalls(path, 'a'), b: storedCalls(path, 'b') }).toEqual(JSON.parse(JSON.stringify(expected)));
    }),
    { numRuns: 60 },
  );
});

test('ten times the steps write about ten times the bytes, and the file stays small', async () => {
  const write = vi.spyOn(fs, 'writeFileSync');
  async function bytesWritten(count: number) {
    write.mockClear();
    const path = journalPath();
    const remember = new Remember({ storage: openStorage(path), inSequence: true });
    remember.registerAction('A', (next) => Promise.resolve().then(next));
    await Promise.all(Array.from({ length: count }, (_, index) => remember.do('A', index)));
    expect(statSync(path).size).toBeLessThan(1_000_000);
    return write.mock.calls.reduce((sum, [, text]) => sum + String(text).length, 0);
  }
  expect((await bytesWritten(10_000)) / (await bytesWritten(1000))).toBeLessThan(13);
});

test.each(['an append', 'a rewrite'])('a full disk during %s keeps the journal usable', (moment) => {
  const path = journalWith(JOURNAL);
  const storage = openStorage(path);
  const remember = new Remember({ storage }).registerAction('more', (again) => again());
  if (moment === 'an append') storage.setItem('note', 'again');
  const before = readFileSync(path, 'utf8');
  const write = fs.writeFileSync;
  vi.spyOn(fs, 'writeFileSync').mockImplementationOnce((file, text, options) => {
    write(file, String(text).slice(0, -1), options);
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  expect(() => remember.do('more', 1)).toThrow(`Cannot write the journal ${path}: the disk is full`);
  expect(readFileSync(path, 'utf8')).toBe(before);
  remember.do('more', 2);
  storage.close();
  expect(storedCalls(path)).toEqual([...LEFT, ['more', 2]]);
  expect(readdirSync(dirname(path))).toEqual(['journal.jsonl']);
});

test('fsync forces each change to the disk', () => {
  const flush = vi.spyOn(fs, 'fdatasyncSync');
  using storage = fileStorage(journalPath(), { fsync: true });
  storage.setItem('a', '1');
  storage.setItem('b', '2');
  expect(flush).toHaveBeenCalledTimes(2);
});

test('storages on one file share it until the last is closed', () => {
  const path = join(dirname(journalPath()), 'new', 'folder', 'journal');
  const [first, second] = [openStorage(path), openStorage(path)];
  first.setItem(KEY, '[["A"]]');
  first.close();
  expect(new Remember({ storage: second }).size).toBe(1);
  second.close();
  expect(() => second.setItem('a', '')).toThrow(expect.objectContaining({ code: 'ERR_RESUME_CLOSED' }));
  expect(readdirSync(dirname(path))).toEqual(['journal']);
});

test.skipIf(process.platform === 'win32')('a new journal is private; links and a chosen mode are kept', () => {
  const path = journalPath();
  symlinkSync(path, `${path}.link`);
  const modes = [0o640, 0o640].map((next) => {
    using storage = fileStorage(`${path}.link`);
    storage.setItem('a', '1');
    const { mode } = statSync(path);
    chmodSync(path, next);
    return mode & 0o777;
  });
  expect(modes).toEqual([0o600, 0o640]);
  expect(fs.lstatSync(`${path}.link`).isSymbolicLink()).toBe(true);
});

test('an empty file is an empty journal; a folder or no path is an error', () => {
  const path = journalWith('');
  expect(storedCalls(path)).toEqual([]);
  fs.mkdirSync(`${path}.d`);
  expect(() => fileStorage(`${path}.d`)).toThrow('it is not a regular file');
  expect(() => fileStorage('')).toThrow('"path" must be');
});
