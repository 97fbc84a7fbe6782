import fc from 'fast-check';
import { Gauge, LogLine, ProgressBar, Spinner, TaskList, TrackerGroup } from 'gaugeline/ink';
import { renderBar, renderLogLine, renderTrackers } from 'gaugeline/plumbing';
import { createClock, renderInk } from 'gaugeline/testing';
import { Box, renderToString, Static, Text } from 'ink';
import { describe, expect, test } from 'vitest';
import { mount, mountRaw, Tracker } from './support.tsx';

const half = <ProgressBar value={0.5} />;
const share = <ProgressBar value={0.5} width="50%" />;
const MESSAGE = 'one two three four five six seven eight nine ten eleven';

function busy(clock, count, name = 'Job') {
  const root = new Tracker(name, { clock });
  for (let index = 0; index < count; index++) root.add(`${name} ${index}`, { total: 10 }).advance();
  return root;
}

// biome-ignore format: a table
const LAYOUTS = {
  'alone': [half, '━━━━━━━━━━──────────'],
  'between texts': [<Box key="" gap={1}><Text>ab cd</Text>{half}<Text>50%</Text></Box>, 'ab cd ━━━━━───── 50%'],
  'two in a row': [<Box key="" gap={2}>{half}{half}</Box>, '━━━━╸────  ━━━━╸────'],
  'three in a row, with nothing lost to rounding': [<Box key=""><ProgressBar value={1} /><ProgressBar value={0} /><ProgressBar value={1} /></Box>, '━━━━━━━──────━━━━━━━'],
  'in a border with padding': [<Box key="" borderStyle="single" paddingX={2}>{half}</Box>, `┌${'─'.repeat(18)}┐\n│  ━━━━━━━───────  │\n└${'─'.repeat(18)}┘`],
  'in a box of fixed width': [<Box key="" width={8} flexDirection="column">{half}</Box>, '━━━━────'],
  'with a width': [<Box key=""><ProgressBar value={0.5} width={4} /><Text>|</Text></Box>, '━━──|'],
  'with too great a width': [<ProgressBar key="" value={0.5} width={500} />, '━━━━━━━━━━──────────'],
  'in a tall column': [<Box key="" height={3} flexDirection="column">{half}<Text>next</Text></Box>, '━━━━━━━━━━──────────\nnext\n'],
  'a spinner beside a text': [<Box key=""><Spinner /><Text> go</Text></Box>, '⠋ go'],
  'a long label': [<Spinner key="" label={MESSAGE} />, '⠋ one two three fou…'],
  'in a centred row': [<Box key="" flexDirection="column" alignItems="center" paddingX={1}><Box><Text>a b </Text>{half}</Box></Box>, ' a b ━━━━━━━───────'],
  'in a row in a padded row': [<Box key="" paddingX={1}><Box><Text>a b </Text>{half}</Box></Box>, ' a b ━━━━━━━───────'],
  'in a row with margins': [<Box key="" marginX={1}><Text>a b </Text>{half}</Box>, ' a b ━━━━━━━───────'],
  'in a box that clips': [<Box key="" overflow="hidden" width={4}><Box width={8} marginLeft={-2} flexShrink={0}>{half}</Box></Box>, '━━──'],
  'in a box that does not grow': [<Box key=""><Text>Get it</Text><Box marginLeft={1}>{half}</Box><Text> 50%</Text></Box>, 'Get it ━━━━╸──── 50%'],
  'in a box that does not shrink': [<Box key=""><Text>a b </Text><Box flexShrink={0}>{half}</Box></Box>, 'a b ━━━━━━━━────────'],
  'in a box with a basis': [<Box key=""><Box flexBasis="40%">{half}</Box><Text>|</Text></Box>, '━━━━────|'],
  'with a margin in a centred column': [<Box key="" flexDirection="column" alignItems="center"><Box marginLeft={4}>{half}</Box></Box>, '    ━━━━━━━━────────'],
  'not displayed': [<Box key=""><Box><Text>a</Text><Box display="none">{half}</Box></Box><Text>b</Text></Box>, 'ab'],
  'a percentage of what its siblings make of a box': [<Box key=""><Box flexDirection="column"><Text>headline</Text>{share}</Box><Text>|</Text></Box>, 'headline|\n━━──'],
  'a percentage in a nested row': [<Box key=""><Box><Text>ab </Text><Box>{share}</Box></Box><Text>|</Text></Box>, 'ab ━━━━────|'],
  'a percentage in an absolute box': [<Box key="" height={1}><Box position="absolute" marginLeft={12}>{share}</Box></Box>, '            ━━──'],
  'a percentage in a centred column': [<Box key="" flexDirection="column" alignItems="center" paddingX={2}>{share}</Box>, '      ━━━━────'],
  'a percentage beside a bar that fills': [<Box key=""><ProgressBar value={1} width="70%" /><ProgressBar value={0} /></Box>, '━━━━━━━━━━━━━━──────'],
  'with no room': [<Box key=""><Box width={20} flexShrink={0}><Text>full</Text></Box>{half}</Box>, 'full'],
};

