import { Tracker } from 'gaugeline';
import { ProgressBar, ThemeProvider, TrackerGroup } from 'gaugeline/ink';

export const app = (
  <ThemeProvider theme="npm">
    <TrackerGroup tracker={new Tracker('job')} maxRows={12} />
    {/* @ts-expect-error: the types are real, so a wrong prop is caught. */}
    <ProgressBar fraction={0.4} />
  </ThemeProvider>
);
