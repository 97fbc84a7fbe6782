import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { createDisplay } from 'gaugeline';
import ours, { Tracker, TrackerGroup, TrackerStream } from 'gaugeline/are-we-there-yet';
import { createClock, createTerminal } from 'gaugeline/testing';
import { describe, expect, test, vi } from 'vitest';
import { TrackerNode } from '../../src/tracker/node.ts';
import { original } from './support.ts';

const theirs = original('are-we-there-yet');
const discard = (objectMode = false) => new Writable({ objectMode, write: (_chunk, _encoding, done) => done() });

describe('against are-we-there-yet', () => {
  const name = fc.constantFrom('a', 'b', 'c', '', undefined);
  const growth = fc.record({
    parent: fc.nat(),
    maker: fc.constantFrom('newItem', 'newStream', 'newGroup'),
    name,
    todo: fc.integer({ min: 1, max: 50 }),
    weight: fc.constantFrom(undefined, 0, 1, 2, 0.5, 7),
  });
  const step = fc.record({
    unit: fc.nat(),
    method: fc.constantFrom('completeWork', 'completeWork', 'completeWork', 'addWork', 'finish'),
    amount: fc.nat(30),
  });

  // The tree is built first, and finished units get no more work: there the original miscounts.
  function play(kit, growths, steps) {
    const units = [new kit.TrackerGroup('top')];
    const events: unknown[] = [];
    const round = (ratio: number) => Math.round(ratio * 1e9 + 0.123) / 1e9;
    const listen = (unit, index) =>
      unit.on('change', (changed, ratio, about) => events.push([index, changed, round(ratio), units.indexOf(about)]));
    listen(units[0], 0);
    for (const { parent, maker, name, todo, weight } of growths) {
      const groups = units.filter((unit) => unit.trackers);
      const group = groups[parent % groups.length];
      const made = maker === 'newGroup' ? group.newGroup(name, weight) : group[maker](name, todo, weight);
      listen(made, units.push(made) - 1);
    }
    for (const { unit: index, method, amount } of steps) {
      const unit = units[index % units.length];
      if (!unit[method] || (method === 'addWork' && unit.completed() === 1)) continue;
      unit[method](amount);
      events.push(units.map((each) => round(each.completed())));
    }
    return [events, units.map((unit) => [unit.name, unit.finished, unit.nameInTree?.()])];
  }

  test('random trees give the same events and ratios', () => {
    fc.assert(
      fc.property(
        fc.array(growth, { maxLength: 12 }),
        fc.array(step, { maxLength: 30, size: 'max' }),
        (growths, steps) => {
          expect(play(ours, growths, steps)).toEqual(play(theirs, growths, steps));
        },
      ),
      { numRuns: 500 },
    );
  });

  test('debug() and the fields are the same', () => {
    const [mine, other] = [ours, theirs].map((kit) => {
      const top = new kit.TrackerGroup();
      const sub = top.newGroup('s', 3);
      const item = sub.newItem('a', 4);
      item.completeWork(2);
      const fields = [top.totalWeight, top.weight[sub.id], top.completion[sub.id], item.workDone, item.workTodo];
      return [top.debug(), fields, sub.parentGroup === top, top.trackers.length];
    });
    expect(mine).toEqual(other);
  });

  test.each([
    [false, ['ab', 'cde']],
    [true, [[1, 2, 3], { a: 1 }]],
  ])('a stream counts the same (objectMode: %s)', async (objectMode, chunks) => {
    const seen: unknown[][] = [];
    for (const kit of [ours, theirs]) {
      const events: unknown[] = [];
      const stream = new kit.TrackerStream('s', 10, { objectMode });
      stream.on('change', (name, ratio, about) => events.push([name, ratio, about === stream]));
      await pipeline(Readable.from(chunks), stream, discard(objectMode));
      seen.push(events);
    }
    expect(seen[0]).toEqual(seen[1]);
    expect(seen[0]).toHaveLength(3);
  });
});

