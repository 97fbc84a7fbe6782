import { Elapsed } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { Box, renderToString, Text } from 'ink';
import { expect, test } from 'vitest';
import { mount, mountRaw, Tracker } from './support.tsx';

test.each([
  ['inside a text', (time) => <Text>({time})</Text>],
  ['beside texts', (time) => [<Text key="(">(</Text>, time, <Text key=")">)</Text>]],
])('%s, it ticks from its mount and its neighbours make room', async (_name, around) => {
  const clock = createClock();
  clock.advance(5000);
  const view = () => (
    <Box>
      {around(<Elapsed key="time" />)}
      <Text>|</Text>
    </Box>
  );
  const app = await mount(view(), { clock });
  const screens = [app.screen()];
  for (const step of [999, 1, 9000, 55_000]) {
    await app.advance(step);
    screens.push(app.screen());
  }
  await app.rerender(view());
  expect([...screens, app.screen()]).toEqual(['(0s)|', '(0s)|', '(1s)|', '(10s)|', '(1m 05s)|', '(1m 05s)|']);
  await app.unmount();
  expect(clock.timers).toBe(0);
});

test("a tracker's time begins and stops with it", async () => {
  const clock = createClock();
  const job = new Tracker('Job', { total: 2, clock });
  const app = await mount(<Elapsed tracker={job} />, { clock });
  await app.advance(3000);
  expect(app.screen()).toBe('0s');
  job.advance();
  await app.advance(12_000);
  expect(app.screen()).toBe('12s');
  job.succeed();
  await app.advance(5000);
  expect([app.screen(), clock.timers]).toEqual(['12s', 0]);
});

test.each(['off', 'plain'])('it stays in its sentence in the mode %s, and prints no line', (mode) => {
  const clock = createClock();
  const job = new Tracker('Job', { clock });
  job.advance();
  const element = (
    <Text>
      Took <Elapsed tracker={job} />.
    </Text>
  );
  const { frames } = mountRaw(element, { clock, env: { GAUGELINE_MODE: mode } });
  clock.advance(2000);
  job.succeed();
  expect(frames.at(-1)).toBe('Took 2s.');
  expect(frames.join()).not.toContain('Job');
});

test('it renders to a string', () => {
  expect(renderToString(<Elapsed />)).toBe('0s');
});
