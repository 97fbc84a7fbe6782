import { ProgressBar, Spinner } from 'gaugeline/ink';
import { renderBar, renderSpinner } from 'gaugeline/plumbing';
import { createClock } from 'gaugeline/testing';
import { themes } from 'gaugeline/themes';
import { Box, renderToString, Text, Transform } from 'ink';
import { useEffect, useState } from 'react';
import { expect, test } from 'vitest';
import { cellsOf, mount, Tracker } from './support.tsx';

const green = (text) => `\x1b[32m${text}\x1b[39m`;

test('a spinner turns inside a text, in the colour of that text', async () => {
  const app = await mount(
    <Transform transform={green}>
      <Text>
        <Spinner /> Loading
      </Text>
    </Transform>,
  );
  expect(app.screen({ styled: true })).toBe('<green>⠋ Loading</>');
  await app.advance(80);
  expect(app.screen({ styled: true })).toBe('<green>⠙ Loading</>');
  await app.rerender(<Text>done</Text>);
  expect(app.clock.timers).toBe(0);
});

test('a bar follows its tracker inside a text', async () => {
  const clock = createClock();
  const job = new Tracker('Job', { total: 10, clock });
  const element = (
    <Text>
      Job <ProgressBar tracker={job} width={10} /> of 10
    </Text>
  );
  const app = await mount(element, { clock });
  job.advance(5);
  await app.advance(80);
  expect(app.screen({ styled: true })).toBe(cellsOf(`Job ${renderBar(0.5, { width: 10, colorLevel: 3 })} of 10`));
});

test("without a width, a bar there has the theme's", () => {
  const element = (
    <Text>
      [<ProgressBar value={1} />]
    </Text>
  );
  expect(renderToString(element)).toBe(`[${'━'.repeat(themes.default.bar.width)}]`);
});

test('the text makes room as a spinner comes, changes and goes', async () => {
  const view = (label) => (
    <Box>
      <Text>a {label && <Spinner label={label} />}</Text>
      <Text>|</Text>
    </Box>
  );
  const app = await mount(view(undefined));
  for (const [label, expected] of [
    ['one', 'a ⠋ one|'],
    ['one two', 'a ⠋ one two|'],
    [<Text key="">three</Text>, 'a ⠋ three|'],
    ['x\x1b[2J\ny', 'a ⠋ x y|'],
    [undefined, 'a |'],
  ]) {
    await app.rerender(view(label));
    expect(app.screen()).toBe(expected);
  }
});

test('a label can be elements, which may render by themselves', async () => {
  const Count = () => {
    const [count, setCount] = useState(1);
    useEffect(() => setCount(1000), []);
    return <Transform transform={green}>{count}</Transform>;
  };
  const app = await mount(
    <Box>
      <Spinner
        label={
          <>
            <Count /> files
          </>
        }
      />
      <Text>|</Text>
    </Box>,
  );
  const glyph = renderSpinner(0, { colorLevel: 3 });
  expect(app.screen({ styled: true })).toBe(cellsOf(`${glyph} ${green(1000)} files|`));
});

test.each([
  [{ screenReader: true }, 'running Loading.'],
  [{ env: { GAUGELINE_MODE: 'off' } }, '.'],
])('inside a text with %j', async (options, expected) => {
  const element = (
    <Text>
      <Spinner label={<Text bold>Loading</Text>} />.
    </Text>
  );
  expect((await mount(element, options)).screen()).toBe(expected);
});

test.each([
  ['as its neighbour', (spinner) => spinner],
  ['in a box', (spinner) => <Box flexDirection="column">{spinner}</Box>],
])('a spinner that a text squeezes keeps its ellipsis, %s', (_name, around) => {
  const element = (
    <Box>
      {around(<Spinner label="Thinking hard about it" />)}
      <Text>|and a text that takes much of the row, and then more</Text>
    </Box>
  );
  for (let columns = 30; columns < 70; columns++) expect(renderToString(element, { columns })).toMatch(/^⠋ .*… ?\|and/);
});
