import { Gauge, ProgressBar, Spinner, TrackerGroup, useTracker } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { Box, Static, Text, useApp } from 'ink';
import { createRef, Profiler, StrictMode, useEffect, useLayoutEffect } from 'react';
import { describe, expect, test } from 'vitest';
import { mount, mountRaw, Tracker, turns } from './support.tsx';

const Value = ({ tracker }) => {
  const { value, state } = useTracker(tracker);
  return <Text>{`${value} ${state}`}</Text>;
};

test('a million updates cost one commit and one paint, on one timer', async () => {
  const clock = createClock();
  const tracker = new Tracker('Job', { total: 2e6, clock });
  tracker.advance(0);
  let commits = 0;
  const { frames } = mountRaw(
    <Profiler id="app" onRender={() => commits++}>
      <Spinner />
      <ProgressBar />
      <Gauge tracker={tracker} />
      <TrackerGroup tracker={tracker} />
      <Value tracker={tracker} />
      <Value tracker={tracker} />
    </Profiler>,
    { clock },
  );
  for (let index = 0; index < 1e6; index++) tracker.advance();
  await turns();
  expect([commits, frames.length, clock.timers]).toEqual([1, 1, 1]);
  clock.advance(80);
  await turns();
  expect([commits, frames.length, clock.timers]).toEqual([2, 2, 1]);
  expect(frames[1]).toMatch(/^⠙\n.*\n.*50%.*\n.*50%.*\n1000000 running\n1000000 running$/);
});

test('nothing is painted while nothing changes, and no timer runs while nothing can', async () => {
  const clock = createClock();
  const tracker = new Tracker('Job', { total: 10, clock });
  const { frames } = mountRaw(
    <StrictMode>
      <ProgressBar value={0.5} />
      <ProgressBar tracker={tracker} width={10} />
    </StrictMode>,
    { clock },
  );
  expect(clock.timers).toBe(0);
  tracker.advance(3);
  clock.advance(5000);
  expect([frames.length, clock.timers]).toEqual([2, 1]);
  expect(frames[1]).toMatch(/\n━━━───────$/);
  tracker.pause();
  clock.advance(80);
  expect(clock.timers).toBe(0);
  tracker.resume();
  expect(clock.timers).toBe(1);
  tracker.succeed();
  expect(clock.timers).toBe(0);
  expect(frames.at(-1)).toMatch(/\n━{10}$/);
});

test('unmounting leaves no timer or listener', async () => {
  const clock = createClock();
  const exitListeners = process.listenerCount('exit');
  const tracker = new Tracker('Job', { clock });
  tracker.advance();
  const { app, terminal } = mountRaw(
    <>
      <Spinner />
      <TrackerGroup tracker={tracker} />
      <Value tracker={tracker} />
    </>,
    { clock },
  );
  app.unmount();
  tracker.add('late').advance();
  expect([clock.timers, terminal.stream.listenerCount('resize')]).toEqual([0, 0]);
  expect(process.listenerCount('exit')).toBe(exitListeners);
});

test("the root has Ink's own callbacks again once the last component is gone", () => {
  const box = createRef();
  const view = (child) => <Box ref={box}>{child}</Box>;
  const { app } = mountRaw(view(null));
  const root = box.current.parentNode;
  const before = { ...root };
  app.rerender(view(<ProgressBar value={0.5} />));
  app.rerender(view(null));
  for (const name of ['onComputeLayout', 'onImmediateRender', 'onRender']) expect(root[name]).toBe(before[name]);
});

test('a frame reads only the trackers that it shows', () => {
  const clock = createClock();
  const root = new Tracker('Job', { clock });
  for (let index = 0; index < 20_000; index++) root.add('task', { total: 2 }).advance();
  let reads = 0;
  mountRaw(<TrackerGroup tracker={root} columns={['name', () => String(reads++)]} />, { clock, rows: 10 });
  reads = 0;
  clock.advance(80);
  expect(reads).toBeGreaterThan(0);
  expect(reads).toBeLessThan(50);
});

test('frames are dropped while the reader is behind', () => {
  const { clock, frames, terminal } = mountRaw(<Spinner />);
  const unread = '.'.repeat(terminal.stream.writableHighWaterMark);
  terminal.stream.cork();
  terminal.stream.write(unread);
  clock.advance(160);
  expect(frames).toEqual(['⠋']);
  terminal.stream.uncork();
  clock.advance(80);
  expect(frames).toEqual(['⠋', unread, '⠸']);
});

describe('useTracker', () => {
  test('follows a new tracker, and has an ending without waiting for a frame', async () => {
    const clock = createClock();
    const [first, second] = [new Tracker('a', { value: 1, clock }), new Tracker('b', { value: 2, clock })];
    const app = await mount(<Value tracker={first} />, { clock });
    await app.rerender(<Value tracker={second} />);
    first.fail();
    second.succeed();
    await turns();
    expect(app.terminal.screen()).toBe('2 succeeded');
  });
});

