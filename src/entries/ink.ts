import { checkPeers } from '../../components/app/peers.ts';

export { Elapsed, type ElapsedProps } from '../../components/elapsed.tsx';
export { Gauge, type GaugeProps } from '../../components/gauge.tsx';
export { Log, type LogProps } from '../../components/log.tsx';
export { LogLine, type LogLineProps } from '../../components/log-line.tsx';
export { ProgressBar, type ProgressBarProps } from '../../components/progress-bar.tsx';
export type { RowInfo } from '../../components/rows/composed-rows.tsx';
export { Spinner, type SpinnerProps } from '../../components/spinner.tsx';
export { TaskBrowser, type TaskBrowserProps } from '../../components/task-browser.tsx';
export { type TaskItem, TaskList, type TaskListProps } from '../../components/task-list.tsx';
export { ThemeProvider, type ThemeProviderProps } from '../../components/theme-provider.tsx';
export { TrackerGroup, type TrackerGroupProps } from '../../components/tracker-group.tsx';
export { type Task, useTask } from '../../components/use-task.ts';
export { useTheme } from '../../components/use-theme.ts';
export { useTracker } from '../../components/use-tracker.ts';
export type { RowCells } from '../plumbing/cells.ts';

checkPeers();
