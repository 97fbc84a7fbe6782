import fc from 'fast-check';
import { Gauge, LogLine, ProgressBar, Spinner, ThemeProvider, TrackerGroup, useTheme, useTracker } from 'gaugeline/ink';
import { renderBar, renderGauge, renderLogLine, renderSpinner, renderTrackers } from 'gaugeline/plumbing';
import { createClock, renderInk } from 'gaugeline/testing';
import { themes } from 'gaugeline/themes';
import { Box, renderToString, Text } from 'ink';
import { describe, expect, test } from 'vitest';
import { cellsOf, loggerAside, mount, Tracker } from './support.tsx';

function install(clock, name = 'react') {
  const root = new Tracker('Install', { clock });
  root.add('Resolve').succeed('412 packages');
  const fetch = root.add('Fetch');
  const download = fetch.add(name, { total: 4_400_000, unit: 'bytes', detail: name });
  download.advance(1);
  fetch.add('left-pad').fail('checksum mismatch');
  root.add('Link');
  clock.advance(2000);
  download.advance(1_500_000);
  return root;
}

describe('the same cells as the plumbing', () => {
  test('for any theme, width, colour level and label', async () => {
    const labels = [
      'react',
      '日本語のパッケージ名',
      '👩‍👩‍👧 family',
      'e\u0301 \x1b[1;31mred\x1b[2m dim',
      'a\x1b[2J\r\nb',
    ];
    const cases = fc.record({
      theme: fc.constantFrom(...Object.keys(themes)),
      width: fc.integer({ min: 2, max: 140 }),
      colorLevel: fc.constantFrom(0, 1, 2, 3),
      label: fc.constantFrom(...labels),
      value: fc.option(fc.double({ min: 0, max: 1, noNaN: true }), { nil: undefined }),
    });
    const property = fc.asyncProperty(cases, async ({ label, value, ...options }) => {
      const clock = createClock();
      const root = install(clock, label);
      const record = { level: 'warn', prefix: 'peer', message: `${label} wants a version that nobody has\nsecond` };
      const app = await renderInk(
        <ThemeProvider theme={options.theme}>
          <Spinner />
          <ProgressBar value={value} />
          <Gauge value={value} section="fetch" subsection={label} />
          <Gauge tracker={root} />
          <TrackerGroup tracker={root} />
          <LogLine {...record} />
          <Text>.</Text>
        </ThemeProvider>,
        { columns: options.width, rows: 200, colorLevel: options.colorLevel, clock },
      );
      // A component takes what misses 1 by rounding error for 1, as a tracker does.
      const fraction = value > 1 - 1e-8 ? 1 : value;
      const expected = [
        renderSpinner(0, options),
        renderBar(fraction, options),
        renderGauge({ completed: fraction, section: 'fetch', subsection: label }, options),
        renderGauge(root.snapshot(), options),
        renderTrackers(root.snapshot(), options),
        renderLogLine(record, options),
        '.',
      ];
      expect(app.screen({ styled: true })).toBe(cellsOf(expected.join('\n'), options.width));
      await app.unmount();
    });
    await fc.assert(property, { numRuns: 40 });
  });

  test('LogLine shows all that a record can hold', async () => {
    const { log } = loggerAside({ heading: 'npm', timestamp: 'iso', since: true, caller: true, highlight: true });
    log
      .child('fetch')
      .with({ label: 'CACHE', labelStyle: 'bg-blue', style: 'italic', indent: 2 })
      .warn({ a: [1] });
    const [record] = log.history;
    const app = await mount(<LogLine {...record} />, { columns: 100 });
    expect(app.screen({ styled: true })).toBe(cellsOf(renderLogLine(record, { width: 100, colorLevel: 3 }), 100));
    expect(renderToString(<LogLine message="secret" hidden />)).toBe('');
  });

  test.each([true, 'iso', (time) => `@${time.getTime()}`, false])(
    "LogLine takes the logger's timestamp %s",
    async (timestamp) => {
      const clock = createClock({ now: 1e12 });
      const { log, printedAside } = loggerAside({ clock, timestamp });
      log.info('hello');
      const expected = printedAside().trimEnd();
      const app = await mount(<LogLine timestamp={timestamp}>hello</LogLine>, { clock });
      await app.advance(5000);
      await app.rerender(<LogLine timestamp={timestamp}>hello</LogLine>);
      expect(app.screen()).toBe(expected);
      expect(renderToString(<LogLine timestamp={timestamp} time={1e12} message="hello" />)).toBe(expected);
    },
  );

  test('LogLine takes text, numbers and elements', () => {
    const Name = () => <Text>react</Text>;
    expect(renderToString(<LogLine>{3} packages</LogLine>)).toBe('info 3 packages');
    const line = (
      <LogLine level="warn">
        <Name /> is missing
      </LogLine>
    );
    expect(renderToString(line)).toBe('WARN react is missing');
  });

  test('columns, templates and their own values', () => {
    const root = install(createClock());
    const columns = ['name', (task) => task.state];
    expect(renderToString(<TrackerGroup tracker={{ toTracker: () => root }} columns={columns} maxRows={4} />)).toBe(
      renderTrackers(root.snapshot(), { columns, height: 4 }),
    );
    const template = [{ type: 'section' }, { type: 'host', kerning: 1 }];
    expect(renderToString(<Gauge tracker={root} template={template} status={{ host: 'eu' }} />)).toBe('Install eu');
  });
});

