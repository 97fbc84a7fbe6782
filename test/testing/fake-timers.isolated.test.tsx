import { Spinner, TrackerGroup, useTask } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { Text, useInput } from 'ink';
import { useState } from 'react';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { mount } from '../components/support.tsx';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('fake timers move spinners, and so does advance', async () => {
  const app = await mount(<Spinner label="Working" />);
  vi.advanceTimersByTime(160);
  expect(app.terminal.screen()).toBe('⠹ Working');
  await app.advance(80);
  expect(app.screen()).toBe('⠸ Working');
  vi.advanceTimersByTime(80);
  expect([app.screen(), app.clock.now()]).toEqual(['⠼ Working', 320]);
  await app.advance(80);
  await app.unmount();
  expect(vi.getTimerCount()).toBe(0);
});

test('fake timers time a task', async () => {
  const App = () => {
    const { tracker } = useTask('Build', () => new Promise((resolve) => setTimeout(resolve, 1500)));
    return <TrackerGroup tracker={tracker} />;
  };
  const app = await mount(<App />);
  await vi.advanceTimersByTimeAsync(5000);
  expect(app.screen()).toBe('✔ Build  done in 1.5s');
});

test('a clock that was given moves only by itself', async () => {
  const app = await mount(<Spinner label="Working" />, { clock: createClock() });
  vi.advanceTimersByTime(160);
  expect(app.screen()).toBe('⠋ Working');
});

test("Escape arrives and a wait ends, while the app's own timers stay fake", async () => {
  const App = () => {
    const [text, setText] = useState('open');
    useInput((_, { escape: isEscape }) => isEscape && setTimeout(setText, 1, 'closed'));
    return <Text>{text}</Text>;
  };
  const app = await mount(<App />);
  await app.press('escape');
  await expect(app.waitFor('closed', { timeoutMs: 10 })).rejects.toMatchObject({ code: 'ERR_WAIT_TIMEOUT' });
  vi.advanceTimersByTime(1);
  await app.waitFor('closed');
});
