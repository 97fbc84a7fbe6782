// Apps that are shown both by `renderInk` and by Ink itself in a pseudo-terminal of 30 by 4. Each has three steps.
import { TaskList } from 'gaugeline/ink';
import { Box, Static, Text, useStderr, useStdout } from 'ink';
import { Fragment, createElement as h, useEffect } from 'react';

const text = (content) => h(Text, { key: content }, content);
const lines = (count, step) => text(Array.from({ length: count }, (_, row) => `row ${row} of ${step}`).join('\n'));
const both = (first, second) => h(Fragment, null, first, second);
const items = (step) => h(Static, { items: ['a', 'b', 'c'].slice(0, step + 1) }, (item) => text(`item ${item}`));
const page = (step) =>
  h(
    Box,
    { height: 4, flexDirection: 'column', justifyContent: 'space-between' },
    text('HEADER'),
    text(`FOOTER ${step}`),
  );
const tasks = (step) => [...'abcdef'].map((name, index) => ({ name, state: index < step ? 'succeeded' : 'pending' }));

function Writes({ out, error }) {
  const [stdout, stderr] = [useStdout(), useStderr()];
  useEffect(() => {
    if (out) stdout.write(out);
    if (error) stderr.write(error);
  }, [out, error, stdout, stderr]);
  return null;
}
const printing = (step) => h(Writes, { out: `out ${step}\n`, error: `error ${step}\n` });

export const APPS = {
  short: (step) => lines(2, step),
  'one row to spare': (step) => lines(3, step),
  'as tall as the window': page,
  'taller than the window': (step) => lines(6, step),
  'grows to fill the window': (step) => lines(3 + step, step),
  'shrinks from a full window': (step) => lines([5, 4, 2][step], step),
  'empty at the end': (step) => (step < 2 ? lines(2, step) : null),
  'with Static': (step) => both(items(step), lines(2, step)),
  'full, with Static': (step) => both(items(step), page(step)),
  'prints on both streams': (step) => both(printing(step), lines(1, step)),
  'full, and prints': (step) => both(printing(step), page(step)),
  'prints, fills the window and shrinks': (step) => both(printing(0), lines([1, 4, 1][step], step)),
  'a list that has to fit': (step) => h(TaskList, { tasks: tasks(step) }),
  'switches screens by itself': (step) =>
    both(h(Writes, { out: ['', '\x1b[?1049h', '\x1b[?1049l'][step] }), lines(2, 0)),
  'alternate screen, short': (step) => both(printing(step), lines(1, step)),
  'alternate screen, full': page,
};
