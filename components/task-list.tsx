import { type ReactElement, useMemo, useRef, useState } from 'react';
import { refuseElement } from '../src/text/elements.ts';
import { invalidOption, reasonOf } from '../src/text/errors.ts';
import type { Unit } from '../src/text/format.ts';
import { snapshotBranch } from '../src/tracker/branch.ts';
import { roundedTo, toSize, toText } from '../src/tracker/inputs.ts';
import { fractionToShow } from '../src/tracker/shown-figures.ts';
import { isEnded, type TrackerSnapshot, type TrackerState, type TrackerView } from '../src/tracker/snapshot.ts';
import { usePlainLines } from './app/use-plain-lines.ts';
import { useSetup } from './app/use-setup.ts';
import { checkState, toFraction } from './props/shared-props.ts';
import { type Tree, type TreeProps, TreeView } from './rows/tree-view.tsx';
import type { TrackerGroupProps } from './tracker-group.tsx';

/** One row of a `TaskList`. A tracker's snapshot is one too. */
export interface TaskItem {
  name: string;
  /** Tells it from its siblings, for `renderRow` and `TaskBrowser`. Default: its name. */
  key?: string | number;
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
  return <TreeView tree={useTaskTree(props.tasks, props)} props={props} />;
}

const TEXT_FIELDS = ['name', 'detail', 'message', 'output'] as const;

/** The key of each task that has been read. */
const keys = new WeakMap<TrackerView, string>();

/** Reads plain data as a tree. For a browser, whose keys must not cost what the list holds, once for each array. */
export function useTaskTree(
  tasks: readonly TaskItem[],
  props: Omit<TrackerGroupProps, 'tracker'>,
  isBrowsed = false,
): Tree {
  const setup = useSetup();
  const { frames } = setup;
  const needsKeys = isBrowsed || props.renderRow !== undefined;
  // Other lists are read at each render, because they may have been changed in place.
  const { children, branch, running, isUntimed } = useMemo(() => {
    const children = snapshotsOf(tasks, 'tasks', () => frames.elapsedMs);
    if (needsKeys) giveKeys(children, '');
    const branch = snapshotBranch({
      name: '',
      state: 'running',
      value: 0,
      children,
      get elapsedMs() {
        return headStartMs + frames.elapsedMs;
      },
    });
    const isUntimed = tasks.every((task) => !('elapsedMs' in task));
    return { children, branch, running: firstRunning(children), isUntimed };
  }, [isBrowsed ? tasks : {}, frames]);
  // The spinners of a snapshot set out from where its tracker's were.
  const [headStartMs]: [number, unknown] = useState(children[0]?.elapsedMs ?? 0);
  // Plumbing keeps a tree's columns steady by the identity of its top.
  const top = Object.assign(useRef({}).current, branch);
  usePlainLines(setup, running?.name, running?.fraction);
  const options = {
    hidesRoot: true,
    hidesEnded: isBrowsed && props.showEnded === false,
    collapse: props.collapse,
    isUntimed,
  };
  return { top, options, isAnimated: running !== undefined, keyOf: (task) => keys.get(task.view()) ?? '' };
}

/** A task is known by its place among the siblings that share its `key`, or else its name. */
function giveKeys(tasks: (TrackerSnapshot & Pick<TaskItem, 'key'>)[], above: string): void {
  const seen = new Map<string, number>();
  for (const task of tasks) {
    const own = JSON.stringify(task.key ?? task.name);
    seen.set(own, (seen.get(own) ?? 0) + 1);
    const key = above + own + seen.get(own);
    keys.set(task, key);
    if (task.children.length > 0) giveKeys(task.children, key);
  }
}

function snapshotsOf(tasks: readonly TaskItem[], prop: string, animationMs: () => number): TrackerSnapshot[] {
  if (!Array.isArray(tasks)) throw invalidOption(prop, tasks, 'a list of tasks such as { name: "Build" }');
  return tasks.map((task: TaskItem & Partial<TrackerSnapshot>) => {
    if (typeof task !== 'object' || task === null)
      throw invalidOption('task', task, 'an object such as { name: "Build" }');
    for (const field of TEXT_FIELDS) refuseElement(task[field], field);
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