describe('the first frame is right', () => {
  test.each(Object.entries(LAYOUTS))('%s', (_name, [element, expected]) => {
    expect(mountRaw(element, { columns: 20 }).frames[0]).toBe(expected);
    expect(renderToString(element, { columns: 20 })).toBe(expected);
  });

  test('in a box that grows beside a text', () => {
    const element = (
      <Box>
        <Text>two words </Text>
        <Box flexGrow={1}>{half}</Box>
      </Box>
    );
    expect(renderToString(element, { columns: 50 })).toBe(`two words ${'━'.repeat(20)}${'─'.repeat(20)}`);
  });

  test('inside Static', () => {
    const root = busy(createClock(), 2);
    const element = (
      <Static items={[1]}>
        {(key) => (
          <Box key={key} flexDirection="column" paddingLeft={4}>
            <LogLine>{MESSAGE}</LogLine>
            <TrackerGroup tracker={root} />
            <Box>
              <Text>a b </Text>
              {half}
            </Box>
          </Box>
        )}
      </Static>
    );
    const rows = [
      renderLogLine({ level: 'info', message: MESSAGE }, { width: 36 }),
      renderTrackers(root.snapshot(), { width: 36 }),
      `a b ${'━'.repeat(16)}${'─'.repeat(16)}`,
    ];
    const expected = rows.join('\n').replace(/^/gm, '    ');
    expect(renderToString(element, { columns: 40 })).toBe(expected);
    expect(mountRaw(element, { columns: 40 }).frames[0]).toBe(`${expected}\n`);
  });
});

