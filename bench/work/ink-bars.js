import { Box, render, Text } from 'ink';
import { createElement as h, useState } from 'react';
import { BARS, runContender, STEPS, updateInTurn } from '../contender.js';

const names = Array.from({ length: BARS }, (_, index) => `task ${index}`);

await runContender({
  async gaugeline() {
    const [{ Tracker }, { TrackerGroup }] = await Promise.all([import('gaugeline'), import('gaugeline/ink')]);
    const root = new Tracker('job');
    const bars = names.map((name) => root.add(name, { total: STEPS }));
    const app = render(h(TrackerGroup, { tracker: root }));
    await updateInTurn((index) => bars[index].advance());
    app.unmount();
  },
  async 'an idle Ink app'() {
    const app = render(h(Text, null, 'job'));
    await updateInTurn(() => {});
    app.unmount();
  },
  async 'Ink UI'() {
    const { ProgressBar, Spinner } = await import('@inkjs/ui');
    const setters = [];
    const Row = ({ index }) => {
      const [value, setValue] = useState(0);
      setters[index] = setValue;
      const percent = (100 * value) / STEPS;
      return h(
        Box,
        { gap: 1 },
        h(Spinner, { label: names[index] }),
        h(Box, { width: 22 }, h(ProgressBar, { value: percent })),
        h(Text, null, `${Math.floor(percent)}%`),
      );
    };
    const app = render(h(Box, { flexDirection: 'column' }, ...names.map((_, index) => h(Row, { index }))));
    await updateInTurn((index, value) => setters[index](value));
    app.unmount();
  },
});
