// Rows that the author draws. Blank `Rows` of the same height take their place in the layout, and the JSX lies over
// them. So the list is fitted as any other is, and a frame is never taller than the window while React catches up.
import { Box, type DOMElement, measureElement, Text } from 'ink';
import { type ReactElement, type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { drawCells, type RowCells } from '../../src/plumbing/cells.ts';
import { keptOutputOf, OUTPUT_LINES_ON_TERMINAL } from '../../src/plumbing/record.ts';
import { drawBeneath, drawTail, type TaskRow } from '../../src/plumbing/row.ts';
import type { Entry, TreeOptions } from '../../src/plumbing/tree.ts';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import type { TrackerView } from '../../src/tracker/snapshot.ts';
import { useFrames } from '../app/use-frames.ts';
import { isInRow, sum } from '../ink-internals/elements.ts';
import type { Place } from './drawing.ts';
import { Rows, type RowsProps } from './rows.tsx';
import type { Listing, Room, Tree, Within } from './tree-view.tsx';

/** What `renderRow` is given. */
export interface RowInfo {
  task: TrackerView;
  /** 0 at the left edge. */
  depth: number;
  /** The same for as long as the task is in the list. */
  key: string;
  cells: RowCells;
}

interface ComposedRowsProps extends Listing {
  rows: Omit<RowsProps, 'draw'>;
  tree: Tree;
  within: Within;
  renderRow(row: RowInfo): ReactNode;
  isStatic: boolean;
}

/** The heights of rows that are out of view are remembered, up to this many. */
const MOST_HEIGHTS = 2000;

export function ComposedRows(props: ComposedRowsProps): ReactElement {
  const { rows, tree, within, list, gutter, shown, renderRow, isStatic } = props;
  const { setup, width } = rows;
  const { look, output } = setup;
  const [held] = useState(() => ({ heights: new Map<string, number>(), boxes: new Map<string, DOMElement>() }));
  const place = useRef<Place>(undefined);
  const outer = useRef<DOMElement>(null);
  const [laidOut, setLaidOut] = useState<Room & { grows: boolean }>();
  useFrames(setup.frames, rows, (frame: number = 0) => frame + 1);

  // Rows are chosen by their greatest height since the list last rendered. With fewer rows the cells may be narrower,
  // so that a row no longer wraps and more fit again; by their present heights, the choice would never settle.
  const tallest = useMemo(() => new Map<string, number>(), [within, laidOut?.width]);
  const idOf = ({ chosen }: TaskRow): string => `${chosen.view.state} ${tree.keyOf(chosen.branch)}`;
  const linesOf = (entry: Entry, known = held.heights): number =>
    typeof entry === 'string'
      ? 1
      : (known.get(idOf(entry)) ?? held.heights.get(idOf(entry)) ?? 1) + entry.chosen.outputLines;
  const fit = (shape: TreeOptions): { entries: Entry[]; lines: number; chosenFor: number } => {
    for (let height = shape.height; ; ) {
      const entries = height < 1 ? [] : list({ ...shape, height });
      const heights = entries.map((entry) => linesOf(entry, tallest));
      const excess = sum(heights) - shape.height;
      if (excess <= 0 || height <= 1 || isStatic)
        return { entries, lines: sum(entries.map((entry) => linesOf(entry))), chosenFor: height };
      height = Math.max(1, height - Math.ceil(excess / Math.max(...heights)));
    }
  };

  const measure = (): void => {
    if (!place.current || !outer.current) return;
    const { width, height } = place.current;
    const hasNewWidth = width !== laidOut?.width;
    let hasChanged = hasNewWidth || height !== laidOut.height;
    if (hasNewWidth || held.heights.size > MOST_HEIGHTS + held.boxes.size)
      for (const known of [held.heights, tallest]) known.clear();
    for (const [id, box] of hasNewWidth ? [] : held.boxes) {
      const lines = measureElement(box).height;
      hasChanged ||= lines !== (held.heights.get(id) ?? 1);
      held.heights.set(id, lines);
      tallest.set(id, Math.max(lines, tallest.get(id) ?? 0));
    }
    if (hasChanged) setLaidOut({ width, height, grows: isInRow(outer.current) });
  };
  useLayoutEffect(measure);
  const drawBlanks = (cells: number, height: number, own: Place): string[] => {
    place.current = own;
    // Any layout may change its room or a row's height, without a render of this component.
    queueMicrotask(measure);
    const lines = within({ width: cells, height }, (shape) => Math.min(fit(shape).lines, shape.height));
    return new Array<string>(lines).fill('');
  };

  const window = sizeOf(output.stdout);
  const guess = {
    width: typeof width === 'number' ? width : window.columns,
    height: isStatic ? Infinity : window.rows,
  };
  const room = laidOut ?? guess;
  const { entries, lines, chosenFor, shape, cells } = within(room, (shape) => {
    const fitted = fit(shape);
    const tasks = fitted.entries.filter((entry) => typeof entry !== 'string');
    return { ...fitted, shape, cells: drawCells(tree.top, tasks, shape, look, output.guard).values() };
  });
  shown.current = { width: room.width, height: chosenFor };

  const textOf = (line: string, key: number): ReactElement => (
    <Box key={key} flexShrink={0}>
      <Text wrap={isStatic ? 'wrap' : 'truncate'}>{output.guard(line) || ' '}</Text>
    </Box>
  );
  // What <Static> prints is permanent, so it holds all the output that was kept.
  const tailOf = (row: TaskRow): string[] => {
    const kept = isStatic ? keptOutputOf(row.chosen.branch, row.chosen.view, OUTPUT_LINES_ON_TERMINAL) : [];
    return kept.length > 0
      ? drawBeneath(row, kept, look.paint.output, shape.width, look)
      : drawTail(row, shape.width, look);
  };
  const drawn = entries.flatMap((entry, index) => {
    if (typeof entry === 'string') return textOf((gutter?.(entry) ?? '') + entry, index);
    const [key, id] = [tree.keyOf(entry.chosen.branch), idOf(entry)];
    const row = renderRow({ task: entry.chosen.view, depth: entry.depth, key, cells: cells.next().value as RowCells });
    const keep = (box: DOMElement | null): void => void (box ? held.boxes.set(id, box) : held.boxes.delete(id));
    return (
      <Box key={`task ${key}`} flexDirection="column" flexShrink={0}>
        <Box ref={keep} flexShrink={0}>
          {gutter && textOf(gutter(entry), 0)}
          <Box flexDirection="column" flexGrow={1}>
            {typeof row === 'string' ? <Text wrap="truncate">{row}</Text> : row}
          </Box>
        </Box>
        {tailOf(entry).map(textOf)}
      </Box>
    );
  });
  if (isStatic) return <Box flexDirection="column">{drawn}</Box>;

  // Only when it must, because before Ink 8 a box that clips undoes the clipping of the boxes around it.
  const overflowY = laidOut && lines <= shape.height ? 'visible' : 'hidden';
  const size = width === 'fill' ? { flexGrow: Number(laidOut?.grows ?? 0) } : { width };
  return (
    <Box ref={outer} flexDirection="column" {...size}>
      <Rows {...rows} width="fill" draw={drawBlanks} />
      <Box position="absolute" flexDirection="column" width="100%" height="100%" overflowY={overflowY}>
        {drawn}
      </Box>
    </Box>
  );
}