describe('where are-we-there-yet miscounts', () => {
  test('an item added to a nested group counts above', () => {
    const top = new TrackerGroup();
    const sub = top.newGroup('sub');
    sub.newItem('a', 1).finish();
    sub.newItem('b', 1);
    expect([sub.completed(), top.completed()]).toEqual([0.5, 0.5]);
  });

  test.each([9, 10])('%i finished items are exactly 1', (count) => {
    const top = new TrackerGroup();
    for (let index = 0; index < count; index++) top.newItem('a', 3).completeWork(3);
    expect(top.completed()).toBe(1);
  });

  test('work can be added after finish()', () => {
    const top = new TrackerGroup('top');
    const item = top.newGroup('sub').newItem('a', 100);
    top.finish();
    const ratios: number[] = [];
    top.on('change', (_name, ratio) => ratios.push(ratio));
    item.addWork(100);
    expect([top.finished, top.toTracker().state, item.toTracker().state]).toEqual([false, 'running', 'running']);
    top.finish();
    top.newItem('b', 1).completeWork(1);
    expect(ratios).toEqual([0.5, 1, 0, 1]);
  });

  test('work done before there is a total is kept, and an empty finish is not', () => {
    const [early, empty] = [new Tracker(), new Tracker()];
    early.completeWork(5);
    empty.finish();
    expect([early.completed(), empty.completed()]).toEqual([0, 1]);
    early.addWork(10);
    empty.addWork(10);
    expect([early.completed(), empty.completed()]).toEqual([0.5, 0]);
  });

  test('odd amounts do no harm', () => {
    const top = new TrackerGroup();
    const item = top.newItem('a', 100);
    for (const amount of [-50, undefined, Number.NaN, '5', '5']) item.completeWork(amount as never);
    expect([item.completed(), top.completed()]).toEqual([0.1, 0.1]);
  });

  test('an update reads none of its siblings', () => {
    const top = new TrackerGroup();
    const items = Array.from({ length: 10_000 }, () => top.newItem('a', 2));
    top.completed();
    const reads = vi.spyOn(TrackerNode.prototype, 'fraction', 'get');
    for (const item of items.slice(0, 100)) item.completeWork(1);
    const count = reads.mock.calls.length;
    reads.mockRestore();
    expect(count).toBeLessThan(1000);
    expect(top.completed()).toBe(0.005);
  });
});

test('a group holds foreign units, subclasses and units that another group has', () => {
  class Half extends Tracker {
    override completed() {
      return 0.5;
    }
  }
  const [top, other] = [new TrackerGroup(), new TrackerGroup()];
  const foreign = top.addUnit(new theirs.Tracker('old', 4));
  const shared = top.addUnit(other.newItem('shared', 4));
  top.addUnit(new Half(), 2);
  foreign.completeWork(1);
  shared.completeWork(3);
  expect([top.completed(), other.completed()]).toEqual([0.5, 0.75]);
});

test('a group cannot hold what holds it', () => {
  const top = new TrackerGroup('top');
  const inner = top.newGroup('a').newGroup('b');
  expect(() => inner.addUnit(top)).toThrow(expect.objectContaining({ code: 'ERR_TRACKER_CYCLE' }));
  expect(inner.trackers).toEqual([]);
});

test('a stream that breaks stops, and keeps its ratio', async () => {
  const stream = new TrackerStream('s', 4);
  stream.write('ab');
  await new Promise((resolve) => stream.destroy(new Error('reset')).on('error', resolve));
  expect([stream.completed(), stream.toTracker().state]).toEqual([0.5, 'cancelled']);
});

test('a display shows the tree', () => {
  const terminal = createTerminal();
  const clock = createClock();
  const top = new TrackerGroup('Install');
  createDisplay({ stream: terminal.stream, clock }).attach(top);
  top.newItem('resolve', 2).finish();
  top.newItem('fetch', 4).completeWork(2);
  clock.advance(80);
  expect(terminal.text()).toMatch(/Install .* 75%.*\n.*✔ resolve.*\n.*fetch .* 50%/);
  top.finish();
  expect(terminal.text()).toMatch(/^✔ Install/);
});

test('the counts are in spreads and JSON', () => {
  const tracker = new Tracker('a', 10);
  tracker.completeWork(4);
  for (const copy of [{ ...tracker }, JSON.parse(JSON.stringify(tracker))]) {
    expect(copy).toMatchObject({ name: 'a', workDone: 4, workTodo: 10 });
  }
});
