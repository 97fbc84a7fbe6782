import { type ReactElement, useRef, useState } from 'react';
import { invalidOption, reasonOf } from '../src/text/errors.ts';
import type { Unit } from '../src/text/format.ts';
import { snapshotBranch } from '../src/tracker/branch.ts';
import { roundedTo, toSize, toText } from '../src/tracker/inputs.ts';
import { fractionToShow } from '../src/tracker/shown-figures.ts';
import { isEnded, type TrackerSnapshot, type TrackerState } from '../src/tracker/snapshot.ts';
import { usePlainLines } from './app/use-plain-lines.ts';
import { useSetup } from './app/use-setup.ts';
import { checkState, toFraction, widthOrFill } from './props/shared-props.ts';
import { Rows } from './rows/rows.tsx';
import { type TreeProps, useTreeRows } from './rows/use-tree-rows.ts';

/** One row of a `TaskList`. A tracker's snapshot is one too. */
export interface TaskItem {
  name: string;
  /** Default `pending`. */
  state?: TrackerState;
  value?: number;
  total?: number;
  unit?: Unit;
  /** Shown until the task has ended. */
  detail?: string;
  /** Shown once it has ended. */
  message?: string;
  /** Lines to show under the row. */
  output?: string | readonly string[];
  children?: readonly TaskItem[];
}

export interface TaskListProps extends TreeProps {
  tasks: readonly TaskItem[];
}

/** Tasks from plain data, a row each. Where they do not all fit, running and failed ones stay. */
export function TaskList(props: TaskListProps): ReactElement {
  const setup = useSetup();
  const { frames } = setup;
  const children = snapshotsOf(props.tasks, 'tasks', () => frames.elapsedMs);
  // The spinners of a snapshot set out from where its tracker's were.
  const [headStartMs] = useState(children[0]?.elapsedMs ?? 0);
  const branch = snapshotBranch({
    name: '',
    state: 'running',
    value: 0,
    children,
    get elapsedMs() {
      return headStartMs + frames.elapsedMs;
    },
  });
  // Plumbing keeps a tree's columns steady by the identity of its top.
  const top = Object.assign(useRef({}).current, branch);
  const isUntimed = props.tasks.every((task) => !('elapsedMs' in task));
  const { draw } = useTreeRows(setup, top, props, { hidesRoot: true, isUntimed });
  const running = firstRunning(children);
  usePlainLines(setup, running?.name, running?.fraction);

  return (
    <Rows
      setup={setup}
      draw={draw}
      width={widthOrFill(props.width)}
      hasWords
      isElastic
      isAnimated={running !== undefined}
    />
  );
}

function snapshotsOf(tasks: readonly TaskItem[], prop: string, animationMs: () => number): TrackerSnapshot[] {
  if (!Array.isArray(tasks)) throw invalidOption(prop, tasks, 'a list of tasks such as { name: "Build" }');
  return tasks.map((task: TaskItem & Partial<TrackerSnapshot>) => {
    if (typeof task !== 'object' || task === null)
      throw invalidOption('task', task, 'an object such as { name: "Build" }');
    const state = checkState(task.state ?? 'pending');
    const total = toSize(task.total);
    const value = roundedTo(total, toSize(task.value) ?? 0);
    const fraction = task.fraction ?? (total === undefined ? undefined : toFraction(value, total));
    const sweeps = state === 'running' && value > 0 && fractionToShow({ state, value, total, fraction }) === undefined;
    return {
      ...task,
      name: toText(task.name),
      state,
      value,
      total,
      fraction,
      unit: toText(task.unit) || undefined,
      detail: toText(task.detail) || undefined,
      // In a retry, the reason of the last failure may still be there.
      message: (isEnded(state) && reasonOf(task.message ?? '')) || undefined,
      output: linesOf(task.output),
      children: snapshotsOf(task.children ?? [], 'children', animationMs),
      // Plain data has no time to tell, but the bar of work without a total moves by it.
      get elapsedMs() {
        return task.elapsedMs ?? (sweeps ? animationMs() : 0);
      },
    };
  });
}

function linesOf(output: TaskItem['output']): string[] {
  if (Array.isArray(output)) return output.map(toText);
  return output ? toText(output).trimEnd().split(/\r?\n/) : [];
}

/** The deepest task of the first branch that has one. */
function firstRunning(tasks: TrackerSnapshot[]): TrackerSnapshot | undefined {
  for (const task of tasks) {
    const running = firstRunning(task.children) ?? (task.state === 'running' ? task : undefined);
    if (running) return running;
  }
  return undefined;
}
