import { readFileSync } from 'node:fs';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { Tracker } from 'gaugeline';
import { receive } from 'gaugeline/relay';
import { describe, expect, test } from 'vitest';
import { listening, outline, turn } from '../relay/support.ts';

const VERSION_1 = readFileSync(new URL('../relay/fixtures/events-v1.jsonl', import.meta.url), 'utf8');

describe('a recording of version 1', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const windows = `\ufeff\r\n${VERSION_1.replaceAll('\n', '\r\n\r\n')}`;
  test.each([
    ['as it was written', Buffer.from(VERSION_1)],
    ['without its last newline', Buffer.from(VERSION_1.trimEnd())],
    ['with a byte-order mark, CRLF and blank lines', Buffer.from(windows)],
    ['in UTF-16', utf16(windows)],
    ['in UTF-16 without a mark', utf16(VERSION_1)],
    ['in big-endian UTF-16', utf16(windows).swap16()],
  ])('is read %s, a byte at a time', async (_form, bytes) => {
    const { stream, receiver, roots, logger, warnings } = listening({ onLine: (line) => expect(line).toBe('') });
    await turn();
    for (const byte of bytes) stream.write(Buffer.of(byte));
    stream.end();
    await receiver.closed;
    expect(warnings).toEqual([]);
    expect(roots()).toMatchObject([
      {
        name: 'Install café',
        state: 'succeeded',
        message: '412 packages',
        elapsedMs: 4200,
        children: [
          { name: 'Fetch', state: 'succeeded', value: 4.4e6, total: 4.4e6, unit: 'bytes', weight: 3, elapsedMs: 1200 },
          { name: 'Build', state: 'failed', message: 'exit 2', output: ['cc: no input files'], elapsedMs: 3000 },
        ],
      },
    ]);
    expect(logger.history).toEqual([
      { level: 'warn', prefix: 'peer', message: 'react-dom wants react@19', time: 1700000000500 },
    ]);
  });
});

describe('events written by hand', () => {
  test('need only an id, keep what they leave out, and may hold anything else', async () => {
    const { write, roots, warnings, logger } = listening();
    await write({ id: 'fetch' }, { id: 'fetch', total: '10', detail: 'a', colour: 'red' }, { id: 'fetch', value: 4 });
    expect(roots()).toMatchObject([{ name: 'fetch', state: 'running', fraction: 0.4, detail: 'a' }]);
    await write(
      { id: 'fetch', total: null, detail: null, value: '' },
      '{"message": "hi", "type": "log", "gaugeline": 1}',
    );
    expect(roots()).toEqual([{ name: 'fetch', state: 'running', value: 4, weight: 1, elapsedMs: 0, children: [] }]);
    expect(logger.history).toMatchObject([{ level: 'info', message: 'hi' }]);
    expect(warnings).toEqual([]);
  });

  test('are timed by their times, without the pauses', async () => {
    const { write, roots } = listening();
    await write(
      { id: 1, time: 5000 },
      { id: '1', time: 6000, state: 'paused' },
      { id: 1, time: 9000, state: 'running' },
      { id: 1, time: 9500, state: 'succeeded' },
    );
    expect(roots()).toMatchObject([{ state: 'succeeded', elapsedMs: 1500 }]);
  });

  test('do not bring an ended tracker back', async () => {
    const { write, roots } = listening();
    await write({ id: 'a', state: 'skipped' }, { id: 'a', state: 'running' }, { id: 'b', parent: 'a' });
    expect(roots().flatMap(outline)).toEqual(['a skipped']);
  });
});

test.each<[string | object, string, RegExp]>([
  ['{"gaugeline":1,"id":"x', 'ERR_EVENT_INVALID', /not valid JSON/],
  ['{"gaug', 'ERR_EVENT_INVALID', /cut off/],
  ["{'id': 1, 'gaugeline': 1}", 'ERR_EVENT_INVALID', /not valid JSON/],
  ['{gaugeline:1,id:x}', 'ERR_EVENT_INVALID', /not valid JSON/],
  [{ gaugeline: 2, id: 'x' }, 'ERR_EVENT_UNKNOWN', /version 2/],
  [{ type: 'dance' }, 'ERR_EVENT_UNKNOWN', /type "dance"/],
  [{ name: 'x' }, 'ERR_EVENT_INVALID', /"id" is missing/],
  [{ id: {} }, 'ERR_EVENT_INVALID', /"id" must be .* an object/],
  [{ type: 'log' }, 'ERR_EVENT_INVALID', /"message" is missing/],
  [{ id: 'a', state: 'done', value: 'many' }, 'ERR_EVENT_INVALID', /"state" must be one of .*succeeded.* "done"/],
  [{ type: 'log', message: '', time: 1.7e18 }, 'ERR_EVENT_INVALID', /"time" must be milliseconds/],
  [{ id: 'a', output: [1] }, 'ERR_EVENT_INVALID', /"output" must be a list of strings/],
  [{ id: 'x', name: 'x'.repeat(3e6) }, 'ERR_EVENT_TOO_LARGE', /1048576 characters/],
])('bad message %# gives one warning, and the rest goes on', async (bad, code, cause) => {
  const { write, roots, warnings } = listening();
  await write({ id: 'a' }, bad, { id: 'a', state: 'succeeded' });
  expect(warnings).toMatchObject([{ code, line: 2, message: expect.stringMatching(cause) }]);
  expect(roots().flatMap(outline)).toEqual(['a succeeded']);
});