describe('neighbours', () => {
  test('are laid out as beside an empty box, and the bar takes only what they leave', () => {
    const cases = fc.record({
      length: fc.integer({ min: 1, max: 60 }),
      columns: fc.integer({ min: 10, max: 80 }),
      wrap: fc.constantFrom('wrap', 'truncate'),
      isBoxed: fc.boolean(),
    });
    const property = fc.property(cases, ({ length, columns, wrap, isBoxed }) => {
      const row = (middle) =>
        renderToString(
          <Box gap={1}>
            <Text wrap={wrap}>{'some/long/path/'.repeat(4).slice(0, length)}</Text>
            {middle}
            <Text>50%</Text>
          </Box>,
          { columns },
        );
      const drawn = row(isBoxed ? <Box>{half}</Box> : half);
      const room = Math.max(0, columns - length - 5);
      const width = isBoxed ? Math.min(room, 22) : room;
      expect(drawn.replace(/[━╸─]/g, ' ')).toBe(row(<Box width={width} />));
      expect(drawn.replace(/[^━╸─]/g, '')).toBe(renderBar(0.5, { width }));
    });
    const examples = ['wrap', 'truncate'].map((wrap) => [{ length: 36, columns: 40, wrap, isBoxed: false }]);
    fc.assert(property, { examples });
  });

  test('a sidebar keeps its width, and a panel that grows takes the rest', () => {
    const root = busy(createClock(), 0);
    const element = (
      <Box>
        <Box borderStyle="classic">
          <Text>Sidebar menu</Text>
        </Box>
        <Box flexDirection="column" borderStyle="classic" flexGrow={1}>
          <TrackerGroup tracker={root} />
        </Box>
      </Box>
    );
    const edge = `+${'-'.repeat(12)}++${'-'.repeat(64)}+`;
    const row = `|Sidebar menu||${renderTrackers(root.snapshot(), { width: 64 }).padEnd(64)}|`;
    expect(renderToString(element)).toBe([edge, row, edge].join('\n'));
  });

  test('a log line is whole in whatever is left', () => {
    const element = (
      <Box>
        <Text>a b </Text>
        <Box>
          <LogLine>{MESSAGE}</LogLine>
        </Box>
      </Box>
    );
    for (let width = 16; width < 64; width++) {
      const line = renderLogLine({ level: 'info', message: MESSAGE }, { width });
      expect(renderToString(element, { columns: width + 4 })).toBe(`a b ${line.replaceAll('\n', '\n    ')}`);
    }
  });

  test('a box follows the bar as it comes and goes', async () => {
    const view = (bar, width?) => (
      <Box flexDirection="column" alignItems="center">
        <Box>
          <Box width={width}>
            <Text>a</Text>
            {bar}
          </Box>
          <Text>b</Text>
        </Box>
      </Box>
    );
    const app = await mount(view(half), { columns: 10 });
    for (const [element, expected] of [
      [view(half), 'a━━━━────b'],
      [view(null), '    ab'],
      [view(half, 5), '  a━━──b'],
      [view(half), 'a━━━━────b'],
      [<Text key="">gone</Text>, 'gone'],
    ]) {
      await app.rerender(element);
      expect(app.screen()).toBe(expected);
    }
  });
});

test('a resize is followed at once, in width and in height', async () => {
  const clock = createClock();
  const root = busy(clock, 50);
  const app = await mount(
    <>
      <LogLine>{MESSAGE}</LogLine>
      <TrackerGroup tracker={root} />
    </>,
    { clock },
  );
  for (const [width, rows] of [
    [30, 10],
    [120, 30],
  ]) {
    await app.resize(width, rows);
    const line = renderLogLine({ level: 'info', message: MESSAGE }, { width });
    const height = rows - 1 - line.split('\n').length;
    expect(app.terminal.text()).toBe(`${line}\n${renderTrackers(root.snapshot(), { width, height })}`);
  }
});

