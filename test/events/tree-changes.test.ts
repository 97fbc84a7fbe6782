import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { Tracker } from 'gaugeline';
import { send } from 'gaugeline/relay';
import { describe, expect, test } from 'vitest';
import { nodeOf } from '../../src/tracker/tracker.ts';
import { listening, outline, turn } from '../relay/support.ts';

/** What is left of an event for a reader of the first release, which passes over the fields that it does not know. */
const asFirstRelease = ({ replaces, fields, counts, countedAs, ...event }) => event;
const parse = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('a recording with an own value and kept output is read whole', async () => {
  const { write, roots, warnings, parent } = listening();
  await write(...parse(readFileSync(new URL('../relay/fixtures/events-v1-output.jsonl', import.meta.url), 'utf8')));
  expect([roots(), warnings]).toMatchObject([
    [{ value: 99, children: [{ message: 'bad row', output: ['third'] }] }],
    [],
  ]);
  const [check] = nodeOf(parent).firstChildren(1)[0].firstChildren(1);
  expect(check.tail.slice(0, 9)).toEqual(['first', 'second', 'third']);
});

describe('a recording with restarts, fields and counted children', () => {
  const events = parse(readFileSync(new URL('../relay/fixtures/events-v1-restarts.jsonl', import.meta.url), 'utf8'));

  test('is read whole', async () => {
    const { write, roots, warnings, stream, receiver } = listening();
    await write(...events);
    stream.end();
    expect([await receiver.closed, warnings]).toEqual([{ ok: true }, []]);
    expect(roots().flatMap(outline)).toEqual([
      'Build succeeded',
      'Train succeeded',
      'Fetch failed 1 of 4 failed',
      'c failed 404',
    ]);
    expect(roots()[0]?.children).toMatchObject([{ fields: { loss: 0.04, best: true } }, { value: 3, total: 4 }]);
  });

  test('is true without the fields that came after the first release', async () => {
    const { write, roots, warnings } = listening();
    await write(...events.map(asFirstRelease));
    expect(roots().flatMap(outline).sort()).toEqual(
      ['Build succeeded', 'Train succeeded', 'Fetch failed 1 of 4 failed', 'c failed 404', 'others succeeded'].sort(),
    );
    expect([roots()[0]?.children[0], warnings]).toMatchObject([{ name: 'Fetch', value: 3, total: 4 }, []]);
  });
});

describe.each([
  ['this release', (event) => event],
  ['the first release', asFirstRelease],
])('a reader of %s', (_name, known) => {
  function sending(options = {}) {
    const { clock, write, roots } = listening();
    const stream = new PassThrough({ encoding: 'utf8', highWaterMark: 1e6 });
    const job = new Tracker('job', { clock, ...options });
    const stop = send(job, stream);
    const events: object[] = [];
    const frame = async () => {
      await turn();
      clock.advance(80);
      const fresh = parse(stream.read());
      events.push(...fresh);
      await write(...fresh.map(known));
      return roots();
    };
    return { job, stop, frame, events, clock };
  }

  test('sees one row for a root that is restarted, until the sending is stopped', async () => {
    const { job, stop, frame, clock } = sending({ total: 4 });
    job.fail('typo');
    expect([await frame(), clock.timers]).toMatchObject([[{ state: 'failed' }], 0]);
    job.restart();
    job.advance();
    expect(await frame()).toMatchObject([{ state: 'running', value: 1 }]);
    job.succeed();
    stop();
    job.restart();
    expect(await frame()).toMatchObject([{ state: 'succeeded' }]);
  });

  test("sees a map's true count from a few events", async () => {
    const { job, frame, events } = sending();
    const gates: (() => void)[] = [];
    const work = (item) => (item % 1000 === 999 ? new Promise<void>((resolve) => gates.push(resolve)) : undefined);
    const results = job.map(
      Array.from({ length: 3000 }, (_, index) => index),
      work,
      { concurrency: 1 },
    );
    for (const value of [999, 1999, 2999]) {
      const [root] = await frame();
      expect([root?.value, root?.total, outline(root)]).toEqual([
        expect.closeTo(value),
        3000,
        expect.arrayContaining([`${value} running`]),
      ]);
      gates.pop()?.();
    }
    await results;
    expect(await frame()).toMatchObject([{ state: 'succeeded', value: 3000 }]);
    expect(events.length).toBeLessThan(100);
  });
});

test('a sender cannot reopen what the receiver has ended', async () => {
  const { write, parent } = listening();
  await write({ id: 1, state: 'failed' });
  parent.fail();
  await write({ id: 2, replaces: 1 });
  expect(outline(parent.snapshot())).toEqual(['parent failed', '1 failed']);
});

test.each([{ fields: [1] }, { fields: { deep: {} } }, { counts: { succeeded: -1 } }, { counts: 3 }])(
  '%j is a warning, and the rest is used',
  async (wrong) => {
    const { write, roots, warnings } = listening();
    await write({ id: 'job', value: 2, ...wrong });
    expect([roots(), warnings]).toMatchObject([[{ value: 2 }], [{ code: 'ERR_EVENT_INVALID' }]]);
  },
);
