import { TrackerGroup, useTask } from 'gaugeline/ink';
import { Text, useApp } from 'ink';
import { Fragment, StrictMode, useEffect } from 'react';
import { describe, expect, test } from 'vitest';
import { mount } from './support.tsx';

/** Mounts a task whose runs the test settles by hand. */
async function mountTask(Wrapper) {
  const runs = [];
  const seen = { task: undefined };
  const Job = ({ name }) => {
    const work = (tracker) =>
      new Promise((resolve, reject) => {
        tracker.add('Step').advance(0);
        runs.push({ resolve, reject, signal: tracker.signal });
      });
    seen.task = useTask(name, work);
    return <TrackerGroup tracker={seen.task.tracker} columns={['name', 'detail']} />;
  };
  const view = (name) => (
    <Wrapper>
      <Job name={name} />
    </Wrapper>
  );
  return { app: await mount(view('Job')), runs, seen, view };
}

describe.each([
  ['as it is', Fragment],
  ['under StrictMode', StrictMode],
])('%s', (_name, Wrapper) => {
  test("runs once, by the provider's clock, and gives the result", async () => {
    const { app, runs, seen, view } = await mountTask(Wrapper);
    await app.rerender(view('Renamed'));
    expect([runs.length, seen.task.state, app.screen()]).toEqual([1, 'running', '⠋ Renamed\n└ ⠋ Step']);
    await app.advance(1500);
    runs[0].resolve(42);
    await app.advance();
    expect(seen.task).toMatchObject({ state: 'succeeded', result: 42, error: undefined });
    expect(app.screen()).toMatch(/^✔ Renamed +in 1.5s\n/);
  });

  test('keeps an error, until it is restarted', async () => {
    const { app, runs, seen } = await mountTask(Wrapper);
    const { tracker, restart } = seen.task;
    const error = new Error('broken');
    runs[0].reject(error);
    await app.advance();
    expect(seen.task).toEqual({ tracker, restart, state: 'failed', result: undefined, error });
    restart();
    await app.advance();
    expect(seen.task).toEqual({ tracker, restart, state: 'running', result: undefined, error: undefined });
    expect(app.screen()).toBe('⠋ Job\n└ ⠋ Step');
  });

  test('a restart cancels unfinished work, which has no more say', async () => {
    const { app, runs, seen } = await mountTask(Wrapper);
    seen.task.restart();
    runs[0].resolve('old');
    await app.advance();
    expect(runs.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    expect(seen.task).toMatchObject({ state: 'running', result: undefined });
    runs[1].resolve('new');
    await app.advance();
    expect(seen.task).toMatchObject({ state: 'succeeded', result: 'new' });
  });

  test('unmounting cancels it for good', async () => {
    const { app, runs, seen } = await mountTask(Wrapper);
    await app.unmount();
    seen.task.restart();
    expect([seen.task.tracker.state, runs.length, runs[0].signal.aborted]).toEqual(['cancelled', 1, true]);
    expect(app.clock.timers).toBe(0);
  });

  test('follows the tracker when it is paused or cancelled', async () => {
    const { app, runs, seen } = await mountTask(Wrapper);
    seen.task.tracker.pause();
    await app.advance();
    expect(seen.task.state).toBe('paused');
    seen.task.tracker.cancel();
    runs[0].reject(runs[0].signal.reason);
    await app.advance();
    expect(seen.task).toMatchObject({ state: 'cancelled', error: undefined });
  });
});

test.each([
  ['returns at once', () => 'result', 'succeeded result'],
  ['throws at once', () => JSON.parse('{'), 'failed SyntaxError'],
  [
    'ends the tracker itself',
    async (tracker) => {
      await null;
      tracker.warn('careful');
      return 'result';
    },
    'warned result',
  ],
])('work that %s is in the last frame of an app that exits with it', async (_name, work, expected) => {
  const Job = () => {
    const { state, result, error } = useTask('Job', work);
    const { exit } = useApp();
    useEffect(() => void (state !== 'pending' && state !== 'running' && exit()), [state, exit]);
    return <Text>{`${state} ${result ?? error?.name}`}</Text>;
  };
  expect((await mount(<Job />)).screen()).toBe(expected);
});

test('retries by itself, and is running until the last attempt has ended', async () => {
  const states = new Set();
  let attempts = 0;
  const Job = () => {
    const work = async () => (++attempts < 3 ? Promise.reject(new Error('flaky')) : attempts);
    const { state, result } = useTask('Job', work, { retries: 2, retryDelayMs: 100 });
    states.add(state);
    return <Text>{result}</Text>;
  };
  const app = await mount(<Job />);
  await app.advance(100);
  await app.advance(100);
  expect([app.screen(), [...states]]).toEqual(['3', ['pending', 'running', 'succeeded']]);
});