describe('height', () => {
  const heightOf = (frame) => frame.split('\n').length;

  test('no frame reaches the last row, whatever else the app shows', () => {
    const clock = createClock();
    const [big, small] = [busy(clock, 500, 'Big'), busy(clock, 1, 'Small')];
    const element = (
      <Box flexDirection="column" borderStyle="round">
        <Gauge tracker={big} />
        <TrackerGroup tracker={big} />
        <TrackerGroup tracker={small} />
      </Box>
    );
    const { frames } = mountRaw(element, { rows: 14, clock });
    expect(frames[0].match(/Small/g)).toHaveLength(2);
    for (let index = 0; index < 40; index++) small.add('Small', { total: 2 }).advance();
    clock.advance(160);
    expect(new Set(frames.map(heightOf))).toEqual(new Set([13]));
    expect(frames.at(-1).match(/Small/g)).toHaveLength(4);
  });

  test('groups side by side each get the whole height', () => {
    const clock = createClock();
    const element = (
      <Box gap={1}>
        <TrackerGroup tracker={busy(clock, 50, 'Left')} />
        <TrackerGroup tracker={busy(clock, 50, 'Right')} />
      </Box>
    );
    const [frame] = mountRaw(element, { rows: 10, clock }).frames;
    expect([heightOf(frame), frame.match(/Left/g).length, frame.match(/Right/g).length]).toEqual([9, 8, 8]);
  });

  test('a group gives way as the app grows, and takes the rows back', async () => {
    const root = busy(createClock(), 50);
    const view = (text) => (
      <>
        <Text>{text}</Text>
        <TrackerGroup tracker={root} />
      </>
    );
    const app = await mount(view('a'), { rows: 10 });
    for (const text of ['a\nb\nc\nd', 'a']) {
      await app.rerender(view(text));
      expect(app.terminal.text()).toBe(`${text}\n${renderTrackers(root.snapshot(), { height: 9 - heightOf(text) })}`);
    }
  });

  test('a group fits a box of fixed height', () => {
    const root = busy(createClock(), 50);
    for (const flexDirection of ['row', 'column']) {
      const element = (
        <Box height={4} flexDirection={flexDirection}>
          <TrackerGroup tracker={root} />
        </Box>
      );
      expect(renderToString(element)).toBe(renderTrackers(root.snapshot(), { height: 4 }));
    }
  });

  test.each([
    ['beside them', (group) => group],
    ['in a row', (group) => <Box>{group}</Box>],
    [
      'in a pane that grows',
      (group) => (
        <Box flexGrow={1} flexDirection="column">
          {group}
        </Box>
      ),
    ],
  ])('a box of fixed height keeps its texts, with a group %s', async (_name, wrap) => {
    const root = busy(createClock(), 50);
    // The same element each time, so that only the box renders again.
    const pane = wrap(<TrackerGroup tracker={root} />);
    const view = (height) => (
      <Box flexDirection="column" height={20}>
        <Box flexDirection="column" height={height}>
          <Text>title</Text>
          <Box paddingBottom={1}>
            <Text>heading</Text>
          </Box>
          {pane}
          <Text>footer</Text>
        </Box>
      </Box>
    );
    const app = await mount(view(8));
    for (const height of [8, 14, 6, 7, 9, 10]) {
      const expected = `title\nheading\n\n${renderTrackers(root.snapshot(), { height: height - 4 })}\nfooter`;
      await app.rerender(view(height));
      expect(app.screen()).toBe(expected);
      expect(renderToString(view(height)).trimEnd()).toBe(expected);
    }
  });

  test('a box of fixed height keeps its texts as a group outgrows it', async () => {
    const clock = createClock();
    const root = busy(clock, 0);
    const app = await mount(
      <Box flexDirection="column" height={8}>
        {[...'abcd'].map((line) => (
          <Text key={line}>{line}</Text>
        ))}
        <Box flexGrow={1}>
          <TrackerGroup tracker={root} />
        </Box>
      </Box>,
      { clock },
    );
    for (let step = 0; step < 8; step++) {
      root.add('Step', { total: 10 }).advance();
      await app.advance();
      expect(app.screen()).toBe(`a\nb\nc\nd\n${renderTrackers(root.snapshot(), { height: 4 })}`);
    }
  });

  test('a pane with a height shares a box with one that takes the rest', () => {
    const [top, bottom] = [busy(createClock(), 30, 'Top'), busy(createClock(), 30, 'Bottom')];
    const element = (
      <Box flexDirection="column" height={10}>
        <Text>title</Text>
        <Box height="50%">
          <TrackerGroup tracker={top} />
        </Box>
        <Box flexGrow={1}>
          <TrackerGroup tracker={bottom} />
        </Box>
      </Box>
    );
    const panes = [renderTrackers(top.snapshot(), { height: 5 }), renderTrackers(bottom.snapshot(), { height: 4 })];
    expect(renderToString(element)).toBe(['title', ...panes].join('\n'));
  });

  test('a group in a scrolling view keeps all its rows', () => {
    const root = busy(createClock(), 9);
    const element = (
      <Box flexDirection="column" height={2} overflow="hidden">
        <Box flexShrink={0} marginTop={-5}>
          <TrackerGroup tracker={root} />
        </Box>
      </Box>
    );
    expect(renderToString(element).match(/Job \d/g)).toEqual(['Job 4', 'Job 5']);
  });

  test('a list in a scrolling view is not fitted to the window', async () => {
    const tasks = Array.from({ length: 40 }, (_, index) => ({ name: `Task ${index}` }));
    const app = await mount(
      <Box flexDirection="column" height={3} overflow="hidden">
        <Box flexShrink={0} marginTop={-30}>
          <TaskList tasks={tasks} maxRows={40} />
        </Box>
      </Box>,
      { rows: 24 },
    );
    expect(app.screen()).toBe('○ Task 30\n○ Task 31\n○ Task 32');
  });

  test('every failure is listed at the end, once', async () => {
    const root = new Tracker('Job', { clock: createClock() });
    const app = await mount(<TrackerGroup tracker={root} />, { rows: 10 });
    for (let index = 0; index < 30; index++) root.add(`task-${index}`).fail(`broken ${index}`);
    root.fail();
    await app.unmount();
    const names = app.terminal.text().match(/task-\d+/g);
    expect([names.length, new Set(names).size]).toEqual([30, 30]);
  });
});

