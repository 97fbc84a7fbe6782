// Snapshot tests of a layout, which give the same screens on every machine: npx vitest run examples
import { createLogger, Tracker } from 'gaugeline';
import { Log, TrackerGroup } from 'gaugeline/ink';
import { createClock, renderInk } from 'gaugeline/testing';
import { render } from 'ink-testing-library';
import { expect, test } from 'vitest';

test('an install, on an emulated terminal', async () => {
  const clock = createClock();
  const install = new Tracker('Install', { clock });
  const fetch = install.add('Fetch', { total: 60_000_000, unit: 'bytes', weight: 3 });
  install.add('Link');
  const log = createLogger({ clock });
  const app = await renderInk(
    <>
      <Log logger={log} />
      <TrackerGroup tracker={install} />
    </>,
    { columns: 80, clock },
  );

  log.child('peer').warn('react is missing');
  fetch.advance(0);
  await app.advance(2000);
  fetch.advance(24_000_000);
  expect(app.screen()).toMatchInlineSnapshot(`
    "WARN peer    react is missing
    ⠴ Install     ━━━━━━╸───────────────  30%                               5s left
    ├ ⠴ Fetch     ━━━━━━━━╸─────────────  40%  24.0/60.0 MB   12.0 MB/s     3s left
    └ ○ Link"
  `);

  await app.resize(32);
  fetch.fail('connection reset');
  expect(app.screen({ styled: true })).toMatchInlineSnapshot(`
    "<bold yellow>WARN</> <magenta>peer</>    react is missing
    <cyan>⠴</> <bold>Install</>     <red>××××××××××</><dim>───</>  30%
    <dim>├ </><red>✖</> Fetch     <red>connection reset</>
    <dim>└ ○</> <dim>Link</>"
  `);
  await app.unmount();
});

test('the same components, with ink-testing-library', () => {
  const build = new Tracker('Build', { clock: createClock() });
  build.add('Compile').succeed('12 files');
  build.add('Bundle', { total: 8 }).advance(2);

  const { lastFrame, unmount } = render(<TrackerGroup tracker={build} />);
  expect(lastFrame()).toMatchInlineSnapshot(`
    "⠋ Build       ━━━━━━━━━━━━━╸────────  62%
    ├ ✔ Compile   12 files
    └ ⠋ Bundle    ━━━━━╸────────────────  25%  2/8"
  `);
  unmount();
});
