import { Log, Spinner, TrackerGroup } from 'gaugeline/ink';
import { renderLogLine } from 'gaugeline/plumbing';
import { renderToString, Static, Text, useStdout } from 'ink';
import { render } from 'ink-testing-library';
import { StrictMode, useEffect, useLayoutEffect } from 'react';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cellsOf, loggerAside, mount, mountRaw, Tracker, turns } from './support.tsx';

const numbered = (count) => Array.from({ length: count }, (_, index) => `info ${index}`);

function Logs({ log }) {
  useLayoutEffect(() => log.info('layout effect'), [log]);
  useEffect(() => log.info('effect'), [log]);
  return <Text>app</Text>;
}

test('takes the lines of every mount effect, and gives the logger back', async () => {
  const { log, printedAside } = loggerAside();
  const view = (hasLog) => (
    <>
      <Logs log={log} />
      {hasLog && <Log logger={log} />}
    </>
  );
  const app = await mount(view(true));
  log.child('fetch').warn('child');
  await app.rerender(view(false));
  log.info('after');
  expect(app.screen()).toBe('info layout effect\ninfo effect\nWARN fetch   child\napp');
  expect(printedAside()).toBe('info after\n');
});

test('prints once in strict mode and under two Logs', async () => {
  const { log } = loggerAside();
  const app = await mount(
    <StrictMode>
      <Log logger={log} />
      <Log logger={log} />
    </StrictMode>,
  );
  log.info('once');
  expect(app.screen()).toBe('info once');
});

test('keeps its place among the items of Static', async () => {
  const { log } = loggerAside();
  const view = (items) => (
    <>
      <Static items={items}>{(item) => <Text key={item}>{item}</Text>}</Static>
      <Log logger={log} />
      <Text>app</Text>
    </>
  );
  const app = await mount(view(['first']), { rows: 50 });
  for (let index = 0; index < 30; index++) log.info(index);
  await app.rerender(view(['first', 'second']));
  expect(app.screen().split('\n')).toEqual(['first', ...numbered(30), 'second', 'app']);
});

test('a flood is batched, and stays ahead of what is written next', async () => {
  const { log } = loggerAside();
  let write = (_text) => {};
  const App = () => {
    write = useStdout().write;
    return <Spinner label="app" />;
  };
  const app = await mount(
    <>
      <App />
      <Log logger={log} />
    </>,
  );
  for (let index = 0; index < 20_000; index++) log.info(index);
  write('other\n');
  expect(app.terminal.text().split('\n')).toEqual([...numbered(20_000), 'other', '⠋ app']);
  expect(app.terminal.writes.length).toBeLessThan(20);
});

test('lines wrap on a terminal as the plumbing does, and stay whole in a pipe', async () => {
  const { log } = loggerAside({ heading: 'npm' });
  const message = 'word '.repeat(20).trim();
  const app = await mount(<Log logger={log} />, { columns: 40 });
  log.with({ label: 'CACHE', style: 'italic', since: true }).info(message);
  expect(app.screen({ styled: true })).toBe(cellsOf(renderLogLine(log.history[0], { width: 40, colorLevel: 3 }), 40));

  const { frames } = mountRaw(<Log logger={log} />, { columns: 40, isTTY: false });
  log.info(message);
  expect(frames.at(-1)).toBe(`npm info ${message}\n`);
});

test('a screen reader gets each line once', async () => {
  const { log } = loggerAside();
  const element = (
    <>
      <Text>app</Text>
      <Log logger={log} />
    </>
  );
  const app = await mount(element, { screenReader: true });
  for (let index = 0; index < 20; index++) log.info(index);
  expect(app.screen({ styled: true }).split('\n')).toEqual([...numbered(20), 'app']);
});

describe('without a terminal, whatever the environment', () => {
  const view = (log) => {
    vi.stubEnv('FORCE_COLOR', '3').stubEnv('GAUGELINE_MODE', 'off').stubEnv('CI', 'true').stubEnv('LANG', 'C');
    onTestFinished(() => vi.unstubAllEnvs());
    const tracker = new Tracker('Job');
    return (
      <>
        <Log logger={log} />
        <TrackerGroup tracker={tracker} />
        <Logs log={log} />
      </>
    );
  };

  test('renderToString shows the lines', () => {
    const { log, printedAside } = loggerAside();
    expect(renderToString(view(log))).toBe('info layout effect\ninfo effect\n○ Job\napp');
    log.info('after');
    expect(printedAside()).toBe('info after\n');
  });

  test('ink-testing-library has them in every later frame', async () => {
    const { log } = loggerAside();
    const { lastFrame, rerender, unmount } = render(view(log));
    for (let index = 0; index < 30; index++) log.info(index);
    await turns();
    const lines = ['info layout effect', 'info effect', ...numbered(30)];
    expect(lastFrame().split('\n')).toEqual([...lines, '○ Job', 'app']);
    rerender(<Text>next</Text>);
    expect(lastFrame().split('\n')).toEqual([...lines, 'next']);
    unmount();
  });
});
