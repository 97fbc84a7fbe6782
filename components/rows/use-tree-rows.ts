import { type ReactNode, useLayoutEffect, useReducer, useRef } from 'react';
import { checkRowOptions } from '../../src/plumbing/row-options.ts';
import { selectRows } from '../../src/plumbing/select-rows.ts';
import { drawSummary, untoldRows } from '../../src/plumbing/summary.ts';
import { drawTree, type RowOptions, type TreeOptions } from '../../src/plumbing/tree.ts';
import { describeTree } from '../../src/plumbing/words.ts';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import { ERR_JSX_AS_TEXT } from '../../src/text/elements.ts';
import { type CodedError, invalidOption } from '../../src/text/errors.ts';
import type { Branch } from '../../src/tracker/branch.ts';
import type { Setup } from '../app/use-setup.ts';
import type { RowInfo } from './composed-rows.tsx';
import type { Place, Width } from './drawing.ts';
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

export interface TreeRows {
  draw(width: number, height: number, place: Place): string[];
  /** The failures and messages that the frame leaves out or cuts, as wide as the window. */
  untold(place: Pick<Place, 'width' | 'height'>): string[];
  /** Calls `use` with the options for this room, and again with the default columns if the user's throw. */
  within<Result>(width: number, height: number, use: (shape: TreeOptions) => Result): Result;
}

/** A screen reader's sentences are never cut. */
const UNLIMITED_WIDTH = 10_000;

/** Checks the props of a component that shows a tree, and returns the ways to draw it. */
export function useTreeRows(setup: Setup, top: Branch, props: TreeProps, options: Partial<TreeOptions>): TreeRows {
  const { look, output } = setup;
  const { maxRows = Infinity, columns, template, renderRow } = props;
  const drawSafely = useSafeDraw(setup);
  checkRowOptions(props, look);
  if (renderRow && typeof renderRow !== 'function') throw invalidOption('renderRow', renderRow, 'a function');
  // A column is found to give JSX in the middle of a layout. It is thrown from here, where React can report it.
  const mistake = useRef<unknown>(undefined);
  const [, render] = useReducer((count: number) => count + 1, 0);
  useLayoutEffect(() => {
    if (mistake.current) throw mistake.current;
  });

  const drawIn: TreeRows['within'] = (width, height, draw) => {
    const shape = { ...options, width, height: Math.floor(Math.min(height, maxRows)) };
    const own = () => {
      try {
        return draw({ ...shape, columns, template });
      } catch (error) {
        if ((error as CodedError | undefined)?.code !== ERR_JSX_AS_TEXT) throw error;
        mistake.current = error;
        queueMicrotask(render);
        return draw(shape);
      }
    };
    return drawSafely(own, () => draw(shape));
  };
  return {
    within: drawIn,
    draw: (width, height, place) =>
      drawIn(width, height, (shape) => {
        if (output.isScreenReader) return sentencesOf(top, shape);
        // What <Static> prints is permanent, so it holds every message whole.
        return place.isStatic ? drawSummary(top, shape, look) : drawTree(top, shape, look);
      }),
    untold: ({ width, height }) =>
      drawIn(output.isScreenReader ? UNLIMITED_WIDTH : width, height, (shape) =>
        untoldRows(top, shape, sizeOf(output.stdout).columns, look),
      ),
  };
}

function sentencesOf(top: Branch, shape: TreeOptions): string[] {
  const chosen = selectRows(top, shape);
  const lines = describeTree(chosen);
  return shape.hidesRoot ? lines.slice(1 + chosen.outputLines).map((line) => line.slice(2)) : lines;
}
