import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JobCounts } from '../../src/bullmq/job-counts.ts';

type Action = 'add' | 'complete' | 'fail' | 'retry' | 'remove';

/** A model of a queue, with the true counts, and a watcher of it. */
function testQueue(keepsJobs: boolean, unfinished = 50) {
  const truth = { completed: 0, failed: 0, unfinished };
  let events = [];
  const stored = () => ({ ...truth, active: 0, ...(!keepsJobs && { completed: 0, failed: 0 }) });
  const act = (action: Action) => {
    if (action === 'add') {
      truth.unfinished++;
      events.push({ event: 'added' });
    } else if (action === 'retry') {
      if (!keepsJobs || truth.failed === 0) return;
      truth.failed--;
      truth.unfinished++;
      events.push({ event: 'waiting', prev: 'failed' });
    } else if (truth.unfinished > 0) {
      const event = { complete: 'completed', fail: 'failed', remove: 'removed' }[action];
      truth.unfinished--;
      if (event !== 'removed') truth[event]++;
      events.push({ event });
    }
  };
  const counts = new JobCounts(stored());
  /** `between` happens after the counts are read and before the events are. */
  const round = ({ before = [] as Action[], between = [] as Action[], lost = 0 } = {}) => {
    before.forEach(act);
    const now = stored();
    between.forEach(act);
    counts.update(now, { events: events.slice(lost), hasGap: lost > 0 });
    events = [];
  };
  return { truth, counts, round };
}

const roundsOf = (kinds: Action[], mostLost = 0) => {
  const actions = fc.array(fc.constantFrom(...kinds), { maxLength: 8 });
  return fc.array(fc.record({ before: actions, between: actions, lost: fc.nat(mostLost) }));
};

function expectExact(keepsJobs: boolean, rounds) {
  const { truth, counts, round } = testQueue(keepsJobs);
  for (const each of [...rounds, {}]) round(each);
  const { completed, failed, unfinished } = truth;
  expect({ ...counts, waiting: counts.waiting }).toMatchObject({
    completed,
    failed,
    waiting: unfinished,
    isApproximate: false,
  });
}

test('with every event, the counts are exact once the queue stands still', () => {
  fc.assert(fc.property(fc.boolean(), roundsOf(['add', 'complete', 'fail', 'retry', 'remove']), expectExact));
});

test('lost events do no harm if the queue keeps its jobs', () => {
  fc.assert(fc.property(fc.constant(true), roundsOf(['add', 'complete', 'fail'], 6), expectExact));
});

test('the total does not waver while jobs finish', () => {
  fc.assert(
    fc.property(fc.boolean(), roundsOf(['complete', 'fail', 'retry']), (keepsJobs, rounds) => {
      const { counts, round } = testQueue(keepsJobs);
      for (const each of rounds) {
        round(each);
        expect(counts.total).toBe(50);
      }
    }),
  );
});

test('jobs that vanish with their events, as when a server loses its data, are not taken for done', () => {
  const { truth, counts, round } = testQueue(true);
  round({ before: ['complete', 'complete'] });
  Object.assign(truth, { completed: 0, unfinished: 0 });
  round({ lost: 1 });
  round();
  expect(counts).toMatchObject({ completed: 2, total: 2, isApproximate: true });
});
