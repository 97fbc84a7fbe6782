// Two panes: gauges in one that is sized by its title, and jobs in one that grows: npx tsx examples/ink-dashboard.tsx
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Tracker } from 'gaugeline';
import { ProgressBar, Spinner, TrackerGroup, useTracker } from 'gaugeline/ink';
import { Box, render, Text } from 'ink';

export function Dashboard({ jobs, diskUsed }: { jobs: Tracker; diskUsed: number }) {
  const { state } = useTracker(jobs);
  const pane = { flexDirection: 'column', borderStyle: 'round', paddingX: 1 } as const;
  return (
    <Box>
      <Box {...pane} flexShrink={0}>
        <Text bold>Nightly video encoding</Text>
        <Box gap={1}>
          <Text>Jobs</Text>
          <ProgressBar tracker={jobs} showPercent />
        </Box>
        <Box gap={1}>
          <Text>Disk</Text>
          <ProgressBar value={diskUsed} max={100} color={diskUsed > 80 ? 'red' : 'blue'} showPercent />
        </Box>
        <Spinner state={state} label={state} />
      </Box>
      <Box {...pane} flexGrow={1}>
        <TrackerGroup tracker={jobs} showRoot={false} />
      </Box>
    </Box>
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const jobs = new Tracker('Encoding');
  const app = render(<Dashboard jobs={jobs} diskUsed={86} />);
  const encode = (name: string, index: number) =>
    jobs.run(name, async (job) => {
      for (const _frame of job.track(Array.from({ length: 40 * (index + 1) }))) await sleep(25);
    });
  await jobs.run(() => Promise.all(['intro.mp4', 'keynote.mp4', 'panel.mp4', 'workshop.mp4'].map(encode)));
  // The spinner's state is React's, and arrives a turn later.
  await sleep(0);
  app.unmount();
}