describe('a failure that the frame cuts is printed in full above it', () => {
  const REASON = 'registry answered 503 Service Unavailable, retry with --offline';

  /** What is above the last frame. */
  async function printedAfter(work, boxProps = {}, columns = 40) {
    const root = new Tracker('Install', { clock: createClock() });
    const element = (
      <Box {...boxProps}>
        <TrackerGroup tracker={root} />
      </Box>
    );
    const app = await renderInk(element, { columns, rows: 6 });
    work(root);
    root.fail();
    await app.unmount();
    const text = app.terminal.text();
    return text.slice(0, text.lastIndexOf('✖ Install'));
  }
  const wordsOf = (text) => text.replace(/[┆\s]+/g, ' ');

  test.each([
    ['a step', (root) => root.add('Audit').fail(new Error(REASON))],
    ['the root', (root) => root.fail(REASON)],
    ['in a narrow box', (root) => root.add('Audit').fail(REASON), { width: 30 }, 120],
    ['in a low box', (root) => root.add('Audit').fail(REASON), { height: 1 }, 120],
  ])('%s', async (_name, work, boxProps = {}, columns = 40) => {
    expect(wordsOf(await printedAfter(work, boxProps, columns)).split(REASON)).toHaveLength(2);
  });

  test('with its output', async () => {
    const printed = await printedAfter(
      (root) => {
        const step = root.add('Audit');
        step.output().write('1\n2\n3\n');
        step.fail('bad');
      },
      { height: 3 },
    );
    expect(wordsOf(printed)).toBe('✖ Audit bad 1 2 3 ');
  });

  test('and so is the message of a success', async () => {
    const message = `deployed to https://example.com/${'long/'.repeat(12)}`;
    const root = new Tracker('Deploy', { clock: createClock() });
    const app = await mount(<TrackerGroup tracker={root} />, { columns: 40 });
    root.succeed(message);
    await app.advance();
    expect(app.terminal.text({ unwrap: true })).toContain(message.split(' ')[2]);
  });

  test('and inside Static nothing is cut', () => {
    const root = new Tracker('Audit', { clock: createClock() });
    root.fail(REASON);
    const element = <Static items={[1]}>{(key) => <TrackerGroup key={key} tracker={root} />}</Static>;
    expect(wordsOf(renderToString(element, { columns: 40 }))).toContain(REASON);
  });

  test('but not one that is whole', async () => {
    expect(await printedAfter((root) => root.add('Audit').fail('bad'))).toBe('');
  });
});
