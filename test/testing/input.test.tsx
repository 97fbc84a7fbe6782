import { setTimeout as sleep } from 'node:timers/promises';
import { Tracker } from 'gaugeline';
import { TrackerGroup } from 'gaugeline/ink';
import { createTerminal } from 'gaugeline/testing';
import { Text, useApp, useInput } from 'ink';
import { useEffect, useLayoutEffect, useState } from 'react';
import { expect, test } from 'vitest';
import { mount } from '../components/support.tsx';

async function mountKeys(options = {}) {
  const seen: string[] = [];
  const Keys = () => {
    useInput((input, key) => seen.push([...Object.keys(key).filter((name) => key[name] === true), input].join(' ')));
    return <Text>keys</Text>;
  };
  return { app: await mount(<Keys />, options), seen };
}

test('each named key has arrived when press resolves', async () => {
  const { app, seen } = await mountKeys({ exitOnCtrlC: false });
  const expected = {
    up: 'upArrow ',
    down: 'downArrow ',
    left: 'leftArrow ',
    right: 'rightArrow ',
    pageup: 'pageUp ',
    PageDown: 'pageDown ',
    home: 'home ',
    end: 'end ',
    enter: 'return \r',
    tab: 'tab ',
    'shift+tab': 'shift tab ',
    delete: 'delete ',
    space: ' ',
    'ctrl+c': 'ctrl c',
    'ctrl+left': 'leftArrow ctrl ',
    'shift+up': 'upArrow shift ',
    'alt+b': 'meta b',
    'shift+a': 'shift A',
    Q: 'shift Q',
    '+': '+',
  };
  for (const [key, arrived] of Object.entries(expected)) {
    await app.press(key);
    expect(seen.splice(0), key).toEqual([arrived]);
  }
});

test('Escape has arrived before the next key is sent', async () => {
  const { app, seen } = await mountKeys();
  await app.type('a\x1b');
  expect(seen).toHaveLength(2);
  await app.type('q');
  await app.press('escape');
  await app.press('q');
  const isEscape = expect.stringMatching(/^escape/);
  expect(seen).toEqual(['a', isEscape, 'q', isEscape, 'q']);
});

test.each([
  ['esc', 'escape'],
  ['entr', 'enter'],
  ['pgdn', 'pagedown'],
  ['PgUp', 'pageup'],
  ['ArrowDown', 'down'],
  ['ctrl-c', 'ctrl+c'],
])('the unknown key %s gets the suggestion %s', async (key, meant) => {
  const { app } = await mountKeys();
  const message = `Unknown key "${key}". Did you mean "${meant}"?`;
  await expect(app.press(key)).rejects.toMatchObject({ code: 'ERR_UNKNOWN_KEY', message });
});

test('waitFor sees real work change a tracker while the clock stands still', async () => {
  const job = new Tracker('Job', { total: 4 });
  const app = await mount(<TrackerGroup tracker={job} />);
  void sleep(20).then(() => job.advance(3));
  await app.waitFor(/75%/g);
  expect([app.screen(), app.clock.now()]).toEqual([expect.stringContaining('3/4'), 0]);
});

test('after waitFor, what has appeared takes keys', async () => {
  const Question = () => {
    const [answer, setAnswer] = useState('Sure?');
    useInput(setAnswer);
    return <Text>{answer}</Text>;
  };
  const App = () => {
    const [isReady, setReady] = useState(false);
    useEffect(() => void sleep(20).then(() => setReady(true)), []);
    return isReady && <Question />;
  };
  const app = await mount(<App />);
  await app.waitFor('Sure?');
  await app.press('y');
  expect(app.screen()).toBe('y');
});

test('a time-out holds the screen', async () => {
  const app = await mount(<Text>Loading</Text>);
  await expect(app.waitFor('Ready', { timeoutMs: 5 })).rejects.toMatchObject({
    code: 'ERR_WAIT_TIMEOUT',
    message: "The screen did not show 'Ready' within 5 ms. It shows:\n\nLoading\n",
  });
});

test('a terminal finds what wraps or scrolls past, but not what had scrolled away before', async () => {
  const terminal = createTerminal({ columns: 5, rows: 2 });
  const shown = terminal.waitFor('a long line', { timeoutMs: Infinity });
  terminal.stream.write('a long line\n1\n2\n3');
  await shown;
  await terminal.waitFor(/^2\n3$/);
  await expect(terminal.waitFor('long', { timeoutMs: 0 })).rejects.toMatchObject({ code: 'ERR_WAIT_TIMEOUT' });
  await expect(terminal.waitFor(3 as never)).rejects.toMatchObject({ code: 'ERR_INVALID_OPTION' });
  await expect(terminal.waitFor('', { timeoutMs: Number.NaN })).rejects.toMatchObject({ code: 'ERR_INVALID_OPTION' });
});

test('waitUntilExit gives what the app gave to exit, however early that was', async () => {
  const Exit = ({ value }) => {
    const { exit } = useApp();
    useLayoutEffect(() => exit(value), []);
    return <Text>bye</Text>;
  };
  const error = new Error('no');
  const listeners = process.listenerCount('beforeExit');
  await expect((await mount(<Exit value={error} />)).waitUntilExit()).rejects.toBe(error);
  await expect((await mount(<Exit value="yes" />)).waitUntilExit()).resolves.toBe('yes');
  const { app } = await mountKeys();
  const exit = app.waitUntilExit();
  expect(process.listenerCount('beforeExit')).toBe(listeners);
  await app.press('ctrl+c');
  await expect(exit).resolves.toBeUndefined();
});

test('a wait rejects with what a component throws meanwhile', async () => {
  const Late = () => {
    const [isBroken, setBroken] = useState(false);
    useInput(() => void sleep(20).then(() => setBroken(true)));
    if (isBroken) throw new Error('broken');
    return null;
  };
  const app = await mount(<Late />);
  await app.press('x');
  await expect(app.waitUntilExit()).rejects.toThrow('broken');
});
