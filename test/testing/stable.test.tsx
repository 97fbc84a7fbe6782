import fc from 'fast-check';
import { createDisplay, createLogger, Tracker } from 'gaugeline';
import { TrackerGroup } from 'gaugeline/ink';
import { createClock, createTerminal } from 'gaugeline/testing';
import { themes } from 'gaugeline/themes';
import { Box } from 'ink';
import { expect, test } from 'vitest';
import { mount } from '../components/support.tsx';

/** The same work, however long each step takes. It is left under way. */
function work(root, pass) {
  const resolve = root.add('Resolve', { total: 412, unit: 'packages' });
  const [quick, link] = [root.add('Quick'), root.add('Link')];
  const fetch = root.add('Fetch', { total: 60e6, unit: 'bytes', detail: 'a.tgz' });
  const scan = root.add('Scan', { unit: 'files' });
  for (const step of [resolve, quick, link]) step.advance(0);
  for (let round = 0; round < 4; round++) {
    pass();
    resolve.advance(103);
    fetch.advance(1e7);
    scan.advance(7);
  }
  resolve.update({ fields: { cached: 3 } });
  resolve.succeed();
  quick.succeed();
}

function screensOf(stepMs, options) {
  const [terminal, clock] = [createTerminal({ columns: 110 }), createClock({ now: stepMs * 7 })];
  const display = createDisplay({ stream: terminal.stream, clock, fps: 2, ...options });
  const root = display.progress('Install', { total: 5 });
  work(root, () => clock.advance(stepMs));
  clock.advance(500);
  const live = [terminal.screen({ stable: true }), terminal.screen({ stable: true, styled: true })];
  root.fail('stopped');
  return [...live, terminal.text({ stable: true })];
}

test('masks durations, rates, time left and spinners, and keeps the columns', () => {
  expect(screensOf(700, {})[0]).toMatchInlineSnapshot(`
    "⠋ Install     ━━━━━━━━━━━╸──────────  53%           2/5
    ├ ✔ Resolve   412 packages  cached=3
    ├ ✔ Quick
    ├ ⠋ Link
    ├ ⠋ Fetch     ━━━━━━━━━━━━━━╸───────  66%  40.0/60.0 MB                          a.tgz
    └ ⠋ Scan                                       28 files"
  `);
});

test('the same work reads the same at any speed, in every theme', () => {
  const columns = fc.constantFrom(undefined, ['name', 'elapsed', 'rate', 'eta', 'percent', 'detail']);
  const looks = fc.record({ theme: fc.constantFrom(...Object.keys(themes)), unicode: fc.boolean(), columns });
  fc.assert(
    fc.property(looks, fc.oneof(fc.nat(300), fc.nat(4000)), (options, stepMs) => {
      expect(screensOf(stepMs, options)).toEqual(screensOf(0, options));
    }),
    { numRuns: 25 },
  );
});

test('so do plain lines, also where the terminal wraps them', () => {
  const textOf = (stepMs) => {
    const [terminal, clock] = [createTerminal({ columns: 20 }), createClock({ now: stepMs * 99 })];
    const root = createDisplay({ stream: terminal.stream, clock, mode: 'plain' }).progress('Install');
    work(root, () => clock.advance(stepMs));
    createLogger({ stream: terminal.stream, clock, mode: 'plain', timestamp: true, since: true }).info('half way');
    root.cancel();
    return terminal.text({ stable: true, unwrap: true });
  };
  expect(textOf(1)).toContain('Install > Resolve: done, 412 packages, cached=3\n');
  for (const stepMs of [3, 90, 1100]) expect(textOf(stepMs)).toBe(textOf(1));
});

test('a border stays in its column', async () => {
  const screens = new Set<string>();
  for (const ms of [0, 7, 340, 1200, 185_000]) {
    const clock = createClock();
    const build = new Tracker('Build', { clock });
    build.advance(0);
    clock.advance(ms);
    build.succeed();
    const view = (
      <Box borderStyle="single">
        <TrackerGroup tracker={build} />
      </Box>
    );
    screens.add((await mount(view, { clock, columns: 28 })).screen({ stable: true }).split('\n')[1]);
  }
  expect([...screens]).toEqual(['│✔ Build                   │']);
});

test.each([
  ['Fetch: 68%, 41.2/60.3 MB, 9.8 MB/s, 12m left, a.tgz', 'Fetch: 68%, 41.2/60.3 MB, a.tgz'],
  ['Scan: running, 28 files, 3/min, 1m 05s so far', 'Scan: running, 28 files'],
  ['✔ Resolve 100%  412 packages in 1.…', '✔ Resolve 100%  412 packages'],
  ['lint took 340ms  ok', 'lint took #  ok'],
  ['lint took 1.2s   ok', 'lint took #  ok'],
  ['2026-01-02T03:04:05.678Z (1.2k/s)', '####-##-##T##:##:##.###Z (#)'],
])('%s', (line, masked) => {
  const terminal = createTerminal();
  terminal.stream.write(line);
  expect(terminal.screen({ stable: true })).toBe(masked);
});

test('other text is left as it is', () => {
  const lines = [
    'k8s  clip-30s.mp4  v1.2s3  the 1990s',
    '| a | b |',
    '3/4   12 files left  5 MB  日本語 🚀  3/sec',
    '━━──────  25%',
  ];
  const terminal = createTerminal();
  terminal.stream.write(`${lines.join('\n')}\n\x1b[41mred  \x1b[m`);
  for (const styled of [false, true])
    expect(terminal.screen({ stable: true, styled })).toBe(terminal.screen({ styled }));
});
