import { createDisplay } from 'gaugeline';
import { Gauge, TrackerGroup } from 'gaugeline/ink';
import { renderTrackers } from 'gaugeline/plumbing';
import { createClock, createTerminal } from 'gaugeline/testing';
import { renderToString } from 'ink';
import { expect, onTestFinished, test } from 'vitest';
import { mount } from './support.tsx';

function drawnRoot(options = {}) {
  const clock = createClock();
  const terminal = createTerminal();
  const display = createDisplay({ stream: terminal.stream, clock, ...options });
  const root = display.progress('Install');
  root.add('Fetch', { total: 10 }).advance(4);
  clock.advance(80);
  onTestFinished(display.stop);
  return { clock, terminal, root };
}

test('a component takes over the root of a display, which leaves no trace', async () => {
  const { clock, terminal, root } = drawnRoot();
  const app = await mount(<TrackerGroup tracker={root} />, { clock, terminal });
  await app.advance(400);
  expect(terminal.text()).toBe(renderTrackers(root.snapshot()));
  root.succeed();
  await app.unmount();
  expect(terminal.text()).toBe(renderTrackers(root.snapshot()));
  expect([terminal.cursor.visible, clock.timers]).toEqual([true, 0]);
});

test('the display has it back once the last component is gone', async () => {
  const { clock, terminal, root } = drawnRoot();
  const app = await mount(
    <>
      <TrackerGroup tracker={root} />
      <Gauge tracker={root} />
    </>,
    { clock },
  );
  expect(terminal.text()).toBe('');
  const writes = terminal.writes.length;
  await app.rerender(<Gauge tracker={root} />);
  await app.advance(160);
  expect(terminal.writes).toHaveLength(writes);
  await app.unmount();
  expect(terminal.text()).toBe(renderTrackers(root.snapshot()));
});

test('an ending just after the unmount gets its summary', async () => {
  const { clock, terminal, root } = drawnRoot();
  const app = await mount(<Gauge tracker={root} />, { clock });
  const unmounted = app.unmount();
  root.fail('broken');
  await unmounted;
  expect(terminal.text()).toBe(renderTrackers(root.snapshot()));
});

test('renderToString takes nothing over', () => {
  const { terminal, root } = drawnRoot();
  const writes = terminal.writes.length;
  renderToString(<TrackerGroup tracker={root} />);
  expect(terminal.writes).toHaveLength(writes);
});

test.each(['json', 'plain'])('a display that writes %s to a stream of its own carries on', async (mode) => {
  const { clock, terminal, root } = drawnRoot({ mode });
  await mount(<TrackerGroup tracker={root} />, { clock });
  root.fail('broken');
  expect(terminal.text({ unwrap: true })).toContain('broken');
});