describe('the last frame', () => {
  test.each([
    ['an effect', useEffect],
    ['a layout effect', useLayoutEffect],
  ])('has an ending from %s that exits', async (_name, useHook) => {
    const tracker = new Tracker('Job', { clock: createClock() });
    const Job = () => {
      const { exit } = useApp();
      useHook(() => {
        tracker.add('Step').succeed();
        tracker.succeed('all done');
        exit();
      }, []);
      return null;
    };
    const app = await mount(
      <>
        <Job />
        <TrackerGroup tracker={tracker} />
      </>,
    );
    expect(app.screen()).toBe('✔ Job     all done\n└ ✔ Step');
  });

  test('does not print Static twice for a change made as it mounts', async () => {
    const tracker = new Tracker('Job', { clock: createClock() });
    const Job = () => useLayoutEffect(() => tracker.succeed(), []);
    const app = await mount(
      <>
        <Static items={['once']}>{(item) => <Text key={item}>{item}</Text>}</Static>
        <TrackerGroup tracker={tracker} />
        <Job />
      </>,
    );
    expect(app.screen()).toBe('once\n✔ Job');
  });
});

describe('the taskbar', () => {
  const sequences = (app) => app.terminal.writes.join('').match(/(?<=\x1b\]9;4;)[\d;]+/g);

  test.each(['succeed', 'unmount'])('follows the tracker and is cleared by %s', async (ending) => {
    const clock = createClock();
    const tracker = new Tracker('Job', { total: 10, clock });
    const app = await mount(<TrackerGroup tracker={tracker} />, { clock, env: { WT_SESSION: '1' } });
    tracker.advance(4);
    await app.advance(400);
    await (ending === 'succeed' ? tracker.succeed() : app.unmount());
    expect(sequences(app)).toEqual(['1;40', '0']);
  });

  test('is told again every few seconds, also in a pause', async () => {
    const clock = createClock();
    const tracker = new Tracker('Job', { total: 10, value: 4, clock });
    tracker.pause();
    const app = await mount(<TrackerGroup tracker={tracker} />, { clock, env: { WT_SESSION: '1' } });
    await app.advance(12_000);
    expect(sequences(app)).toEqual(['4;40', '4;40', '4;40']);
  });

  test('is left alone on other terminals', async () => {
    const tracker = new Tracker('Job', { total: 10 });
    const app = await mount(<Gauge tracker={tracker} />);
    tracker.advance(4);
    await app.advance(80);
    expect(sequences(app)).toBeNull();
  });
});

describe('in CI', () => {
  const env = { CI: 'true' };

  test('a tracker gets plain lines, once however often it is shown', async () => {
    const clock = createClock();
    const root = new Tracker('Job', { clock });
    const [first, second] = [root.add('First'), root.add('Second', { total: 10 })];
    const app = await mount(
      <>
        <TrackerGroup tracker={root} maxRows={1} />
        <ProgressBar tracker={root} width={4} />
        <ProgressBar tracker={first} width={4} />
      </>,
      { clock, env },
    );
    first.succeed();
    second.advance(5);
    await app.advance(5000);
    root.succeed();
    expect(app.screen({ styled: true })).toMatchInlineSnapshot(`
      "Job > First: done
      Job: 75%, 5s so far; Second: 50%, 5/10, 5s so far
      Job > Second: cancelled at 50%
      Job: done in 5.0s
      ✔ Job     done in 5.0s
      ━━╌╌
      ━━━━"
    `);
  });

  test('so does work without a tracker', async () => {
    const view = (value) => (
      <>
        <Spinner label="Resolving" />
        <Gauge value={value} section="fetch" />
      </>
    );
    const app = await mount(view(0), { env });
    await app.rerender(view(0.4));
    await app.advance(15_000);
    expect(app.screen()).toMatchInlineSnapshot(`
      "fetch: 40%, 5s so far
      Resolving: running, 15s so far
      fetch: 40%, 15s so far
      ⠋ Resolving
      ⠋ ━━━━━━━━╸─────────────  40% fetch"
    `);
  });
});

test('GAUGELINE_MODE=json prints events in place of rows', async () => {
  const tracker = new Tracker('Job', { clock: createClock() });
  const app = await mount(<TrackerGroup tracker={tracker} />, { env: { GAUGELINE_MODE: 'json' }, columns: 300 });
  tracker.succeed();
  const events = app.screen().split('\n');
  expect(events.map((line) => JSON.parse(line).state)).toEqual(['pending', 'succeeded']);
});
