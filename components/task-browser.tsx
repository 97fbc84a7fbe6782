import { type Key, useInput, useStdin } from 'ink';
import { type ReactElement, useEffect, useReducer, useRef, useState } from 'react';
import { messageLines } from '../src/plumbing/figures.ts';
import { OutputPane } from '../src/plumbing/output-pane.ts';
import { AT_LEFT_EDGE, remarkPainter, taskRowOf } from '../src/plumbing/row.ts';
import { alone } from '../src/plumbing/select-rows.ts';
import { TaskCursor } from '../src/plumbing/task-cursor.ts';
import type { Entry, TreeOptions } from '../src/plumbing/tree.ts';
import { spaces } from '../src/text/fit.ts';
import { textWidth } from '../src/text/width.ts';
import type { Branch } from '../src/tracker/branch.ts';
import type { TrackerView } from '../src/tracker/snapshot.ts';
import { useSetup } from './app/use-setup.ts';
import { IS_INK_6 } from './ink-internals/elements.ts';
import { type Room, TreeView } from './rows/tree-view.tsx';
import { type TaskItem, useTaskTree } from './task-list.tsx';
import { type TrackerGroupProps, trackerTreeOf } from './tracker-group.tsx';

export interface TaskBrowserProps extends Omit<TrackerGroupProps, 'tracker'> {
  tracker?: TrackerGroupProps['tracker'];
  /** In place of a `tracker`. They are read again when the array is another. */
  tasks?: readonly TaskItem[];
  /** With `false`, it ignores the keyboard. */
  isActive?: boolean;
  /** Called when Enter opens a task. */
  onSelect?(task: TrackerView): void;
}

const HOME = /^\x1b(\[H|OH|\[[17]~)$/;
const END = /^\x1b(\[F|OF|\[[48]~)$/;
const NO_TASKS: TaskItem[] = [];
/** Where nothing limits the list, as in a scrolling view. */
const TALLEST = 1000;

/** A list to move through with the keyboard, in which Enter opens a task's output. */
export function TaskBrowser(props: TaskBrowserProps): ReactElement {
  const { isActive: wantsKeys = true, onSelect } = props;
  const { app, output, look } = useSetup();
  const { stdin, isRawModeSupported } = useStdin();
  const hasKeyboard = Boolean(isRawModeSupported) && output.mode === 'live';
  const isActive = hasKeyboard && wantsKeys;
  const listed = useTaskTree(props.tasks ?? NO_TASKS, props, true);
  const tree = props.tasks ? listed : trackerTreeOf(props, 'TaskBrowser');
  const [cursor] = useState(() => new TaskCursor(tree));
  const opened = useRef<{ task: Branch; pane: OutputPane }>(undefined);
  const shown = useRef<Room>({ width: 0, height: 1 });
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  cursor.tree = tree;

  const move = (rows: number, pages = 0): void => {
    const { width } = shown.current;
    // A page leaves out the line under the list, and the one above the output.
    const height = Math.floor(Math.min(shown.current.height, props.maxRows ?? Infinity, TALLEST));
    if (opened.current) opened.current.pane.scroll(rows, pages, width, height - 1, look);
    else cursor.move(rows + pages * Math.max(1, height - 1), height);
    redraw();
  };
  const setOpened = (task?: Branch): void => {
    opened.current = task && { task, pane: new OutputPane() };
    redraw();
  };
  useEffect(() => {
    app.beforeExit.add(setOpened);
    return () => void app.beforeExit.delete(setOpened);
  });
  const onKey = (_input: string, key: Key): void => {
    const task = key.return && !opened.current ? cursor.task : undefined;
    if (task || key.escape) {
      setOpened(task);
      if (task) onSelect?.(task.view());
    } else if (key.upArrow || key.downArrow) move(key.upArrow ? -1 : 1);
    else if (key.pageUp || key.pageDown) move(0, key.pageUp ? -1 : 1);
    else if (key.home || key.end) move(key.home ? -Infinity : Infinity);
  };
  useInput(onKey, { isActive });
  // Before Ink 6.6, `useInput` does not tell these two keys from any other that types nothing.
  useEffect(() => {
    if (!isActive || !IS_INK_6) return;
    const onData = (keys: unknown): void => {
      if (HOME.test(String(keys))) move(-Infinity);
      if (END.test(String(keys))) move(Infinity);
    };
    stdin.on('data', onData);
    return () => void stdin.off('data', onData);
  });

  const list = (shape: TreeOptions): Entry[] => {
    const height = Math.min(shape.height, TALLEST);
    const open = opened.current;
    if (!open) return cursor.entries({ ...shape, height }, look);
    const { task } = cursor;
    if (task && tree.keyOf(task) === tree.keyOf(open.task)) open.task = task;
    const chosen = alone(open.task);
    // A success lets go of its output, but not while somebody is reading it.
    open.pane.lines = open.task.tail ?? chosen.view.output ?? open.pane.lines;
    const { view } = chosen;
    const hasReason = view.state === 'failed' || view.state === 'warned';
    open.pane.reason = hasReason ? messageLines(view, false) : [];
    if (hasReason && !props.renderRow) chosen.view = { ...view, message: undefined };
    const lines = open.pane.draw(shape.width, height - 1, look, remarkPainter(view, look));
    return [taskRowOf(chosen, AT_LEFT_EDGE, shape, look), ...lines];
  };
  const mark = `${look.glyphs.separator} `;
  const paint = isActive ? look.paintState.running : look.paint.guide;
  const gutter = (entry: Entry): string =>
    typeof entry !== 'string' && entry.isMarked ? paint(mark) : spaces(textWidth(mark));
  const browsing = { list, shown, gutter: opened.current ? undefined : gutter };
  return <TreeView tree={tree} props={props} browsing={hasKeyboard ? browsing : undefined} />;
}
