import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { pipe, testDisplay } from '../support/test-display.ts';

const range = (length) => Array.from({ length }, (_, index) => index);
async function* slowly(length) {
  yield* range(length);
}

describe.each(['live', 'plain'] as const)('in %s mode', (mode) => {
  const setUp = () => {
    const { display, frame } = testDisplay({}, { mode });
    const summaries = () =>
      frame().map((line) => `${line.match(/[\w/]+(?: \d+)?/)}${/✔|done/.test(line) ? '' : ' unfinished'}`);
    const drain = async (name, length) => {
      for await (const _ of display.track(slowly(length), name)) await turn();
    };
    return { track: display.track, map: display.map, frame, summaries, drain };
  };

  test('300 rounds of an inner loop leave one summary, whatever their names', () => {
    const { track, summaries } = setUp();
    for (const round of track(range(300), 'outer')) for (const _ of track(range(3), `dir/${round}x`));
    expect(summaries()).toEqual(['dir/0x', 'outer']);
  });

  test('each level and each inner loop leaves one', () => {
    const { track, summaries } = setUp();
    for (const _ of track(range(9), 'epochs')) {
      for (const _ of track(range(9), 'batches')) for (const _ of track(range(2), 'samples'));
      for (const _ of track(range(2), 'validate'));
    }
    expect(summaries()).toEqual(['samples', 'batches', 'validate', 'epochs']);
  });

  test('async loops too, and the loops beside them stay, long or short', async () => {
    const { track, summaries, drain } = setUp();
    const nested = async () => {
      for await (const round of track(slowly(30), 'outer')) {
        if (round % 2) await turn();
        await drain('inner', 4);
      }
    };
    const beside = async () => {
      await drain('long', 20);
      await drain('short', 0);
      await drain('shorter', 0);
    };
    await Promise.all([nested(), beside()]);
    expect(summaries()).toEqual(['inner', 'long', 'short', 'shorter', 'outer']);
  });

  test('loops side by side or in turn all stay, though they come from one line', async () => {
    const { summaries, drain } = setUp();
    await Promise.all([9, 0, 0, 0].map((length, index) => drain(`side${index}`, length)));
    for (const name of ['first', 'second', 'third']) await drain(name, 1);
    expect(summaries()).toEqual(['side1', 'side2', 'side3', 'side0', 'first', 'second', 'third']);
  });

  test('a failure stays, from the source or from the body', () => {
    const { track, summaries } = setUp();
    function* source(round) {
      yield round;
      if (round === 10 || round === 11) throw new Error('source');
    }
    for (const round of track(range(50), 'outer')) {
      try {
        for (const item of track(source(round), `round ${round}`))
          if (item === 20 || item === 30) throw new Error('body');
      } catch {}
    }
    expect(summaries()).toEqual(['round 0', ...[10, 11, 20, 30].map((round) => `round ${round} unfinished`), 'outer']);
  });

  test('an inner loop that always breaks leaves one summary and a count', () => {
    const { track, summaries, frame } = setUp();
    for (const _ of track(range(50), 'outer')) for (const _ of track(range(3), 'search')) break;
    expect(summaries()).toEqual(['search unfinished', 'search unfinished', 'outer']);
    expect(frame()[1]).toMatch(/search.* 49 more rounds left early$/);
  });

  test('rounds that throw one after another are named', () => {
    const { track, frame } = setUp();
    for (const round of track(range(50), 'outer')) {
      try {
        for (const _ of track([1], `r${round}`)) if (round >= 10 && round < 13) throw new Error('body');
      } catch {}
    }
    const lines = [/r0/, /r10.*cancelled/, /r11, r12.* 2 more rounds left early$/, /outer/];
    expect(frame()).toEqual(lines.map((line) => expect.stringMatching(line)));
  });

  test('a search that breaks now and then leaves a few lines', () => {
    const { track, frame } = setUp();
    for (const round of track(range(300), 'outer')) for (const _ of track([1], `r${round}`)) if (round % 2) break;
    const lines = [/r0/, /r1/, /r3/, /r5/, /r7, r9, r11, \.\.\..* 147 more rounds left early$/, /outer/];
    expect(frame()).toEqual(lines.map((line) => expect.stringMatching(line)));
  });

  test('a map is an inner loop too, and stays when an item has something to say', async () => {
    const { track, map, frame } = setUp();
    for (const round of track(range(50), 'outer')) {
      await map([1], `r${round}`, (_, task) => round === 20 && task.warn('odd'));
    }
    const summaries = frame().filter((line) => !line.includes(' > '));
    expect([...new Set(summaries.join().match(/r\d+|outer/g))]).toEqual(['r0', 'r20', 'outer']);
    expect(frame().join()).toContain('odd');
  });

  test('loops beside a slow map all stay', async () => {
    const { track, map, frame } = setUp();
    const slow = map([1], 'slow', () => turn());
    for (const _ of range(3)) for (const _ of track([1], 'beside'));
    await slow;
    expect(frame().filter((line) => line.includes('beside'))).toHaveLength(3);
  });
});

test('events tell of every inner loop', () => {
  const { stream, lines } = pipe();
  const { track } = testDisplay({}, { stream, mode: 'json' }).display;
  for (const _ of track(range(5), 'outer')) for (const _ of track([1], 'inner'));
  expect(lines().filter((line) => line.includes('"succeeded"'))).toHaveLength(6);
});