describe('ThemeProvider', () => {
  const Name = () => <Text>{useTheme().name}</Text>;

  test('inherits what it leaves out', async () => {
    const app = await mount(
      <ThemeProvider theme="npm" unicode={false} colorLevel={0}>
        <ThemeProvider>
          <Name />
        </ThemeProvider>
        <ThemeProvider theme="default">
          <ProgressBar value={0.5} width={6} />
        </ThemeProvider>
      </ThemeProvider>,
    );
    expect(app.screen({ styled: true })).toBe('npm\n[==  ]');
  });

  test('gives way to the end user', async () => {
    const element = (
      <ThemeProvider theme="npm">
        <Name />
        <LogLine>hello</LogLine>
      </ThemeProvider>
    );
    const app = await mount(element, { env: { GAUGELINE_THEME: 'ascii', NO_COLOR: '1' } });
    expect(app.screen({ styled: true })).toBe('ascii\ninfo hello');
  });

  test('GAUGELINE_MODE=off hides progress and keeps the rest', async () => {
    const app = await mount(
      <Box flexDirection="column" gap={1}>
        <Spinner label="a" />
        <ProgressBar />
        <Gauge />
        <TrackerGroup tracker={install(createClock())} />
        <LogLine>kept</LogLine>
      </Box>,
      { env: { GAUGELINE_MODE: 'off' } },
    );
    expect(app.screen()).toBe('info kept');
    expect(app.clock.timers).toBe(0);
  });
});

describe('mistakes', () => {
  test.each([
    ['ERR_UNKNOWN_THEME', <ThemeProvider key="" theme="nmp" />],
    ['ERR_UNKNOWN_SPINNER', <Spinner key="" spinner="dost" />],
    ['ERR_NOT_A_TRACKER', <TrackerGroup key="" tracker={{}} />],
    ['ERR_UNKNOWN_COLUMN', <TrackerGroup key="" tracker={new Tracker()} columns={['nmae']} />],
    ['ERR_INVALID_OPTION', <TrackerGroup key="" tracker={new Tracker()} maxRows={0} />],
    ['ERR_INVALID_OPTION', <LogLine key="" timestamp={5} />],
    ['ERR_UNKNOWN_ITEM', <Gauge key="" template={[{ type: 'sectoin' }]} />],
  ])('throw %s', async (code, element) => {
    await expect(renderInk(element)).rejects.toMatchObject({ code });
  });

  test('a missing tracker is named', async () => {
    await expect(renderInk(<TrackerGroup />)).rejects.toMatchObject({
      code: 'ERR_NOT_A_TRACKER',
      message: expect.stringContaining('needs a "tracker" prop, but it is undefined'),
    });
  });

  test('useTracker waits for a tracker', async () => {
    const Name = ({ tracker }) => <Text>{useTracker(tracker)?.name ?? 'none'}</Text>;
    const app = await mount(<Name />);
    for (const tracker of [undefined, new Tracker('Job'), null]) {
      await app.rerender(<Name tracker={tracker} />);
      expect(app.screen()).toBe(tracker ? 'Job' : 'none');
    }
  });

  test('odd numbers are drawn', () => {
    const bars = [Number.NaN, -1, Infinity, '0.5', null].map((value) =>
      renderToString(<ProgressBar value={value} width={4} />),
    );
    expect(bars).toEqual(['──━─', '────', '━━━━', '━━──', '──━─']);
  });

  test('a column that throws does not break the job', async () => {
    const root = new Tracker('Job', { total: 10, clock: createClock() });
    const columns = ['name', (task) => (task.value > 0 ? task.missing.field : '')];
    const app = await mount(<TrackerGroup tracker={root} columns={columns} />, { columns: 160 });
    root.advance(5);
    await app.advance(160);
    expect(app.screen()).toMatch(/^WARN gaugeline A column or template threw.*\n. Job .* 50%.*$/);
  });
});

test('a screen reader gets words', async () => {
  const clock = createClock();
  const app = await mount(
    <>
      <Spinner label="Resolving" />
      <ProgressBar value={0.4} label="Build" />
      <Gauge value={0.4} section="fetch" subsection="react" />
      <TrackerGroup tracker={install(clock)} columns={['name']} />
      <LogLine level="warn">careful</LogLine>
    </>,
    { clock, screenReader: true },
  );
  expect(app.screen({ styled: true })).toMatchInlineSnapshot(`
    "Resolving: running
    progressbar: Build: 40%
    progressbar: fetch: 40%, react
    Install: 39%, 4s left
      Resolve: done, 412 packages
      Fetch: 17%, 4s left
        react: 34%, 1.5/4.4 MB, 750.0 kB/s, 4s left, react
        left-pad: failed, checksum mismatch
      Link: waiting
    WARN careful"
  `);
});
