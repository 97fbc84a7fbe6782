import { type ReactElement, type ReactNode, type RefObject, useLayoutEffect, useReducer, useRef } from 'react';
import { recordOf } from '../../src/plumbing/record.ts';
import { checkRowOptions } from '../../src/plumbing/row-options.ts';
import { selectRows } from '../../src/plumbing/select-rows.ts';
import { drawSummary, untoldRows } from '../../src/plumbing/summary.ts';
import type { KeyedTree } from '../../src/plumbing/task-cursor.ts';
import type { Entry, RowOptions, TreeOptions } from '../../src/plumbing/tree.ts';
import { drawEntries, drawTree, listEntries } from '../../src/plumbing/tree.ts';
import { describeTracker, describeTree } from '../../src/plumbing/words.ts';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import { ERR_JSX_AS_TEXT } from '../../src/text/elements.ts';
import { type CodedError, invalidOption } from '../../src/text/errors.ts';
import { textWidth } from '../../src/text/width.ts';
import type { Branch } from '../../src/tracker/branch.ts';
import { hasFailure } from '../../src/tracker/readonly-node.ts';
import { useSetup } from '../app/use-setup.ts';
import { Locate } from '../ink-internals/locate.tsx';
import { widthOrFill } from '../props/shared-props.ts';
import { ComposedRows, type RowInfo } from './composed-rows.tsx';
import type { Place, Width } from './drawing.ts';
import { Rows, type RowsProps } from './rows.tsx';
import { useSafeDraw } from './use-safe-draw.ts';

export interface TreeProps extends RowOptions {
  /** The most rows to use. Default: as many as the rest of the app leaves of the window. */
  maxRows?: number;
  /** In cells, or as a percentage of its parent. Default: the room that its parent has. */
  width?: Width;
  /** Folds a step that has succeeded into its own row. */
  collapse?: boolean;
  /** Draws each task's row with your own JSX. */
  renderRow?(row: RowInfo): ReactNode;
}

/** Tasks to show: those of a tracker, or plain data. */
export type Tree = KeyedTree & Pick<RowsProps, 'node' | 'isAnimated'>;

export type Room = Pick<Place, 'width' | 'height'>;

/** Which rows a list shows. */
export interface Listing {
  list(shape: TreeOptions): Entry[];
  /** What stands before each line. It always has the same width. */
  gutter?: ((entry: Entry) => string) | undefined;
  /** Is given the room that the rows in view were chosen for. */
  shown: RefObject<Room>;
}

/** Calls `use` with the options for this room, and again with the default columns if the user's throw. */
export type Within = <Result>(room: Room, use: (shape: TreeOptions) => Result) => Result;

/** A screen reader's sentences are never cut. */
const UNLIMITED_WIDTH = 10_000;

/** Shows a tree, in rows of ours or of the author's. */
export function TreeView({
  tree,
  props,
  browsing,
}: {
  tree: Tree;
  props: TreeProps;
  browsing?: Listing;
}): ReactElement {
  const { top, node, options, isAnimated } = tree;
  const { maxRows = Infinity, columns, template, renderRow } = props;
  const setup = useSetup();
  const { look, output } = setup;
  const drawSafely = useSafeDraw(setup);
  checkRowOptions(props, look);
  if (renderRow && typeof renderRow !== 'function') throw invalidOption('renderRow', renderRow, 'a function');
  const ownShown = useRef<Room>({ width: 0, height: 1 });
  const { list, gutter, shown }: Listing = browsing ?? {
    list: (shape) => listEntries(top, shape, look),
    shown: ownShown,
  };
  // A column is found to give JSX in the middle of a layout. It is thrown from here, where React can report it.
  const mistake = useRef<unknown>(undefined);
  const [, render] = useReducer((count: number) => count + 1, 0);
  useLayoutEffect(() => {
    if (mistake.current) throw mistake.current;
  });

  const within: Within = (room, use) => {
    const width = Math.max(0, room.width - textWidth(gutter?.('') ?? ''));
    const shape = { ...options, width, height: Math.floor(Math.min(room.height, maxRows)) };
    const own = () => {
      try {
        return use({ ...shape, columns, template });
      } catch (error) {
        if ((error as CodedError | undefined)?.code !== ERR_JSX_AS_TEXT) throw error;
        mistake.current = error;
        queueMicrotask(render);
        return use(shape);
      }
    };
    return drawSafely(own, () => use(shape));
  };
  const draw = (width: number, height: number, place: Place): string[] => {
    shown.current = place;
    return within({ width, height }, (shape) => {
      if (output.isScreenReader && (!browsing || place.isStatic)) return sentencesOf(top, shape);
      // What <Static> prints is permanent, so it holds every message whole.
      if (place.isStatic) return drawSummary(top, shape, look);
      if (shape.height < 1) return [];
      const entries = list(shape);
      const lines = output.isScreenReader ? entries.map(sentenceOf) : drawEntries(top, entries, shape, look);
      return gutter ? lines.map((line, index) => gutter(entries[index] as Entry) + line) : lines;
    });
  };
  // The frame cannot grow to tell every failure and message in full, so the rest are printed above it.
  const printUntold = (): void => {
    if (!node || output.kind !== 'stream' || output.mode !== 'live') return;
    const { owed } = recordOf(top);
    const { columns: width } = sizeOf(output.stdout);
    const textOf = (rows: string[]): string => output.guard(`${rows.join('\n')}\n`);
    // A browser may be anywhere in its list, and an author's row may show anything, so nothing counts as told.
    const tellsAll = owed.size > 0 && (browsing || (renderRow && !output.isScreenReader));
    const room = {
      width: output.isScreenReader ? UNLIMITED_WIDTH : shown.current.width,
      height: browsing ? 1 : shown.current.height,
    };
    const rows = tellsAll
      ? drawSummary(top, { width, height: 1 }, look)
      : within(room, (shape) => untoldRows(top, shape, width, look));
    if (rows.length > 0) setup.print(textOf(rows));
    if (tellsAll || !options.hidesEnded || owed.size <= 1) setup.roots.told.add(node);
    if (tellsAll || !hasFailure(node)) return;
    setup.app.printer.outliveFrame(textOf(within(room, (shape) => drawTree(top, shape, look))));
  };

  const width = widthOrFill(props.width);
  const rows = { setup, node, width, isAnimated, hasWords: true, isElastic: true, onEnd: printUntold };
  const hasPicture = (output.mode === 'live' || output.mode === 'plain') && !output.isScreenReader;
  if (!renderRow || !hasPicture) return <Rows {...rows} draw={draw} />;
  const composed = { rows, tree, within, list, gutter, shown, renderRow };
  return <Locate>{({ isStatic }) => <ComposedRows {...composed} isStatic={isStatic} />}</Locate>;
}

function sentencesOf(top: Branch, shape: TreeOptions): string[] {
  const chosen = selectRows(top, shape);
  const lines = describeTree(chosen);
  return shape.hidesRoot ? lines.slice(1 + chosen.outputLines).map((line) => line.slice(2)) : lines;
}

function sentenceOf(entry: Entry): string {
  return typeof entry === 'string' ? entry : describeTracker(entry.chosen.view);
}
