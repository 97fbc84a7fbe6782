import { checkRowOptions } from '../../src/plumbing/row-options.ts';
import { selectRows } from '../../src/plumbing/select-rows.ts';
import { drawSummary, untoldRows } from '../../src/plumbing/summary.ts';
import { drawTree, type RowOptions, type TreeOptions } from '../../src/plumbing/tree.ts';
import { describeTree } from '../../src/plumbing/words.ts';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import type { Branch } from '../../src/tracker/branch.ts';
import type { Setup } from '../app/use-setup.ts';
import type { Place, Width } from './drawing.ts';
import { useSafeDraw } from './use-safe-draw.ts';

export interface TreeProps extends RowOptions {
  /** The most rows to use. Default: as many as the rest of the app leaves of the window. */
  maxRows?: number;
  /** In cells, or as a percentage of its parent. Default: the room that its parent has. */
  width?: Width;
}

export interface TreeRows {
  draw(width: number, height: number, place: Place): string[];
  /** The failures and messages that the frame leaves out or cuts, as wide as the window. */
  untold(place: Place): string[];
}

/** A screen reader's sentences are never cut. */
const UNLIMITED_WIDTH = 10_000;

/** Checks the props of a component that shows a tree, and returns the ways to draw it. */
export function useTreeRows(setup: Setup, top: Branch, props: TreeProps, options: Partial<TreeOptions>): TreeRows {
  const { look, output } = setup;
  const { maxRows = Infinity, columns, template } = props;
  const drawSafely = useSafeDraw(setup);
  checkRowOptions(props, look);

  const drawIn = (width: number, height: number, draw: (shape: TreeOptions) => string[]): string[] => {
    const shape = { ...options, width, height: Math.floor(Math.min(height, maxRows)) };
    return drawSafely(
      () => draw({ ...shape, columns, template }),
      () => draw(shape),
    );
  };
  return {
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
