import { createClock } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { EventReader } from '../../src/bullmq/event-reader.ts';

/** A stream of pages of three, whose entries are the ids in `stored`. */
function testReader(hasLateEntries: boolean) {
  const clock = createClock();
  const server = { stored: [] as number[], answersLeft: Infinity };
  const after = async (from: string) => {
    if (server.answersLeft-- <= 0) throw new Error('away');
    const ids = server.stored.filter((id) => id > Number(from)).sort((a, b) => a - b);
    return ids.slice(0, 3).map((id) => [String(id), ['event', 'completed', 'jobId', String(id)]]);
  };
  const reader = new EventReader({ after, pageSize: 3, hasLateEntries }, clock);
  const read = async (isThorough = false) => {
    const { events, hasGap } = await reader.read(isThorough);
    return [...(hasGap ? ['gap'] : []), ...events.map(({ jobId }) => Number(jobId))];
  };
  return { clock, server, read };
}

test('each event is read once, across pages and a failed request', async () => {
  const { server, read } = testReader(false);
  server.stored.push(1);
  expect(await read()).toEqual([1]);
  server.stored.push(2, 3, 4, 5, 6, 7);
  server.answersLeft = 2;
  await expect(read()).rejects.toThrow('away');
  server.answersLeft = Infinity;
  expect(await read()).toEqual([2, 3, 4, 5, 6, 7]);
  expect(await read()).toEqual([]);
});

test('trimming is a gap only once it passes the last event that was read', async () => {
  const { server, read } = testReader(false);
  server.stored = [1, 2, 3];
  await read();
  server.stored = [3, 4];
  expect(await read()).toEqual([4]);
  server.stored = [8, 9];
  expect(await read()).toEqual(['gap', 8, 9]);
  server.stored = [];
  expect(await read()).toEqual(['gap']);
  expect(await read()).toEqual([]);
});

test('an event that is committed after a later one is found, once', async () => {
  const { clock, server, read } = testReader(true);
  server.stored.push(1);
  await read();
  server.stored.push(3, 4, 5, 6, 8, 10);
  expect(await read()).toEqual([3, 4, 5, 6, 8, 10]);
  server.stored.push(2);
  expect(await read()).toEqual([]);
  clock.advance(2000);
  expect(await read()).toEqual([2]);
  server.stored.push(7, 9, 11);
  expect(await read(true)).toEqual([11, 7, 9]);
  for (let round = 0; round < 3; round++) {
    clock.advance(2000);
    expect(await read()).toEqual([]);
  }
});
