// The time of one frame in a 40-row window, as the tree grows. A hundred tasks run; half of the others are done.
import { createDisplay, Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { runContender } from '../contender.js';

const FRAMES = 150;

async function timeFrames(size, show) {
  const clock = createClock();
  const root = new Tracker('job', { clock });
  const tasks = Array.from({ length: size }, (_, index) =>
    root.add(`task ${String(index).padStart(6, '0')}`, { total: 1000 }),
  );
  for (const task of tasks.slice(0, size / 2)) task.succeed();
  const running = tasks.slice(size / 2, size / 2 + 100);
  await show(root, clock);
  globalThis.gc();
  let start = 0;
  for (let frame = -FRAMES; frame < FRAMES; frame++) {
    if (frame === 0) start = performance.now();
    for (const task of running) task.advance();
    clock.advance(80);
    await new Promise(setImmediate);
  }
  return { ms: (performance.now() - start) / FRAMES };
}

const onTerminal = (root, clock) => createDisplay({ clock }).attach(root);

async function inInk(tracker, clock) {
  const [{ render }, { createElement }, { ThemeProvider, TrackerGroup }] = await Promise.all([
    import('ink'),
    import('react'),
    import('gaugeline/ink'),
  ]);
  // Unthrottled, so that every frame is painted.
  render(createElement(ThemeProvider, { clock }, createElement(TrackerGroup, { tracker })), { maxFps: 1e6 });
}

await runContender({
  '100,000': () => timeFrames(100_000, onTerminal),
  '1,000': () => timeFrames(1000, onTerminal),
  '100,000 in Ink': () => timeFrames(100_000, inInk),
  '1,000 in Ink': () => timeFrames(1000, inInk),
});