test('a tracker whose parent is unknown, or whose text is in a code page, is shown with a warning', async () => {
  const { write, stream, roots, warnings } = listening();
  stream.write(Buffer.from('{"gaugeline":1,"id":"café"}\n', 'latin1'));
  await write({ id: 'b', parent: 'nobody' });
  expect(warnings.map((warning) => warning.message)).toEqual([
    'line 1: the text is neither UTF-8 nor UTF-16',
    'line 2: the parent "nobody" has had no event, so "b" becomes a root',
  ]);
  expect(roots()).toHaveLength(2);
});

test('a message on a port has the same limit on size', async () => {
  const { port1, port2 } = new MessageChannel();
  const codes: string[] = [];
  const { done } = receive(port1, new Tracker(), { onWarning: ({ code }) => codes.push(code) });
  port2.postMessage({ gaugeline: 1, id: 1, output: Array(300).fill('x'.repeat(4000)) });
  port2.close();
  await done;
  expect(codes).toEqual(['ERR_EVENT_TOO_LARGE']);
});

test('trackers below 100 levels are left out with one warning', async () => {
  const { write, roots, warnings } = listening();
  const chain = Array.from({ length: 2000 }, (_, id) => ({ id, parent: id === 0 ? undefined : id - 1 }));
  await write(...chain, ...chain);
  expect(warnings).toMatchObject([{ code: 'ERR_TREE_TOO_DEEP', line: 101 }]);
  expect(roots().flatMap(outline)).toHaveLength(100);
});

test('trackers past 250,000 are left out with one warning, until a tree ends', async () => {
  const { write, stream, parent, warnings } = listening();
  await write({ id: 'top' });
  for (let id = 1; id < 250_010; id++) stream.write(`{"gaugeline":1,"id":${id},"parent":"top","state":"pending"}\n`);
  await write({ id: 'top', state: 'succeeded' }, { id: 'next', state: 'succeeded' });
  expect(warnings).toMatchObject([{ code: 'ERR_TOO_MANY_TRACKERS', line: 250_001 }]);
  expect(parent.value).toBe(2);
});

test('by default the first hundred warnings are logged', async () => {
  const { write, logger } = listening({ onWarning: undefined });
  await write(...Array(500).fill({ type: 'dance' }));
  expect(logger.history).toHaveLength(101);
  expect(logger.history[0]).toMatchObject({
    level: 'warn',
    prefix: 'relay',
    message: expect.stringMatching(/^line 1: /),
  });
});

describe('lines that are not ours', () => {
  const LINES = ['plain', '', '{"type":"log","dependencies":{"gaugeline":"1"}}', '{ a: 1 }', '{'];

  test('are logged, also one that an event interrupted', async () => {
    const { write, logger, warnings, roots } = listening();
    await write(...LINES, 'half{"gaugeline":1,"id":"a"}');
    expect(logger.history.map((record) => record.message)).toEqual([...LINES, 'half']);
    expect([warnings.length, roots().length]).toEqual([0, 1]);
  });

  test('are left to an app that reads the stream too', async () => {
    const { write, stream, logger } = listening();
    let read = '';
    stream.on('data', (chunk) => {
      read += chunk;
    });
    await write(...LINES);
    expect([read, logger.history]).toEqual([`${LINES.join('\n')}\n`, []]);
  });
});

test('a stream that breaks fails what is unfinished, or else warns', async () => {
  const [busy, idle] = [listening(), listening()];
  await busy.write({ id: 'a' });
  for (const { stream } of [busy, idle]) stream.destroy(new Error('connection reset'));
  await Promise.all([busy.receiver.closed, idle.receiver.closed]);
  expect([busy.roots().flatMap(outline), busy.warnings]).toEqual([['a failed connection reset'], []]);
  expect(idle.warnings).toMatchObject([{ code: 'ERR_CHANNEL_FAILED', message: 'connection reset' }]);
});

test('no input throws, or leaves a tracker unfinished', async () => {
  const either = (...usual: unknown[]) =>
    fc.oneof(fc.constantFrom(...usual), fc.constantFrom(...usual), fc.jsonValue());
  const number = either(0, 1, -1, 1e308, '5');
  const event = fc.record(
    {
      type: either('tracker', 'remove', 'log'),
      id: either(1, 2, 3),
      parent: either(1, 2, 3),
      state: either('pending', 'running', 'paused', 'failed', 'skipped'),
      ...{ value: number, total: number, weight: number, elapsedMs: number, time: number },
      ...{ name: either('a'), message: either('a'), level: either('constructor'), output: either(['a'], []) },
    },
    { requiredKeys: ['id'] },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(event), fc.uint8Array(), async (events, bytes) => {
      const { write, stream, receiver, roots } = listening();
      await write(...events);
      stream.end(bytes);
      await receiver.closed;
      for (const root of roots()) expect(root.state).toMatch(/failed|skipped/);
    }),
  );
});
