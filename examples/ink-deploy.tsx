// A deploy whose state is in a reducer. A step that fails is retried with R: npx tsx examples/ink-deploy.tsx
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { type TaskItem, TaskList } from 'gaugeline/ink';
import { render, Text, useApp, useInput } from 'ink';
import { useEffect, useReducer } from 'react';

export interface Step {
  name: string;
  run(report: (value: number, total: number) => void): Promise<string>;
}

type Action =
  | { type: 'progress'; value: number; total: number }
  | { type: 'succeed' | 'fail'; message: string }
  | { type: 'retry' };

/** Every action is about the first task that has not succeeded. */
function reduce(tasks: TaskItem[], action: Action): TaskItem[] {
  const current = tasks.findIndex(({ state }) => state !== 'succeeded');
  return tasks.map((task, index): TaskItem => {
    const { name } = task;
    if (index === current + 1 && action.type === 'succeed') return { name, state: 'running' };
    if (index !== current) return task;
    if (action.type === 'progress') return { ...task, value: action.value, total: action.total };
    if (action.type === 'retry') return { name, state: 'running', detail: 'trying again' };
    return { name, state: action.type === 'fail' ? 'failed' : 'succeeded', message: action.message };
  });
}

export function Deploy({ steps }: { steps: Step[] }) {
  const first = steps.map(({ name }, index): TaskItem => ({ name, state: index === 0 ? 'running' : 'pending' }));
  const [tasks, dispatch] = useReducer(reduce, first);
  const running = steps[tasks.findIndex(({ state }) => state === 'running')];
  const hasFailed = tasks.some(({ state }) => state === 'failed');

  useEffect(() => {
    running
      ?.run((value, total) => dispatch({ type: 'progress', value, total }))
      .then(
        (message) => dispatch({ type: 'succeed', message }),
        (error: Error) => dispatch({ type: 'fail', message: error.message }),
      );
  }, [running]);

  const { exit } = useApp();
  useEffect(() => {
    if (!running && !hasFailed) exit();
  }, [running, hasFailed, exit]);
  const giveUp = () => exit(new Error('The deploy failed'));
  useInput((key) => (key === 'r' ? dispatch({ type: 'retry' }) : giveUp()), { isActive: hasFailed });

  return (
    <>
      <TaskList tasks={tasks} />
      {hasFailed && <Text>Press R to retry, or any other key to give up.</Text>}
    </>
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  let uploads = 0;
  const upload: Step['run'] = async (report) => {
    uploads++;
    for (let file = 1; file <= 40; file++) {
      await sleep(50);
      if (uploads === 1 && file === 25) throw new Error('connection reset');
      report(file, 40);
    }
    return '40 files';
  };
  const steps = [
    { name: 'Build', run: () => sleep(1000, '1.2 MB') },
    { name: 'Upload', run: upload },
    { name: 'Switch traffic', run: () => sleep(800, 'live') },
  ];
  const app = render(<Deploy steps={steps} />);
  await app.waitUntilExit().catch(() => {
    process.exitCode = 1;
  });
}
