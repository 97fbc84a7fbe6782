import { Gauge, Log, ProgressBar, Spinner, TaskList, TrackerGroup } from 'gaugeline/ink';
import { renderBar, renderGauge, renderTrackers } from 'gaugeline/plumbing';
import { createClock, renderInk } from 'gaugeline/testing';
import { Box, renderToString, Text, Transform } from 'ink';
import { describe, expect, test } from 'vitest';
import { loggerAside, mount, Tracker } from './support.tsx';

/** What `<Text color="red">` does where chalk has colours. */
const Red = ({ children }) => (
  <Transform transform={(text) => `\x1b[31m${text.replaceAll('\x1b[39m', '\x1b[39m\x1b[31m')}\x1b[39m`}>
    {children}
  </Transform>
);
const Bar = (props) => <ProgressBar value={0.5} width={8} {...props} />;

// biome-ignore format: a table
const CELLS = {
  'a colour': [<Bar key="" color="greenBright" />, '<green-bright>━━━━</><dim>────</>'],
  'a colour when full': [<Bar key="" color="#ff8800" value={1} />, '<#ff8800>━━━━━━━━</>'],
  'a track colour': [<Bar key="" trackColor="rgb(1, 2, 3)" />, '<gradient>━━━━</><#010203>────</>'],
  'a character': [<Bar key="" character="█" value={0.57} />, '<gradient>████</><dim>────</>'],
  'a maximum': [<Bar key="" value={25} max={100} />, '<gradient>━━</><dim>──────</>'],
  'a maximum of nothing': [<Bar key="" value={0} max={0} />, '<dim>────────</>'],
  'a percentage': [<Bar key="" showPercent width={13} />, '<gradient>━━━━</><dim>────</>  50%'],
  'a percentage that is not yet whole': [<Bar key="" showPercent value={0.999} width={7} />, '<gradient>━╸</>  99%'],
  'a sum that misses 1 by rounding error': [<Bar key="" showPercent color="red" value={0.7 + 0.1 + 0.1 + 0.1} width={7} />, '<red>━━</> 100%'],
  'a bar in a red text': [<Red key=""><Bar /> a</Red>, '<red>━━━━</><black-bright>────</><red> a</>'],
  'a blue bar in a red text': [<Red key=""><Bar color="blue" trackColor="white" /></Red>, '<blue>━━━━</><white>────</>'],
  'a spinner with a colour': [<Spinner key="" color="magenta" label="a" />, '<magenta>⠋</> a'],
  'the same in a red text': [<Red key=""><Spinner color="magenta" /> a</Red>, '<magenta>⠋</><red> a</>'],
  'a spinner that has failed': [<Spinner key="" color="magenta" state="failed" label="a" />, '<red>✖</> a'],
  'a wide spinner that has ended': [<Spinner key="" spinner={['...', ':::']} state="succeeded" label="a" />, '<green>✔  </> a'],
};

test.each(Object.entries(CELLS))('%s', async (_name, [element, expected]) => {
  expect((await mount(element)).screen({ styled: true, gradients: false })).toBe(expected);
});

test('a character that the terminal lacks gives way to ASCII', async () => {
  const env = { LANG: 'C' };
  expect((await mount(<Bar character="█" />, { env })).screen()).toBe('[===   ]');
  expect((await mount(<Bar character="#" />, { env })).screen()).toBe('[###   ]');
});

test('a spinner rests once it has ended, and tells a screen reader', async () => {
  const app = await mount(<Spinner label="Build" />);
  await app.rerender(<Spinner label="Build" state="succeeded" />);
  expect([app.screen(), app.clock.timers]).toEqual(['✔ Build', 0]);
  expect((await mount(<Spinner label="Build" state="failed" />, { screenReader: true })).screen()).toBe(
    'Build: failed',
  );
});

describe('a width in percent', () => {
  const job = new Tracker('Job', { total: 10, clock: createClock() });
  job.advance(5);

  test.each([
    ['ProgressBar', <ProgressBar key="" value={0.5} width="50%" />, (width) => renderBar(0.5, { width })],
    ['Gauge', <Gauge key="" value={0.5} width="50%" />, (width) => renderGauge({ completed: 0.5 }, { width })],
    [
      'TrackerGroup',
      <TrackerGroup key="" tracker={job} width="50%" />,
      (width) => renderTrackers(job.snapshot(), { width }),
    ],
    [
      'TaskList',
      <TaskList key="" tasks={[{ name: 'x'.repeat(50) }]} width="50%" />,
      (width) => `○ ${'x'.repeat(width - 3)}…`,
    ],
  ])('of %s is a share of its parent, through a resize', async (_name, element, draw) => {
    const app = await mount(<Box paddingRight={20}>{element}</Box>);
    expect(app.screen()).toBe(draw(30));
    await app.resize(60);
    expect(app.screen()).toBe(draw(20));
  });

  test('inside a text is a share of the window', () => {
    const element = (
      <Text>
        [<Bar width="10%" />]
      </Text>
    );
    expect(renderToString(element, { columns: 40 })).toBe('[━━──]');
  });
});

test.each([
  [<Bar key="" width="wide" />, 'a percentage such as "50%"'],
  [<Bar key="" character="日" />, '"character" must be one cell wide'],
  [<Bar key="" character={'\x1b[2J#'} />, '"character" must be one cell wide'],
  [<Bar key="" color="gren" />, 'Did you mean "green"'],
  [<Spinner key="" color="gren" />, 'Did you mean "green"'],
  [<Spinner key="" state="succeded" />, 'Did you mean "succeeded"'],
])('mistake %# is named', async (element, message) => {
  await expect(renderInk(element)).rejects.toThrow(message);
});

test('no text becomes a command to a CI runner', async () => {
  const { log } = loggerAside();
  const job = new Tracker('Job', { clock: createClock() });
  const element = (
    <>
      <Log logger={log} />
      <TrackerGroup tracker={job} />
      <TaskList tasks={[{ name: '##vso[task.complete]' }]} />
    </>
  );
  const app = await mount(element, { env: { CI: 'true', GITHUB_ACTIONS: 'true' } });
  log.info('first\n%s', '::error::logged');
  job.fail('##vso[task.complete]');
  expect(app.screen().match(/error|vso/g)).toHaveLength(4);
  expect(app.screen()).not.toMatch(/::error::|##vso\[/);
});
